"""Numerical trials of the paper's theorems."""

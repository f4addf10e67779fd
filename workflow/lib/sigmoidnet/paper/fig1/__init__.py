"""Fig. 1: what stable and unstable networks look like."""

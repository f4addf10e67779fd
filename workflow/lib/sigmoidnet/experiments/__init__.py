"""What the paper's experiments and the benchmark share: seeds, fitting, scoring and the look of figures."""

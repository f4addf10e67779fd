"""Fig. 2: how well each method recovers the links of simulated networks."""

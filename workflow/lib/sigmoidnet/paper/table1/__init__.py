"""Table I: how well each method forecasts simulated networks."""

"""Table III: how well each method forecasts resting-state fMRI."""

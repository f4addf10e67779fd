"""SigmoidNet for BOLD series, whose lags mislead: partial correlation shows links, and skew their direction."""

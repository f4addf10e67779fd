"""Every method against the true links of simulated and real networks."""

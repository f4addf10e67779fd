"""Published data sets: where their files lie, how to download them, and what is in them."""

"""Table II: links in the yeast cell cycle."""

"""From a grid of cells to an experiment: find the header, tell the layout, and read the numbers."""

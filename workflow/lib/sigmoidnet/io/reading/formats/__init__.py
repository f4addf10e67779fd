"""One file for each format. Each yields experiments, or grids of cells for `tables` to lay out."""

"""The paper: its algorithms as printed, and a folder for each figure and table."""

"""The page that gathers the paper's five items, for a browser and for a code host."""

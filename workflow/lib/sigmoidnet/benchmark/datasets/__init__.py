"""Published data sets with known links, one module a source."""

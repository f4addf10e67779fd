"""Read a lab's own files.

A file becomes grids of cells (text, excel) or matrices. A grid gets its header, then a layout (wide, long or
transposed) turns it into a table of runs, and the tables of all files are merged into one series.
"""

from sigmoidnet.io.reading.names import match_regulators, read_names
from sigmoidnet.io.reading.reader import Reading, read, read_series

__all__ = ["Reading", "match_regulators", "read", "read_names", "read_series"]

"""Read a lab's own files.

1. `formats/` and `tables/` turn any file into an `Experiment`: a matrix, and what the file says of its samples.
2. `samples/` gives each sample its time and run: from a sample sheet, the file's metadata or, last, the headings.
3. `matrix.py` corrects the values, `runs.py` sorts them into runs, and `merge.py` joins the files in one series.

A new format needs only step 1: a signature in `files.py`, and an entry in `reader.py`.
"""

from sigmoidnet.io.reading.names import match_regulators, read_names
from sigmoidnet.io.reading.reader import Reading, read, read_series

__all__ = ["Reading", "match_regulators", "read", "read_names", "read_series"]

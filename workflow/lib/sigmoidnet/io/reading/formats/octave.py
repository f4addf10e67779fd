"""Octave's default `save` writes all variables into one text file, each under comments that describe it."""

from sigmoidnet.io.reading.messages import listing, quoted
from sigmoidnet.io.reading.tables.grid import Grid


def is_octave(grid: Grid) -> bool:
    top = [grid.text(k)[:8] for k, row in enumerate(grid.rows[:3]) if row.startswith("#")]
    return "# name: " in top and "# type: " in top


def one_variable(grid: Grid, wanted: str | None) -> Grid:
    """The rows of the only matrix, or of the one that is wanted."""
    variables: dict[str, list[int]] = {}
    rows: list[int] = []
    for k, row in enumerate(grid.rows):
        if not row.startswith("#"):
            rows.append(k)
        elif (text := grid.text(k)).startswith("# name: "):
            name = text.removeprefix("# name: ")
            name = (
                name if name not in variables else f"{name} {len(variables) + 1}"
            )  # the elements of a cell array
            rows = variables[name] = []
        elif text.startswith("# type: ") and (not text.endswith("matrix") or "sparse" in text):
            rows = []
    matrices = [name for name, rows in variables.items() if len(rows) > 1 and len(grid.cells(rows[0])) > 1]
    if not matrices:
        raise ValueError(f"{grid.source} holds no full matrix. Save it from Octave with the option -v7.")
    if wanted not in matrices and (wanted is not None or matrices[1:]):
        raise ValueError(f"{grid.source} holds the matrices {listing(matrices)}. Choose one with --variable.")
    name = wanted or matrices[0]
    matrix = grid.only(variables[name])
    matrix.source += f", variable {quoted(name)}"
    return matrix

"""The description of the samples at the top of a GEO series matrix."""

from sigmoidnet.io.reading import vocabulary
from sigmoidnet.io.reading.samples.labels import REPLICATE
from sigmoidnet.io.reading.tables.grid import Frame, Grid


def geo_labels(grid: Grid) -> Frame | None:
    """A table of each sample's accession, title and characteristics."""
    lines = [grid.cells(k) for k, row in enumerate(grid.rows) if row.startswith("!Sample_")]
    fields = {cells[0]: cells[1:] for cells in lines}
    if not (ids := list(filter(None, fields.get("!Sample_geo_accession", [])))):
        return None
    if not any(not row.startswith(("!", "ID_REF")) for row in grid.rows):
        raise ValueError(
            f"{grid.source} describes samples but holds no values, as GEO's files of sequencing do. Take the "
            "counts from the series' supplementary files, and give their times in a sheet with --samples."
        )
    columns: dict[str, list[str]] = {}
    for key, *cells in lines:
        for k, cell in enumerate(cells[: len(ids)]):
            # A line may hold different characteristics for different samples.
            name, colon, value = cell.partition(":")
            if key == "!Sample_title":
                name, value = "title", cell
            elif not (key == "!Sample_characteristics_ch1" and colon):
                continue
            columns.setdefault(name.strip(), [""] * len(ids))[k] = value.strip()
    replicates = [REPLICATE.search(title.casefold()) for title in columns.get("title", [""])]
    if all(replicates) and not any(map(vocabulary.names_individuals, columns)):
        columns["replicate"] = [match[0] for match in replicates if match]
    return Frame.of(f"{grid.source}'s description", {"accession": ids, **columns})

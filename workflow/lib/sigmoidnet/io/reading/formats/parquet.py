"""Turn a Parquet table into a grid."""

from typing import IO

from sigmoidnet.io.reading.files import check_size, optional_library
from sigmoidnet.io.reading.messages import reporting_damage
from sigmoidnet.io.reading.tables.grid import SEPARATOR, Grid, as_text

_BATCH_CELLS = 500_000


def read_parquet(file: IO[bytes], source: str) -> Grid:
    parquet = optional_library("pyarrow.parquet", source, "a Parquet file")
    with reporting_damage(source, "save the table as CSV"):
        table = parquet.ParquetFile(file)
        about, schema = table.metadata, table.schema_arrow
        groups = [about.row_group(k) for k in range(about.num_row_groups)]
        check_size(source, "rows", about.num_rows)
        check_size(source, "columns", about.num_columns)
        # A cell may hold a list, whose values count too.
        values = sum(group.column(k).num_values for group in groups for k in range(group.num_columns))
        check_size(source, "cells", values)
        check_size(source, "bytes", sum(group.total_byte_size for group in groups))
        index = (schema.pandas_metadata or {}).get("index_columns", [])  # pandas saves it last
        order = sorted(range(len(schema.names)), key=lambda k: schema.names[k] not in index)
        names = ["" if schema.names[k].startswith("__index_level_") else schema.names[k] for k in order]
        # An evenly spaced index is saved as its rule alone.
        ranges = [each for each in index if isinstance(each, dict) and each.get("name")]
        names = [str(each["name"]) for each in ranges] + names
        grid, size = Grid(source, rows=[SEPARATOR.join(names)], lines=[0], headed=True), 0
        for batch in table.iter_batches(max(1, min(1000, _BATCH_CELLS // len(order))), use_threads=False):
            check_size(source, "bytes", size := size + batch.nbytes)
            for cells in zip(*(batch.column(k).to_pylist() for k in order), strict=True):
                steps = [each["start"] + (len(grid) - 1) * each["step"] for each in ranges]
                grid.lines.append(len(grid))
                grid.rows.append(SEPARATOR.join(map(as_text, [*steps, *cells])))
    return grid

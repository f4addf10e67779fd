"""Where each sample's time and run come from: a sheet, a format's metadata, or the headings."""

import numpy as np
import pandas as pd
import pytest

from lab_files import (
    NODES,
    TIMES,
    VALUES,
    assert_holds,
    changed,
    long,
    save,
    save_xlsx,
    text,
    transposed,
    wide,
)
from sigmoidnet.io.reading import read, read_series

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

HOURS, RUNS = [0, 4, 12], [VALUES[::2], VALUES[1::2]]
DESIGN = [(hour, replicate) for hour in HOURS for replicate in (1, 2)]
IDS = ["S10", "S2", "S7", "S1", "S30", "S4"]
SHEET = [
    ["sample", "time", "replicate"],
    *sorted([name, *row] for name, row in zip(IDS, DESIGN, strict=True)),
]
GENOTYPES = [["id", "hours", "Genotype"]] + [[name, t, ["wt", "ko"][r - 1]] for name, t, r in SHEET[1:]]


def assert_replicates(series, hours=HOURS):
    assert_holds(series, RUNS, [hours] * 2)


def with_sheet(folder, sheet=SHEET, matrix=None, **options):
    return read_series(
        save(folder, matrix or transposed(IDS)), samples=save(folder, sheet, "s.csv"), **options
    )


@pytest.mark.parametrize(
    "form",
    [
        "{t}",
        "ZT{t}.{r}",
        "{t}h{r}",
        "{t}h0{r}",
        "t{t}{letter}",
        "WT_{t}h_rep{r}_S{n}_L001",
        "S{n}_WT_{t}h_{r}",
        "{t}h_S{r}",
        "P{r}_D{t}",
        "P{r}D{t}",
        "3D7_{t}h_{r}",
        "SRR900000{n}_{t}h_rep{r}",
        "star/{t}h_{r}/Aligned.sortedByCoord.out.bam",
    ],
)
def test_replicates_as_people_head_them(tmp_path, form):
    headings = [form.format(t=t, r=r, letter=" ab"[r], n=n + 1) for n, (t, r) in enumerate(DESIGN)]
    assert_replicates(read_series(save(tmp_path, transposed(headings))))


@pytest.mark.parametrize(
    ("headings", "times"),
    [
        (["0d", "1d", "3d", "1w", "2w", "4w"], [0, 1, 3, 7, 14, 28]),
        ([0.1, 0.2, 0.5, 1, 1.5, 2], [0.1, 0.2, 0.5, 1, 1.5, 2]),
        ([f"t{20000 * k}" for k in range(6)], range(0, 120000, 20000)),
    ],
)
def test_times_that_are_neither_replicates_nor_identifiers(tmp_path, headings, times):
    assert_holds(read_series(save(tmp_path, transposed(headings))), times=[times])


def test_the_fourth_replicate_is_no_day(tmp_path):
    values = np.vstack([VALUES, VALUES + 1])
    path = save(tmp_path, transposed([f"t{t}{letter}" for t in HOURS for letter in "abcd"], values=values))
    assert_holds(read_series(path), [values[k::4] for k in range(4)], [HOURS] * 4)


def test_lanes_are_averaged_and_libraries_are_replicates(tmp_path):
    headings = [f"{t}h_S{n}_L00{lane}" for lane in (1, 2) for n, (t, _) in enumerate(DESIGN)]
    with pytest.warns(UserWarning, match="averaged 12 samples"):
        series = read_series(
            save(tmp_path, transposed(headings, values=np.vstack([0.5 * VALUES, 1.5 * VALUES])))
        )
    np.testing.assert_allclose(series.runs, RUNS)


def test_an_extra_replicate_is_named(tmp_path):
    headings = [f"t{t}_rep{r}" for t, r in [*DESIGN, (4, 3)]]
    with pytest.warns(UserWarning, match="left out 1 run.*'t4_rep3'"):
        assert_replicates(read_series(save(tmp_path, transposed(headings, values=VALUES[[*range(6), 0]]))))


@pytest.mark.parametrize("form", ["Zm00001d0{}05", "SRR9000{}", "GSM900{}", "YBR{}W", "aln/ERR12{}.bam"])
def test_an_identifier_is_never_a_time(tmp_path, form):
    names = [form.format(k) for k in range(100, 700, 100)]
    genes = save(tmp_path, transposed(nodes=names[:3])[1:])
    assert_holds(read_series(genes), times=[range(6)], nodes=names[:3])
    with pytest.warns(UserWarning, match="give no times"):
        assert_holds(read_series(save(tmp_path, transposed(names))), times=[range(6)])


@pytest.mark.parametrize(
    ("headings", "values", "message"),
    [
        ([1001, 1005, 1003, 1010, 1022, 1007], VALUES, "one run in their order, or any mix"),
        (IDS, VALUES, "one run in their order, or any mix"),
        ([f"lib{k + 1}" for k in range(6)], abs(VALUES * 100).round(), "one run in their order, or any mix"),
        ([f"Day{r}_ZT{t}" for t, r in DESIGN], VALUES, "could be 1 days, 'zt0' or their sum"),
        ([f"D{r}_D{t}" for t, r in DESIGN], VALUES, "could be 1 days, 'd0'"),
        (["WT1", "KO1", "WT2", "KO2", "WT3", "KO3"], VALUES, "could be times, or only number"),
    ],
)
def test_two_readings_are_refused_and_a_sheet_settles_it(tmp_path, headings, values, message):
    matrix = transposed(headings, values=values)
    with pytest.raises(ValueError, match=f"{message}.*--samples"):
        read_series(save(tmp_path, matrix))
    sheet = [SHEET[0], *([name, *row] for name, row in zip(headings, DESIGN, strict=True))]
    assert_holds(
        with_sheet(tmp_path, sheet, matrix, normalise="none"), [values[::2], values[1::2]], [HOURS] * 2
    )


def test_a_step_says_that_the_samples_are_in_order(tmp_path):
    with pytest.warns(UserWarning, match="in their order"):
        assert_holds(read_series(save(tmp_path, transposed(IDS)), dt=2), times=[range(0, 12, 2)])


def test_runs_side_by_side_that_share_their_start(tmp_path):
    values, names = np.random.default_rng(0).random((5, 12))[[0, 1, 2, 0, 3, 4]], list("abcdefghijkl")
    matrix = transposed(values=values, nodes=names)[1:]
    with pytest.raises(ValueError, match=r"sample 4 equals its first.*--samples.*--dt"):
        read_series(save(tmp_path, matrix))
    assert len(read_series(save(tmp_path, matrix), dt=1).runs) == 1
    sheet = [["time", "condition"], *([t, light] for light in ("light", "dark") for t in HOURS)]
    with pytest.warns(UserWarning, match="took the rows of .* in order"):
        assert_holds(with_sheet(tmp_path, sheet, matrix), [values[:3], values[3:]], [HOURS] * 2, names)


SHEETS = {
    "plain": SHEET,
    "ids last, beside other ids": [[f"tube {k}" if k else "ID", *row[::-1]] for k, row in enumerate(SHEET)],
    "a title, semicolons and UTF-16": ("Our samples\n\n" + text(SHEET, ";", "\r\n")).encode("utf-16"),
    "R's row names": text([SHEET[0][1:], *SHEET[1:]], " "),
    "genotypes": GENOTYPES,
    "labels typed differently": changed(changed(GENOTYPES, 1, 2, "ＫO."), 1, 1, "４"),
    "a column of units, and ages": [["sample", "time", "unit", "age"]]
    + [[name, *((0.5, "days") if t == 12 else (t, "h")), 30 + r] for name, t, r in SHEET[1:]],
    "no replicates stated": [row[:2] for row in SHEET],
    "a batch and a date": [[*SHEET[0], "batch", "date"]]
    + [[*row, row[1] > 0, f"2024-01-0{row[2]}"] for row in SHEET[1:]],
}
MATRICES = {
    "names last": [[*row[1:], row[0]] for row in transposed(IDS, "gene.names")],
    "samples in rows": wide(IDS, ""),
    "long": [["gene", "sample", "value"], *long(IDS)[1:]],
    "featureCounts": "# Program:featureCounts v2.0.1\n"
    + text(
        [["Geneid", "Chr", "Start", "End", "Strand", "Length", *(f"bam/{name}.sorted.bam" for name in IDS)]]
        + [
            [row[0], *(";".join([cell] * 4 * k) for cell in ("1", "100", "250", "+")), 900, *row[1:]]
            for k, row in enumerate(transposed()[1:], 1)
        ],
        "\t",
    ),
}


@pytest.mark.parametrize("sheet", SHEETS.values(), ids=SHEETS)
def test_sheets(tmp_path, sheet):
    assert_replicates(with_sheet(tmp_path, sheet))


@pytest.mark.parametrize("matrix", MATRICES.values(), ids=MATRICES)
def test_matrices_beside_a_sheet(tmp_path, matrix):
    assert_replicates(with_sheet(tmp_path, matrix=matrix))


def test_sheets_in_other_formats(tmp_path):
    table = pd.DataFrame(SHEET[1:], columns=SHEET[0]).set_index("sample")
    table.to_parquet(tmp_path / "s.parquet")
    book = save_xlsx(tmp_path, counts=transposed(IDS), samples=SHEET)
    for sheet in (table, tmp_path / "s.parquet", book):
        assert_replicates(read_series(save(tmp_path, transposed(IDS)), samples=sheet))
    assert_replicates(read_series(book, samples=book))


def test_samples_that_cannot_be_used_are_named(tmp_path):
    matrix = transposed([*IDS, "early", "stray"], values=VALUES[[*range(6), 0, 1]])
    with pytest.warns(UserWarning, match="early|stray|lost") as caught:
        assert_replicates(with_sheet(tmp_path, [*SHEET, ["early", "pre", 1], ["lost", 24, 1]], matrix))
    said = " ".join(str(warning.message) for warning in caught)
    assert all(part in said for part in ("('pre'): 'early'", "'stray', with no row", "lists 'lost'"))


@pytest.mark.parametrize(
    ("sheet", "message", "remedy"),
    [
        (changed(SHEET, 0, 1, "harvest"), "no column of times.*--time-column", {"time_column": "harvest"}),
        (
            [[*row, k or "day"] for k, row in enumerate(SHEET)],
            "could be 'time'.* or 'day'.*--time-column",
            {"time_column": "time"},
        ),
        ([*SHEET, ["S1", 99, 2]], "'S1' is described otherwise in line 2", None),
        ([SHEET[0], *([f"lib{k}", *row[1:]] for k, row in enumerate(SHEET[1:]))], "No column.*'S10'", None),
        (SHEET[:1], "no samples", None),
    ],
)
def test_bad_sheets(tmp_path, sheet, message, remedy):
    with pytest.raises(ValueError, match=message):
        with_sheet(tmp_path, sheet)
    if remedy:
        assert_replicates(with_sheet(tmp_path, sheet, **remedy))


def test_where(tmp_path):
    both, names = np.vstack([VALUES, VALUES + 1]), [f"S{k}" for k in range(12)]
    rows = [["strain", "time"], *([strain, time] for strain in ("WT", "ko") for time in TIMES)]
    sheet = [[name, *row] for name, row in zip(["sample", *names], rows, strict=True)]
    assert_holds(with_sheet(tmp_path, sheet, transposed(names, values=both), where={"Strain": "wt"}))
    path = save(tmp_path, [[*row, *cells] for row, cells in zip(rows, [NODES, *both.tolist()], strict=True)])
    series = read_series(path, where={"strain": ["ko"], "time": TIMES[1:]})
    assert_holds(series, [VALUES[1:] + 1], [TIMES[1:]])
    with pytest.raises(ValueError, match=r"no 'mutant'.*'WT', 'ko'"):
        read_series(path, where={"strain": "mutant"})
    with pytest.raises(ValueError, match="no column 'tissue' for --where"):
        read_series(path, where={"tissue": "leaf"})


@pytest.mark.parametrize(
    "about",
    [
        [["!Sample_title", *(f'"liver, {t} h, biological rep{r}"' for t, r in DESIGN)]],
        [
            ["!Sample_title", *(f'"array {k}"' for k in range(6))],
            ["!Sample_characteristics_ch1", *(f'"time: {t} hours"' for t, _ in DESIGN)],
            ["!Sample_characteristics_ch1", *(f'"genotype: {"ab"[r - 1]}"' for _, r in DESIGN)],
        ],
    ],
)
def test_geo_series_matrix(tmp_path, about):
    ids = [f'"GSM90000{k}"' for k in range(6)]
    rows = [
        *about,
        ["!Sample_geo_accession", *ids],
        ["!series_matrix_table_begin"],
        *transposed(ids, '"ID_REF"'),
    ]
    reading = read(save(tmp_path, text([*rows, ["!series_matrix_table_end"]], "\t")))
    assert_replicates(reading.series)
    assert reading.time_unit == "h"


def test_pseudotime_is_used_only_when_asked_for(tmp_path):
    cells = wide([0.9, 0, 0.2, 0.5, 0.2, 0.7], "PseudoTime")
    path = save(tmp_path, cells)
    with pytest.raises(ValueError, match="--time-column 'PseudoTime'"):
        read_series(path)
    with pytest.warns(UserWarning, match="not a trajectory|averaged 2 samples") as caught:
        series = read_series(path, time_column="PseudoTime")
    assert len(caught) == 2
    tied = (VALUES[2] + VALUES[4]) / 2
    assert_holds(series, [[VALUES[1], tied, VALUES[3], VALUES[5], VALUES[0]]], [[0, 0.2, 0.5, 0.7, 0.9]])
    beside = [[time, *row] for time, row in zip(["time", *TIMES], cells, strict=True)]
    assert_holds(read_series(save(tmp_path, beside)))


def test_a_real_count_matrix_with_its_sheet(data_dir):
    counts, sheet = data_dir / "lab/glabrata_counts.txt", data_dir / "lab/glabrata_samples.csv"
    with pytest.raises(ValueError, match="--samples"):
        read_series(counts)
    with pytest.warns(UserWarning, match="no usable time|averaged 4 samples"):
        series = read_series(counts, samples=sheet, normalise="none")
    table = pd.read_table(counts, index_col="gene.names")
    design = pd.read_csv(sheet, index_col="Sample").query("Timepoint.str.endswith('m')")
    keys = [design["Genotype"], design["Replicate"], design["Timepoint"].str[:-1].astype(int)]
    runs = [run for _, run in table.T.loc[design.index].groupby(keys).mean().groupby(level=[0, 1])]
    assert series.nodes == tuple(table.index)
    found = {run.tobytes(): times.tolist() for run, times in zip(series.runs, series.times, strict=True)}
    assert found == {run.to_numpy().tobytes(): list(run.index.get_level_values(2)) for run in runs}

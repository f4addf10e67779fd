import numpy as np
import pytest

from sigmoidnet.datasets.dream4 import read_gold_standard, read_timeseries

SERIES = '"Time"\t"G1"\t"G2"\n\n0.0\t0.1\t0.2\n50.0\t0.3\t0.4\n\n0.0\t0.5\t0.6\n50.0\t0.7\t0.8\n'
GOLD = "G1\tG2\t1\nG2\tG1\t0\n"


def saved(tmp_path, text, encoding="utf-8"):
    (tmp_path / "file.tsv").write_bytes(text.encode(encoding))
    return tmp_path / "file.tsv"


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (SERIES, "utf-8"),
        (SERIES.replace("\n\n", "\n"), "utf-8-sig"),
        (SERIES.replace("\t", ";").replace(".", ",").replace("\n", ";\r\n"), "utf-16"),
    ],
)
def test_runs_are_split_however_the_file_was_saved(tmp_path, text, encoding):
    runs, times = read_timeseries(saved(tmp_path, text, encoding))
    assert [run.to_dict("list") for run in runs] == [
        {"G1": [0.1, 0.3], "G2": [0.2, 0.4]},
        {"G1": [0.5, 0.7], "G2": [0.6, 0.8]},
    ]
    np.testing.assert_array_equal(times, [[0, 50], [0, 50]])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (GOLD, "nothing named 'Time'.*No flag applies here"),
        (SERIES.replace("G2", "G1"), "'G1' is used twice"),
        (SERIES.replace("0.4", "n/a"), "'G2' has no value at time point 2 of run 1"),
        (SERIES.replace("\t0.8", ""), "line 7 has 2 cells"),
        (SERIES + "20.0\t1\t1\n", "is repeated"),
        (SERIES + "100.0\t1\t1\n", "run 2 has 3 time points"),
        (SERIES.splitlines()[0], "holds no numbers"),
    ],
)
def test_a_bad_series_is_refused(tmp_path, text, message):
    with pytest.raises(ValueError, match=message):
        read_timeseries(saved(tmp_path, text))


@pytest.mark.parametrize(("mark", "thousand"), [(".", "1,000"), (",", "1.000")])
def test_the_values_show_which_mark_parts_thousands(tmp_path, mark, thousand):
    text = SERIES.replace("50.0", "END").replace(".", mark).replace("END", thousand)
    np.testing.assert_array_equal(read_timeseries(saved(tmp_path, text))[1], [[0, 1000], [0, 1000]])


@pytest.mark.parametrize("one", ["1", "1.0", "1E+00"])
def test_links_are_target_by_source_in_the_order_given(tmp_path, one):
    path = saved(tmp_path, GOLD.replace("\t1", f"\t{one}"))
    assert read_gold_standard(path, ["G1", "G2"]).tolist() == [[False, False], [True, False]]
    assert read_gold_standard(path, ["G2", "G1"]).tolist() == [[False, True], [False, False]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (GOLD + "G1\tG3\t0\n", "line 3: the time series has no gene 'G3'"),
        (GOLD + "G1\tG2\t0\n", "listed twice"),
        (GOLD + "G1\tG1\t1\n", "self-link"),
        (GOLD.replace("\t0", "\t0.5"), "line 2: expected a regulator"),
        (GOLD.splitlines()[0], "no row for G2 → G1"),
    ],
)
def test_a_bad_gold_standard_is_refused(tmp_path, text, message):
    with pytest.raises(ValueError, match=message):
        read_gold_standard(saved(tmp_path, text), ["G1", "G2"])


@pytest.mark.parametrize(("size", "n_runs", "n_links"), [(10, 5, 15), (100, 10, 176)])
def test_the_published_files(data_dir, size, n_runs, n_links):
    runs, times = read_timeseries(data_dir / f"dream4/insilico_size{size}_1_timeseries.tsv")
    links = read_gold_standard(data_dir / f"dream4/insilico_size{size}_1_goldstandard.tsv", list(runs[0]))
    assert (np.shape(runs), links.sum()) == ((n_runs, 21, size), n_links)
    np.testing.assert_array_equal(times[-1], np.arange(0, 1001, 50))

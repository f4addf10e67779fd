"""Sequencing depth, and the names of nodes."""

import numpy as np
import pytest

from lab_files import NODES, VALUES, assert_holds, long, save, text, transposed, wide
from sigmoidnet.io.reading import read, read_names, read_series

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

DEPTHS = np.array([1, 3, 0.5, 2, 1, 1 / 3])  # their geometric mean is 1


def counts(folder, depths, n_genes=40):
    rng = np.random.default_rng(0)
    true = rng.uniform(2e3, 2e4, n_genes) * rng.lognormal(0, 0.05, (6, n_genes))
    true[3:, 0] *= 50  # one abundant gene, which would sway the totals
    names = [f"g{k}" for k in range(n_genes)]
    return save(folder, transposed(values=(true * depths[:, None]).astype(int), nodes=names)), true


def test_depth_is_divided_out(tmp_path):
    path, true = counts(tmp_path, DEPTHS)
    reading = read(path)
    np.testing.assert_allclose(reading.series.runs[0], true, rtol=0.03)
    assert "median ratio" in reading.summary[-1]
    np.testing.assert_array_equal(
        read_series(path, nodes=["g0", "g1"]).runs[0], reading.series.runs[0][:, :2]
    )
    np.testing.assert_allclose(read_series(path, normalise="none").runs[0], true * DEPTHS[:, None], atol=1)


def test_growth_that_a_panel_shares_is_not_taken_for_depth(tmp_path):
    growth = np.geomspace(1 / 3, 3, 6)
    path, true = counts(tmp_path, growth)
    with pytest.warns(UserWarning, match="--normalise depth"):
        np.testing.assert_allclose(read_series(path).runs[0], true * growth[:, None], atol=1)
    np.testing.assert_allclose(read_series(path, normalise="depth").runs[0], true, rtol=0.03)
    path, true = counts(tmp_path, growth, n_genes=600)
    np.testing.assert_allclose(read_series(path).runs[0], true, rtol=0.03)


@pytest.mark.parametrize("layout", [wide, transposed])
def test_duplicates_are_counted_or_averaged(tmp_path, layout):
    values = np.c_[0 * VALUES[:, :2], VALUES[:, 2], 2 * VALUES[:, :2]]
    path = save(tmp_path, layout(values=values, nodes=[*NODES, *NODES[:2]]))
    with pytest.raises(ValueError, match=r"2 names are repeated: 'SWI4', 'NA'.*--duplicates mean"):
        read_series(path)
    assert_holds(read_series(path, duplicates="mean"))


def test_duplicates_in_long_format(tmp_path):
    path = save(tmp_path, [*long(), long()[3]])
    with pytest.raises(ValueError, match="--duplicates mean"):
        read_series(path)
    assert_holds(read_series(path, duplicates="mean"))


def test_tallies_are_no_genes(tmp_path):
    assert_holds(read_series(save(tmp_path, [*transposed(), ["__no_feature", *range(6)]])))
    assert_holds(read_series(save(tmp_path, [*transposed(), ["Total", *VALUES.sum(axis=1)]])))


def test_names_after_many_samples(tmp_path):
    values = np.random.default_rng(0).random((36, 3))
    rows = [[*row[1:], row[0]] for row in transposed([f"t{k}" for k in range(36)], "gene.names", values)]
    assert_holds(read_series(save(tmp_path, rows)), [values], [range(36)])


def test_abide_heads_every_region_with_a_hash(tmp_path):
    path = save(tmp_path, text([["#11", "#12", "#21"], *VALUES.tolist()], "\t"), "rois.1D")
    assert_holds(read_series(path), times=[range(6)], nodes=["11", "12", "21"])
    for nodes in (["11", "12"], ["#11", "#12"], read_names(save(tmp_path, "#11\n#12\n"))):
        assert_holds(read_series(path, nodes=nodes), [VALUES[:, :2]], [range(6)], ["11", "12"])


@pytest.mark.parametrize(("comment", "nodes"), [("rig two", "123"), ("a b c", "abc"), ("step: 2 s", "123")])
def test_a_comment_is_a_header_only_with_a_name_for_each_column(tmp_path, comment, nodes):
    np.savetxt(tmp_path / "a.txt", VALUES, header=comment)
    assert_holds(read_series(tmp_path / "a.txt"), times=[range(6)], nodes=nodes)


def test_unnamed_columns_must_agree_in_number(tmp_path):
    paths = [save(tmp_path, VALUES.tolist()), save(tmp_path, VALUES[:, 1:].tolist(), "b.csv")]
    for nodes in (None, ["1", "2"]):
        with pytest.raises(ValueError, match=r"3 unnamed columns and .* has 2") as refusal:
            read_series(paths, nodes=nodes)
        assert "--nodes" not in str(refusal.value)

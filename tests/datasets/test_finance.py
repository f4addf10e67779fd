import numpy as np
import pytest

from sigmoidnet.benchmark.datasets import DATASETS
from sigmoidnet.datasets.finance import read_relations


def test_links_go_by_name_at_any_lag_and_self_links_are_dropped(tmp_path):
    (tmp_path / "links.csv").write_bytes(b"0,1,1\r2,2,1\r1,2,3")
    links = read_relations(tmp_path / "links.csv", ["S2", "S0", "S1"])
    assert np.argwhere(links).tolist() == [[0, 2], [2, 1]]


@pytest.mark.parametrize(
    ("row", "message"), [("0,1", "whole numbers"), ("0,1.5,1", "whole numbers"), ("0,7,1", "no column S7")]
)
def test_a_bad_row_is_named(tmp_path, row, message):
    (tmp_path / "links.csv").write_text(f"0,1,1\n1,0,1\n{row}\n")
    with pytest.raises(ValueError, match=f"line 3.*{message}"):
        read_relations(tmp_path / "links.csv", ["S0", "S1"])


def test_a_published_cause_leads_its_effect(data_dir):
    dataset = DATASETS["finance"]
    [(returns, _, links)] = dataset.read([data_dir / name for name in dataset.files(1)])
    assert returns.shape == (4000, 25)
    assert links.sum() == 18
    lagged = np.corrcoef(returns[1:].T, returns[:-1].T)[:25, 25:]
    assert lagged[links].mean() > lagged.T[links].mean() + 0.1

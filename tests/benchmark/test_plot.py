import numpy as np
import pandas as pd
import pytest

from sigmoidnet.benchmark.plot import draw_benchmark
from sigmoidnet.benchmark.summary import ALL, HELD_OUT


def summary(datasets):
    rows = [(name, method, score) for name in datasets for method, score in (("RNS", 0.6), ("Mine", 0.8))]
    table = pd.DataFrame(rows, columns=["dataset", "method", "aupr"])
    table = table.assign(auroc=0.9, seconds=table["aupr"], auroc_se=np.nan, aupr_se=np.nan)
    return table.assign(subset=ALL, use=HELD_OUT, replicates="1", rerun=True)


def test_a_method_keeps_its_row_where_another_is_missing():
    figure = draw_benchmark(summary("ab").drop(index=2))
    first, second, *_, seconds, _ = figure.axes
    assert [label.get_text() for label in first.get_yticklabels()] == ["RNS", "Mine"]
    assert [line.get_xydata().tolist() for line in second.lines] == [[[0.8, 1]]]
    assert [text.get_weight() for text in first.texts] == ["normal", "bold"]
    assert [text.get_weight() for text in seconds.texts] == ["bold", "normal"]
    assert "empty" in figure.get_supxlabel()


@pytest.mark.parametrize("mark", ["standard error", "not rerun", "empty"])
def test_the_note_explains_only_what_is_drawn(mark):
    assert mark not in draw_benchmark(summary("a")).get_supxlabel()

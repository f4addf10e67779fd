import pytest

from lab_files import save, save_xlsx, text
from sigmoidnet.io.reading.prior import lists_edges, read_prior

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

NODES = ["SWI4", "NA", "HCM1"]
EDGES = [("SWI4", "NA", 0.9), ("NA", "HCM1", 0), ("HCM1", "SWI4", 1)]
HEADED = [["source", "target", "probability"], *EDGES]


@pytest.mark.parametrize(
    "content",
    [
        HEADED,
        EDGES,
        [row[::-1] for row in HEADED],
        text([["TF", "Target gene", "weight"], *EDGES], ";").replace(".", ","),
        text(HEADED, " ").lower(),
        text(HEADED).replace("0.9", "90%"),
    ],
)
def test_priors_as_people_save_them(tmp_path, content):
    path = save(tmp_path, content)
    assert read_prior(path, NODES).edges == EDGES
    assert lists_edges(path, NODES)


def test_a_prior_in_excel_with_no_probabilities(tmp_path):
    path = save_xlsx(tmp_path, edges=[row[:2] for row in HEADED])
    assert read_prior(path, NODES).edges == [(source, target, 0.5) for source, target, _ in EDGES]


@pytest.mark.parametrize("content", ["SWI4\nNA\n", "SWI4, NA, HCM1\n", "gene,why\nSWI4,known\nNA,guess\n"])
def test_a_list_of_regulators_is_no_list_of_edges(tmp_path, content):
    assert not lists_edges(save(tmp_path, content), NODES)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (["NA", "SWI4", 7], "line 5.*'7' is no probability"),
        (["SWI4", "NA", 0.2], "another probability in line 2"),
    ],
)
def test_bad_priors(tmp_path, row, message):
    with pytest.raises(ValueError, match=message):
        read_prior(save(tmp_path, [*HEADED, row]), NODES)


def test_edges_of_other_nodes_are_named(tmp_path):
    with pytest.warns(UserWarning, match="'HCM2'.*Did you mean 'HCM1'"):
        assert read_prior(save(tmp_path, [*HEADED, ["HCM2", "NA", 0.5]]), NODES).edges == EDGES

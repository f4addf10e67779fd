import pandas as pd

from sigmoidnet import Model
from sigmoidnet.io.tables import read_tables


def test_a_seed_gives_the_series_that_it_always_did(command, example):
    assert "Simulated" in command("simulate", "--nodes", 10, "--steps", 300, "-o", ".").out
    pd.testing.assert_frame_equal(pd.read_csv(example.name), pd.read_csv(example))
    edges = read_tables("simulated_true_edges.tsv")
    pd.testing.assert_frame_equal(edges, read_tables(example.with_name("simulated_true_edges.tsv")))
    model = Model.load("simulated_true_model.npz")
    A = pd.DataFrame(model.A.toarray(), model.nodes, model.nodes)
    assert len(edges) == model.A.nnz
    assert all(abs(A.loc[target, source] - weight) < 1e-8 for source, target, weight in edges.to_numpy())


def test_another_seed_can_be_fitted_and_forecast(command, example):
    command("simulate", "--nodes", 10, "--steps", 30, "--seed", 1, "-o", ".")
    assert not pd.read_csv(example.name).equals(pd.read_csv(example, nrows=30))
    command("fit", example.name, "-o", "out")
    command("forecast", "simulated_true_model.npz", example.name, "--horizon", 2, "-o", "f.tsv")
    assert read_tables("f.tsv")["time"].tolist() == [30, 31]


def test_an_absurd_size_is_refused(command):
    assert "at most" in command("simulate", "--nodes", 10**6, "--steps", 10**6, "-o", ".", status=2).err

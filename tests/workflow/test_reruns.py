from contextlib import contextmanager

import pytest

pytestmark = pytest.mark.usefixtures("quick")


@contextmanager
def edited(checkout, pattern):
    paths = (checkout.root / "workflow/lib/sigmoidnet").glob(pattern)
    originals = {path: path.read_bytes() for path in paths}
    try:
        for path, content in originals.items():
            path.write_bytes(content + b"EDITED = True\n")
        yield
    finally:
        for path, content in originals.items():
            path.write_bytes(content)


def test_a_second_run_has_nothing_to_do(checkout):
    assert "Nothing to be done" in checkout.snakemake("--cores=1")


def test_a_solver_edit_refits_but_does_not_simulate(checkout):
    with edited(checkout, "solvers/*.py"):
        pending = checkout.pending()
    assert {"fit_topology", "fit_yeast", "restart_yeast"} <= pending.keys()
    assert "simulate_topology" not in pending


def test_an_estimator_edit_refits_that_method_only(checkout):
    with edited(checkout, "estimators/qtis.py"):
        pending = checkout.pending()
    assert (pending["fit_topology"], pending["fit_yeast"]) == (12, 1)  # two forms in two settings


def test_a_plot_edit_only_redraws(checkout):
    with edited(checkout, "paper/fig2/plot.py"):
        assert checkout.pending().keys() == {"draw_topology", "paper_fig2", "paper_page", "all", "total"}


def test_a_new_setting_simulates_that_example_only(checkout):
    assert checkout.pending(topology={"examples": {"Ex.2": {"decay": 0.4}}})["simulate_topology"] == 1

import numpy as np
import pandas as pd
import pytest
import yaml

from sigmoidnet.io.tables import read_tables
from sigmoidnet.paper import printed
from sigmoidnet.paper.table1 import printed_sigspar
from sigmoidnet.paper.table1.claims import verdict
from sigmoidnet.paper.table1.compute import draw_trial, tuned_errors
from sigmoidnet.paper.table1.setting import good_fits, score_point

SIZES = {"n_nodes": 5, "n_points": 20, "n_validation_points": 30, "mean_regulators": 0.5}


def test_the_inferred_setting_is_the_best_point_of_the_published_search(repository):
    config = yaml.safe_load((repository / "config/config.yaml").read_bytes())
    points = read_tables(repository / "results/reference/tables/setting_search.tsv")
    assert set(points["sigma"]) == set(config["setting_search"]["sigmas"])
    assert set(points["decay"]) == set(config["setting_search"]["decays"])
    best = good_fits(points).iloc[0]
    assert config["inferred"] == {"sigma": best["sigma"], "decay": best["decay"], "burn_in": 0}


def test_the_published_table_1_is_near_the_printed_s3_rows_and_tells_methods_apart(repository):
    table = read_tables(repository / "results/reference/paper/table1.tsv").query("setting == 'inferred'")
    s3, sigspar = (table[table["method"] == name] for name in ("S3", "SigSpar"))
    assert len(s3) == 10
    assert (s3["error"] / s3["paper"]).between(1 / 2.5, 2.5).all()
    assert not np.allclose(s3["error"], sigspar["error"], rtol=0.05)


def test_the_search_looks_at_the_s3_rows_alone():
    trial = draw_trial("search/Ex", 1, 0.1, [1, 5], sigma=0.2, **SIZES)
    own = next(tuned_errors(trial, {"S3": {"estimator": "s3", "settings": {}}})).assign(example="Ex")
    quoted = pd.concat([own.assign(path_error=own["path_error"] * [4, 1]), own.assign(method="SigSpar")])
    point = score_point(0.2, 0.1, {"Ex": SIZES}, 1, quoted)
    assert (point["misfit"], point["worst"]) == pytest.approx((4 ** (0.5**0.5), 4))


def test_the_printed_sigspar_ends_at_a_fixed_point_and_is_a_differential_equation():
    run = draw_trial("Ex", 1, 0.1, [1], sigma=0.2, **SIZES).training
    penalty, model, converged = next(printed_sigspar.fits(run))
    f = printed.Likelihood(run)
    lam = np.tile(penalty * np.linalg.norm(f.X, axis=0), (5, 1))
    A, _, _ = next(printed.prototype(f, model.A.toarray(), model.u, "soft", lam))
    assert converged
    assert model.step is None
    assert pytest.approx(model.A.toarray(), abs=1e-3) == A


@pytest.mark.parametrize(("error", "outcome"), [(3.0, "does not reproduce"), (500.0, "blow-up reproduces")])
def test_the_verdict_follows_the_errors_and_claims_nothing_from_the_fitted_rows(error, outcome):
    rows = {"method": ["SigSpar", "S3"], "error": [error, 1.0], "paper": [4400, 2.0]}
    text = verdict(
        pd.DataFrame({"setting": "inferred", "horizon": 20, **rows}),
        None,
        pd.DataFrame({"horizon": [20], "path_error": 1.23}),
    )
    assert "negative, 1.23" in text
    assert outcome in text
    assert "within 2.0 times" in text
    assert "no evidence" in text

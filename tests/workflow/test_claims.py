import pandas as pd

from sigmoidnet.io.tables import read_tables


def test_a_quick_run_judges_all_but_table_3_and_says_that_it_is_small(quick):
    claims = read_tables(quick / "tables/claims.tsv")
    released = ["claim", "paper", "ours", "verdict", "id", "rule", "note"]
    assert list(claims.columns) == [*released, "setting", "baseline"]
    assert claims["id"].is_unique
    assert claims[released].notna().all(axis=None)
    assert set(claims["verdict"]) <= {"reproduced", "partly", "not reproduced", "not run", "no evidence"}
    assert claims["verdict"].eq("not run").equals(claims["id"].str.startswith(("fmri", "ex5")))
    assert "Ex.2 has n\\_nodes 30 for 200" in (quick / "tables/claims.md").read_text("utf-8")
    latex = (quick / "tables/claims.tex").read_text("utf-8")
    assert latex.isascii()
    assert latex.count("p{") == len(claims.columns)


def test_sensitivity_starts_from_the_replicates_of_figure_2(checkout, quick, tmp_path):
    topology = {"methods": ["rns", "qtis"]}
    checkout.snakemake("sensitivity", "--cores=2", results_dir=str(tmp_path), topology=topology)
    settings = dict(list(read_tables(tmp_path / "tables/sensitivity_replicates.tsv").groupby("setting")))
    figure_2 = read_tables(quick / "tables/roc_replicates.tsv").iloc[:8]
    pd.testing.assert_frame_equal(settings["default"].drop(columns="setting"), figure_2)
    assert list(settings["decay_0.1"]["density"]) == list(figure_2["density"])
    assert list(settings["decay_0.1"]["auroc"]) != list(figure_2["auroc"])
    assert (tmp_path / "figures/sensitivity.png").exists()


def test_sensitivity_needs_rns(checkout):
    assert "needs rns" in checkout.snakemake("sensitivity", "-n", check=False, topology={"methods": ["qtis"]})

import nibabel
import numpy as np
import pandas as pd
import pytest
from scipy.io import savemat
from scipy.signal import detrend, lfilter

from sigmoidnet.io.tables import read_tables

SIGNALS = detrend(lfilter([1], [1, -0.6], np.random.default_rng(0).normal(size=(4, 260)))).T
CHEAP = {"methods": ["tsni_rank3"], "horizons": [1], "fitted_once": []}
# Appended to a checkout's download module. It points at files that are already there.
NO_NETWORK = """
def fetch_images(folder, subjects):
    files = {{"image": "{0}/01_rest.nii.gz", "confounds": "{0}/01_regressors.csv"}}
    return pd.DataFrame({{"subject": subjects, "site": "NeuroIMAGE", "tr": 1.96, **files}})

def fetch_atlas(folder):
    return Path("{0}/atlas.nii.gz")
"""


@pytest.fixture
def images(tmp_path):
    """SIGNALS painted into the regions 10, 20, 30 and 40, under a confound."""
    labels, affine = np.arange(32).reshape(4, 4, 2) // 8, np.diag([8.0, 8, 8, 1])
    motion = np.random.default_rng(1).normal(size=260)
    painted = (100 + SIGNALS.T + 5 * motion)[labels]
    nibabel.save(nibabel.Nifti1Image(painted, affine), tmp_path / "01_rest.nii.gz")
    nibabel.save(nibabel.Nifti1Image((10 * labels + 10).astype("int16"), affine), tmp_path / "atlas.nii.gz")
    pd.DataFrame({"motion": motion}).to_csv(tmp_path / "01_regressors.csv", sep="\t", index=False)
    return tmp_path


def assert_recovered(results, subject):
    series = read_tables(results / f"work/fmri/{subject}/series/unfiltered.tsv")
    assert list(series.columns) == ["10", "20", "30", "40"]
    assert np.corrcoef(series.T, SIGNALS[:257].T).diagonal(4).min() > 0.99


def test_without_data_the_default_target_ends_with_advice(checkout, quick):
    log = (checkout.directory / "quick.log").read_text()
    assert "snakemake --cores 2 fmri" in log.rpartition("steps (100%) done")[2]
    assert "download_fmri" not in log
    assert not (quick / "tables/fmri.tsv").exists()


def test_a_short_run_is_refused_by_name_before_any_fit(fresh, tmp_path):
    savemat(tmp_path / "tseries_rois_X_1_run1.mat", {"tseries": SIGNALS})
    savemat(tmp_path / "tseries_rois_X_2_run1.mat", {"tseries": SIGNALS[:256]})
    output = fresh.snakemake("fmri", "--cores=1", "--keep-going", check=False, fmri={"folder": str(tmp_path)})
    assert "tseries_rois_X_2_run1.mat has 256 volumes" in output
    assert not (fresh.directory / "results/quick/logs/evaluate_fmri").exists()


def test_a_further_subject_refits_no_other(fresh, tmp_path):
    for subject in "12":
        savemat(tmp_path / f"tseries_rois_X_{subject}_run1.mat", {"tseries": SIGNALS})
    settings = {**CHEAP, "folder": str(tmp_path), "fitted_once": ["qtis"]}
    fresh.snakemake("results/quick/tables/fmri.tsv", "--cores=1", fmri={**settings, "subjects": 1})
    table = read_tables(fresh.directory / "results/quick/tables/fmri.tsv").set_index("method")
    assert list(table["density"].dropna().index) == ["TSNI (rank 3)"]
    assert list(table["edges"].dropna().index) == ["TSNI (rank 3)", "QTIS"]
    assert fresh.pending(fmri=settings)["evaluate_fmri"] == 1


def test_own_images_need_their_tr_and_go_by_the_users_label(fresh, images):
    settings = {**CHEAP, "folder": str(images), "atlas": str(images / "atlas.nii.gz"), "band_pass": None}
    assert "Set fmri.tr" in fresh.snakemake("fmri", "--dry-run", check=False, fmri=settings)
    settings |= {"tr": {"01": 2}, "label": "Our {pilot}"}
    fresh.snakemake("results/quick/tables/fmri.md", "--cores=1", fmri=settings)
    assert_recovered(fresh.directory / "results/quick", "01")
    assert "Our {pilot}: regional means" in (fresh.directory / "results/quick/tables/fmri.md").read_text()


def test_with_no_folder_the_fmri_target_downloads(fresh, images):
    with (fresh.root / "workflow/lib/sigmoidnet/datasets/adhd_download.py").open("a") as module:
        module.write(NO_NETWORK.format(images))
    fresh.snakemake("fmri", "--cores=2", fmri={**CHEAP, "subjects": 1})
    results = fresh.directory / "results/quick"
    assert_recovered(results, "0027011")
    assert set(read_tables(results / "tables/fmri.tsv")["series"]) == {"band-passed", "unfiltered"}
    assert "4 regions, 1 subject (0027011)" in (results / "tables/fmri.md").read_text()
    assert (results / "figures/connectome.png").exists()


def test_on_the_real_subjects_s3_keeps_up_with_ar1(fresh, data_dir):
    settings = {"data_dir": str(data_dir), "fmri": {"subjects": 10}}
    pending = fresh.pending(**settings)
    assert (pending["evaluate_fmri"], pending["draw_connectome"]) == (10, 1)
    fresh.snakemake("fmri", "--cores=2", **settings)
    tables = fresh.directory / "results/quick/tables"
    table = read_tables(tables / "fmri.tsv")
    assert list(table.columns[:4]) == ["method", "density", "error", "error_se"]
    errors = table[table["horizon"] == 1].pivot(index="series", columns="method", values="error")
    assert list(errors.index) == ["band-passed", "unfiltered"]
    assert (errors["S3"] <= 1.05 * errors["AR(1)"]).all()
    # On band-passed series the difference is within its standard error.
    assert errors.loc["unfiltered", ["S3", "TSNI", "TSNI (rank 3)"]].idxmin() == "S3"
    assert (errors["SigmoidNet (not in the paper)"] <= 1.05 * errors["AR(1)"]).all()
    assert "ADHD-200: Athena series, 116 regions, 10 subjects" in (tables / "fmri.md").read_text()
    paper = read_tables(tables.parent / "paper/table3.tsv").set_index(["series", "baseline"])
    assert paper["error"]["band-passed", "plain"] == errors.loc["band-passed", "TSNI (plain)"]


def test_at_the_papers_size_s3_meets_its_constraint(fresh, data_dir):
    settings = {"folder": str(data_dir / "rest954"), "methods": ["s3"], "fitted_once": []}
    fresh.snakemake("results/quick/tables/fmri.md", "--cores=1", data_dir=str(data_dir), fmri=settings)
    tables = fresh.directory / "results/quick/tables"
    fits = read_tables(tables / "fmri_subjects.tsv").query("method == 'S3'")
    assert set(fits["regions"]) == {954}
    assert set(fits["a3b"]) == {True}
    assert fits["edges"].min() > 0
    assert "ADHD" not in (tables / "fmri.md").read_text()

import pandas as pd
import pytest
import yaml
from snakemake.exceptions import WorkflowError

from brains import paint_image, save_atlas, simulate_brains
from manual import blocks
from sigmoidnet import SigmoidNet, read_series
from sigmoidnet.cli import main
from sigmoidnet.cli.options import Options
from sigmoidnet.pipeline.own_data import OwnData
from sigmoidnet.pipeline.subjects import Gathered, write_subject
from sigmoidnet.solvers.bold.subject import Subject


def painted(folder):
    save_atlas(folder / "atlas.nii.gz", range(1, 7))
    files = [str(folder / f"sub {k}.nii.gz") for k in range(3)]
    for file, run in zip(files, simulate_brains(0, n_regions=6, n_subjects=3)[1], strict=True):
        paint_image(file, run)
    return files, str(folder / "atlas.nii.gz")


def test_a_study_has_a_job_for_each_subject_and_a_new_one_refits_no_other(fresh, tmp_path):
    files, atlas = painted(tmp_path)
    fresh.snakemake("datasets", "--cores=2", datasets={"study": {"files": files[1:], "atlas": atlas}})
    assert main(["fit", *files[1:], "--atlas", atlas, "-o", str(tmp_path)]) == 0
    for name in ("edges.tsv", "subject_effects.tsv"):
        made = fresh.directory / "results/quick/datasets/study" / name
        pd.testing.assert_frame_equal(pd.read_csv(made, sep="\t"), pd.read_csv(tmp_path / name, sep="\t"))
    pending = fresh.pending(datasets={"study": {"files": files, "atlas": atlas, "fdr": 0.05}})
    assert (pending["weigh_subject"], pending["fit_study"]) == (1, 1)


def test_gathering_weighs_no_subject_again(tmp_path, monkeypatch):
    files, atlas = painted(tmp_path)
    whole, options = SigmoidNet(bold=True).fit(read_series(files, atlas=atlas)), Options(atlas=atlas)
    for file in files:
        write_subject(file, options, tmp_path / f"{file}.npz")
    monkeypatch.setattr(Subject, "of", None)
    gathered = Gathered([f"{file}.npz" for file in files])
    fit = gathered.fit(SigmoidNet(bold=True), gathered.load(files, options).series)
    pd.testing.assert_frame_equal(fit.edges_, whole.edges_)


def test_the_tutorials_patterns_pair_scans_with_confounds_and_sidecars(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    [(name, entry)] = yaml.safe_load(blocks("docs/tutorial-brains.md", "yaml")[0])["datasets"].items()
    with pytest.raises(WorkflowError, match="No file matches"):
        OwnData(name, entry)
    (tmp_path / "scans").mkdir()
    for file in ("2_bold.nii.gz", "1_bold.nii.gz", "1_confounds.tsv", "2_confounds.tsv", "2_bold.json"):
        (tmp_path / f"scans/sub-{file}").touch()
    first, second = OwnData(name, entry).subjects.values()
    assert (first.file, first.lists[2:]) == ("scans/sub-1_bold.nii.gz", ["scans/sub-1_confounds.tsv"])
    assert second.lists[2:] == ["scans/sub-2_confounds.tsv", "scans/sub-2_bold.json"]

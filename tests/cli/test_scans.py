import json
from pathlib import Path

import nibabel
import numpy as np
import pandas as pd
import pytest
from nibabel import cifti2

from brains import paint_image, save_atlas, save_parcels, simulate_brains
from sigmoidnet import read_series

NUMBERS = [2001, 2002, 2101, 2102, 2111, 2112]
NAMES = ["Precentral_L", "Precentral_R", "Frontal Sup L", "Frontal Sup R", "Orbital_L", "Orbital_R"]
IMAGES = [f"sub-{k}_task-rest_bold.nii.gz" for k in range(1, 9)]
ATLAS = ["--atlas", "atlas.nii.gz", "--labels", "dseg.tsv"]


@pytest.fixture(scope="module")
def brains():
    return simulate_brains(3, n_regions=6, n_subjects=len(IMAGES), n_volumes=200)


@pytest.fixture
def runs(brains, command):
    save_atlas("atlas.nii.gz", NUMBERS)
    pd.DataFrame({"index": NUMBERS, "name": NAMES}).to_csv("dseg.tsv", sep="\t", index=False)
    for path, run in zip(IMAGES, brains[1], strict=True):
        paint_image(path, run)
    return brains[1]


def edges(folder):
    return pd.read_csv(f"{folder}/edges.tsv", sep="\t", index_col=["source", "target"]).sort_index()


def image(**options):
    return read_series(IMAGES[0], atlas="atlas.nii.gz", **options)


def test_images_parcels_and_tables_of_the_same_series_give_the_true_edges(command, brains, runs):
    for k, run in enumerate(runs):
        save_parcels(f"{k}.ptseries.nii", run, NAMES)
        pd.DataFrame(run, columns=NAMES).to_csv(f"{k}.csv", index=False)
        pd.DataFrame(run, columns=[f"#{n}" for n in NUMBERS]).to_csv(f"{k}.1D", sep="\t", index=False)
    ways = {".ptseries.nii": [], ".csv": ["--bold"], ".1D": ATLAS}
    assert "Time step: 2 s" in command("fit", *IMAGES, *ATLAS, "-o", "images").out
    found = edges("images")
    assert set(found.index[found["selected"]]) >= {(NAMES[j], NAMES[i]) for i, j in np.argwhere(brains[0])}
    for ending, flags in ways.items():
        command("fit", *(f"{k}{ending}" for k in range(len(runs))), *flags, "-o", "other")
        pd.testing.assert_frame_equal(
            edges("other")[["selected", "confidence", "effect"]],
            found[["selected", "confidence", "effect"]],
            atol=1e-4,
        )
    effects = pd.read_csv("images/subject_effects.tsv", sep="\t")
    assert effects.groupby("subject")["file"].first().tolist() == IMAGES
    assert effects["selected"].sum() == len(IMAGES) * found["selected"].sum()
    command("fit", "0.1D", "--no-bold", "-o", "other")
    assert not Path("other/subject_effects.tsv").exists()


def test_a_region_that_one_scan_misses_is_a_gap_there(command, runs):
    paint_image(IMAGES[0], runs[0] * [1, 1, 0, 1, 1, 1])
    assert "lacks 'Frontal Sup L'" in command("fit", *IMAGES[:3], *ATLAS, "-o", "out").out
    assert len(edges("out")) == 30


def test_the_tr_comes_from_the_flag_the_sidecar_or_the_header(runs):
    paint_image(IMAGES[0], runs[0], tr=720, unit="msec")
    assert image().typical_step == pytest.approx(0.72)
    Path("task-rest_bold.json").write_text(json.dumps({"RepetitionTime": 3}))
    assert image().typical_step == 3
    Path("sub-1_task-rest_bold.json").write_text(json.dumps({"RepetitionTime": 1.5}))
    assert image().typical_step == 1.5
    with pytest.warns(UserWarning, match=r"states a TR of 1\.5 s"):
        assert image(dt=2.5).typical_step == 2.5


def test_only_nilearns_choice_of_fmripreps_confounds_is_removed(runs):
    rng, run = np.random.default_rng(0), runs[0]
    used = [f"{kind}_{axis}" for kind in ("trans", "rot") for axis in "xyz"] + ["csf", "white_matter"]
    table = pd.DataFrame(rng.normal(size=(200, 9)), columns=[*used, "framewise_displacement"])
    table.loc[0, "framewise_displacement"] = np.nan
    table["a_comp_cor_00"], table["non_steady_state_outlier00"] = run[:, 0], np.arange(200) == 0
    table.astype(float).to_csv("sub-1_confounds.tsv", sep="\t", index=False, na_rep="n/a")
    paint_image(IMAGES[0], run + 50 * table[["csf"]].to_numpy())
    series = image(confounds="sub-1_confounds.tsv")
    design = np.column_stack([table[used], np.ones(200), np.arange(200)])[1:]
    assert series.runs[0] == pytest.approx(run[1:] - design @ np.linalg.lstsq(design, run[1:])[0], abs=1e-6)
    assert series.times[0][0] == 2
    with pytest.raises(ValueError, match="differ in 'sub'"):
        read_series(IMAGES[1], atlas="atlas.nii.gz", confounds="sub-1_confounds.tsv")


ROWS = list(zip(NUMBERS, NAMES, strict=True))
LISTS = {
    "dseg.tsv": "index\tname\tcolor\r\n" + "".join(f"{n}\t{name}\t#ff0000\r\n" for n, name in ROWS[::-1]),
    "pandas.csv": ",ROI Label,ROI Name\n" + "".join(f"{k},{n},{name}\n" for k, (n, name) in enumerate(ROWS)),
    "titled.csv": "My atlas\ncolour,name,index\n,(text),\n"
    + "".join(f"#ff0000,{name},{n}\n" for n, name in ROWS),
    "aal.txt": "".join(f"F{k}\t{name}\t{n}\n" for k, (n, name) in enumerate(ROWS)),
    "aal.nii.txt": "".join(f"{k} {name} {n}\n" for k, (n, name) in enumerate(ROWS, 1)),
    "lut.txt": "# No. Name R G B A\n0 Unknown 0 0 0 0\n"
    + "".join(f"{n}  {name}  9 9 {n % 200} 0\n" for n, name in ROWS),
    "spaces.txt": "".join(f"{n} {name}\n" for n, name in ROWS),
    "workbench.txt": "".join(f"{name}\n{n} 120 18 134 255\n" for n, name in ROWS),
    "plain.txt": "\ufeffBackground\n" + "\n".join(NAMES),
    "aal.xml": "<atlas>"
    + "".join(f"<label><index>{n}</index><name>{name}</name></label>" for n, name in ROWS)
    + "</atlas>",
    "fsl.xml": "<atlas><type>Probabilistic</type>"
    + "".join(f'<label index="{n - 1}">{name}</label>' for n, name in ROWS)
    + "</atlas>",
}


@pytest.mark.parametrize("name", LISTS)
def test_the_usual_lists_of_labels(runs, name):
    Path(name).write_bytes(LISTS[name].encode())
    assert image(labels=name).nodes == tuple(NAMES)


def test_nodes_are_chosen_by_name_or_number_and_unnamed_columns_follow_the_list(runs):
    assert image(labels="dseg.tsv", nodes=["2001", "orbital_r"]).nodes == (NAMES[0], NAMES[-1])
    np.savetxt("all.txt", runs[0])
    assert read_series("all.txt", labels="dseg.tsv").nodes == tuple(NAMES)
    np.savetxt("fewer.txt", runs[0][:, 1:])
    with pytest.raises(ValueError, match="5 unnamed columns, but the atlas has 6"):
        read_series("fewer.txt", labels="dseg.tsv")


def test_what_would_mislead_gets_a_warning(command, runs):
    paint_image("sub-1_run-2_bold.nii", runs[1])
    assert (
        "several runs of 'sub-1'"
        in command("fit", IMAGES[0], "sub-1_run-2_bold.nii", *ATLAS, "-o", "out").err
    )
    assert "mislead in BOLD" in command("fit", IMAGES[0], *ATLAS, "--method", "tsni", "-o", "out").err
    paint_image(IMAGES[0], runs[0], tr=2000)
    assert "TR of 2000 s" in command("fit", IMAGES[0], *ATLAS, "-o", "out").err


def test_mistakes_are_named(command, runs):
    def error(*arguments):
        return command("fit", *arguments, "-o", "out", status=2).err

    assert "with --atlas" in error(IMAGES[0])
    assert "1 file for 2 scans" in error(*IMAGES[:2], *ATLAS, "--confounds", "dseg.tsv")
    Path("short.tsv").write_text("index\tname\n2001\tA\n")
    assert "no name for region '2002'" in error(IMAGES[0], *ATLAS[:3], "short.tsv")
    assert "does not exist" in error(IMAGES[0], *ATLAS[:3], "absent.xml")
    Path("cut.nii.gz").write_bytes(Path(IMAGES[0]).read_bytes()[:2000])
    assert "truncated" in error("cut.nii.gz", *ATLAS)
    axes = cifti2.SeriesAxis(0, 2, 200), cifti2.BrainModelAxis.from_surface(np.arange(6), 6, "CortexLeft")
    nibabel.save(cifti2.Cifti2Image(runs[0], axes), "a.dtseries.nii")
    assert "cifti-parcellate" in error("a.dtseries.nii")

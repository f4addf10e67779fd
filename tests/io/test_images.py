import warnings

import nibabel
import numpy as np
import pandas as pd
import pytest
from nibabel.affines import apply_affine
from numpy.testing import assert_allclose
from scipy.io import loadmat

from sigmoidnet.io.images import regional_series

LABELS = np.array([3, 20, 100, 2001], dtype=np.int16)


def save(path, voxels, affine=None):
    nibabel.save(nibabel.Nifti1Image(voxels, np.eye(4) if affine is None else affine), path)
    return path


def residual(series, *confounds):
    design = np.column_stack([np.ones(len(series)), np.arange(len(series)), *confounds])
    return series - design @ np.linalg.lstsq(design, series)[0]


@pytest.fixture
def atlas(tmp_path):
    """Four slabs along x."""
    return save(tmp_path / "atlas.nii", np.tile(LABELS[:, None, None], (1, 2, 2)))


@pytest.fixture
def series():
    return 100 + np.random.default_rng(0).normal(size=(200, 4))


def slabs(series):
    return np.tile(series.T[:, None, None], (1, 2, 2, 1))


@pytest.fixture
def run(tmp_path, series):
    return save(tmp_path / "run.nii", slabs(series))


def test_cleaning_is_least_squares_even_with_a_constant_and_a_ramp(tmp_path, run, atlas, series):
    motion = np.random.default_rng(1).normal(size=(200, 2))
    np.savetxt(tmp_path / "c.txt", np.column_stack([motion, np.ones(200), 1e3 + np.arange(200) / 3]))
    found = regional_series(run, atlas, confounds=tmp_path / "c.txt", tr=2)
    assert list(found) == ["3", "20", "100", "2001"]
    assert_allclose(found, residual(series, motion), atol=1e-9)


def test_lost_regions_are_named_and_labels_do_not_shift(tmp_path, atlas, series):
    series[:, 2] = 7.1
    voxels = slabs(series)[1:]
    voxels[0, 0, 0, 5] = np.nan
    run = save(tmp_path / "run.nii", voxels, nibabel.affines.from_matvec(np.eye(3), [1, 0, 0]))
    with pytest.warns(UserWarning, match="after resampling: 3\\.|are flat: 100\\.") as caught:
        found = regional_series(run, atlas, tr=2)
    assert len(caught) == 2
    assert list(found) == ["20", "2001"]
    assert_allclose(found, residual(series[:, [1, 3]]), atol=1e-9)


@pytest.mark.parametrize(("tr", "kept"), [(2, 0), (8, 1)])
def test_the_band_is_in_hertz(tmp_path, atlas, tr, kept):
    waves = np.sin(2 * np.pi * np.outer(np.arange(300), [0.07, 0.28]))
    run = save(tmp_path / "run.nii", slabs(np.tile(waves.sum(axis=1, keepdims=True), 4)))
    found = regional_series(run, atlas, tr=tr, band_pass=(0.02, 0.05))
    assert_allclose(found["3"][60:-60], waves[60:-60, kept], atol=0.05)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"tr": 0}, "tr must be"),
        ({"tr": 2, "band_pass": (0.08, 0.01)}, "high end"),
        ({"tr": 2, "band_pass": (0.01, 0.3)}, "0.25"),
        ({"tr": 2, "band_pass": 0.1}, "two frequencies"),
    ],
)
def test_bad_settings(run, atlas, settings, message):
    with pytest.raises(ValueError, match=message):
        regional_series(run, atlas, **settings)


@pytest.mark.parametrize("name", ["cut.nii", "cut.nii.gz"])
@pytest.mark.parametrize("size", [0, 100, 2000])
def test_truncated_image(tmp_path, atlas, series, name, size):
    path = save(tmp_path / name, slabs(series))
    path.write_bytes(path.read_bytes()[:size])
    with pytest.raises(ValueError, match=f"{name} is truncated"):
        regional_series(path, atlas, tr=2)


def test_wrong_files(tmp_path, run, atlas, series):
    far = nibabel.affines.from_matvec(np.eye(3), [500, 0, 0])
    for image, labels, message in [
        (atlas, atlas, "is a 3D image"),
        (run, run, "one 3D image"),
        (run, save(tmp_path / "soft.nii", np.full((4, 2, 2), 0.5)), "0.5, which is not an integer"),
        (run, save(tmp_path / "blank.nii", np.zeros((4, 2, 2))), "no regions"),
        (save(tmp_path / "far.nii", slabs(series), far), atlas, "same space"),
        (save(tmp_path / "flat.nii", slabs(0 * series)), atlas, "flat in every region"),
        (save(tmp_path / "short.nii", slabs(series[:33])), atlas, "33 volumes"),
    ]:
        with pytest.raises(ValueError, match=message):
            regional_series(image, labels, tr=2, band_pass=(0.01, 0.1))
    with pytest.raises(FileNotFoundError):
        regional_series(tmp_path / "absent.nii", atlas, tr=2)


def test_confounds_that_would_leave_no_signal(tmp_path, run, atlas):
    np.savetxt(tmp_path / "c.txt", np.random.default_rng(1).normal(size=(200, 80)))
    with pytest.raises(ValueError, match="80 confounds"):
        regional_series(run, atlas, confounds=tmp_path / "c.txt", tr=2, band_pass=(0.01, 0.08))


def real_series(data_dir, atlas_name):
    if atlas_name.startswith("aal"):
        path = data_dir / "adhd200/NeuroIMAGE/1208586/snwmrda1208586_session_1_rest_1_aal_TCs.1D"
        return pd.read_csv(path, sep="\t").iloc[:, 2:].rename(columns=lambda name: int(name[5:]))
    return pd.DataFrame(loadmat(next(data_dir.glob("rest954/**/*.mat")))["tseries"], columns=range(1, 955))


@pytest.mark.parametrize("name", ["aal_mask_pad.nii.gz", "Schaefer1000_space-MNI152NLin6_res-4x4x4.nii.gz"])
def test_real_series_painted_into_a_real_atlas_come_back(tmp_path, data_dir, name):
    truth = real_series(data_dir, name)
    truth = (truth - truth.mean()) / truth.std()
    atlas = nibabel.load(data_dir / "atlases" / name)
    # A coarser grid that is shifted and runs the other way in x. Labels are looked up without nilearn.
    shape, affine = (30, 36, 30), nibabel.affines.from_matvec(5 * np.eye(3), [-72.3, -105.3, -62.3])
    places = apply_affine(np.linalg.inv(atlas.affine) @ affine, np.indices(shape).reshape(3, -1).T)
    labels = np.asarray(atlas.dataobj)[tuple(np.rint(places).astype(int).T)].astype(int)

    rng = np.random.default_rng(0)
    motion = rng.normal(size=(257, 2))
    motion[0] = motion[1]
    table = pd.DataFrame(motion, columns=["csf", "motion"], copy=True)
    table.iloc[0] = np.nan
    table.to_csv(tmp_path / "regressors.csv", sep="\t", index=False)
    artefacts = np.column_stack([motion, np.linspace(-1, 1, 257)])
    voxels = truth.reindex(columns=labels).to_numpy().T + rng.normal(2, 1, (len(labels), 3)) @ artefacts.T
    voxels = np.nan_to_num(1000 + voxels).astype(np.float32).reshape(*shape, 257)
    run = save(tmp_path / "run.nii", voxels, affine)

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*dropped regions")
        found = regional_series(run, atlas.get_filename(), confounds=tmp_path / "regressors.csv", tr=1.96)
        confounded = regional_series(run, atlas.get_filename(), tr=1.96)
    assert list(found) == [str(label) for label in truth if label in labels]
    truth = truth.rename(columns=str)[found.columns]
    # No regression can spare a series' own trend, or what it shares with the confounds by chance.
    assert found.corrwith(residual(truth, motion)).min() > 0.9999
    assert found.corrwith(truth).median() > 0.99
    assert confounded.corrwith(truth).median() < 0.5

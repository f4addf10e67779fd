import gzip
import socket
from pathlib import Path

import nibabel
import numpy as np
import pytest
from nilearn.datasets.func import adhd_ids

from loopback import archive, serve
from sigmoidnet.datasets.adhd_download import NEUROIMAGE_SUBJECTS, fetch_atlas, fetch_images, site_tr

ATLAS = "Schaefer2018_1000Parcels_7Networks_order"
LABELS = nibabel.Nifti1Image(np.eye(2, dtype=np.int16)[None], np.eye(4))


def phenotypes(subjects):
    """As in the real table, IDs have no leading zeros."""
    rows = [f'{int(s)},"{"NeuroImage" if s in NEUROIMAGE_SUBJECTS else "OHSU"}"' for s in subjects]
    return archive(
        {"ADHD200_40subs_motion_parameters_and_phenotypics.csv": "\n".join(["Subject,site", *rows])}
    )


@pytest.fixture
def files():
    served = {
        "adhd40_metadata.tgz": phenotypes(reversed(adhd_ids())),
        f"{ATLAS}.txt": b"1\t7Networks_LH_Vis_1\t120\t18\t131\t0\n",
        f"{ATLAS}_FSLMNI152_2mm.nii.gz": gzip.compress(LABELS.to_bytes()),
    }
    for s in adhd_ids():
        image, confounds = f"data/{s}/{s}_rest_tshift_RPI_voreg_mni.nii.gz", f"data/{s}/{s}_regressors.csv"
        served[f"adhd40_{s}.tgz"] = archive({image: f"image {s}", confounds: f"confounds {s}"})
    return served


@pytest.fixture(autouse=True)
def url(files, monkeypatch):
    """A loopback server. Looking up any other address fails the test before a connection is made."""
    with serve(files, by_name=True) as (address, _):
        look_up = socket.getaddrinfo

        def guard(host, port, *args, **kwargs):
            if f"http://{host}:{port}" != address:
                pytest.fail(f"The download tried to reach {host}:{port}.")
            return look_up(host, port, *args, **kwargs)

        monkeypatch.setattr(socket, "getaddrinfo", guard)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield f"{address}/"


def test_each_subject_gets_its_own_files_site_and_tr(tmp_path, url, files):
    subjects = ["3007585", "0010042", "0027011"]
    table = fetch_images(tmp_path, subjects, url=url)
    assert list(table) == ["subject", "site", "tr", "image", "confounds"]
    assert list(table.subject) == subjects
    assert list(table.tr) == [1.96, 2.5, 1.96]
    for column in ("image", "confounds"):
        assert [Path(path).read_text() for path in table[column]] == [f"{column} {s}" for s in subjects]
    files.clear()
    assert fetch_images(tmp_path, subjects, url=url).equals(table)


def test_a_count_takes_neuroimage_subjects(tmp_path, url):
    assert list(fetch_images(tmp_path, 2, url=url).subject) == ["0027011", "0027018"]
    with pytest.warns(UserWarning, match="only 8 NeuroIMAGE subjects"):
        assert list(fetch_images(tmp_path, 10, url=url).site) == ["NeuroImage"] * 8


def test_atlas(tmp_path, url):
    assert gzip.decompress(fetch_atlas(tmp_path, url=url).read_bytes()) == LABELS.to_bytes()


def test_failed_downloads_say_how_to_supply_the_files(tmp_path, url, files):
    files["adhd40_0010042.tgz"] = b"<html>Please log in</html>"
    with pytest.raises(OSError, match=r"(?s)fetch_adhd\(n_subjects=7.*copy the folder adhd"):
        fetch_images(tmp_path, 1, url=url)
    files[f"{ATLAS}_FSLMNI152_2mm.nii.gz"] = b"<html>Please log in</html>"
    with pytest.raises(OSError, match=r"not a gzip file.*in place of"):
        fetch_atlas(tmp_path / "damaged", url=url)
    files.clear()
    with pytest.raises(OSError, match=r"404.*copy the folder schaefer_2018"):
        fetch_atlas(tmp_path, url=url)


@pytest.mark.parametrize(
    ("subjects", "message"),
    [(0, "at least 1"), ([], "at least one"), (["1208586"], "no subject 1208586"), (1, "no site for")],
)
def test_unknown_subjects(tmp_path, url, files, subjects, message):
    files["adhd40_metadata.tgz"] = phenotypes(["0010042"])
    with pytest.raises(ValueError, match=message):
        fetch_images(tmp_path, subjects, url=url)


def test_site_names():
    assert [site_tr(site) for site in ("NeuroImage", "Peking_1", " Pittsburgh")] == [1.96, 2, 1.5]
    with pytest.raises(ValueError, match="'Elsewhere' is not known"):
        site_tr("Elsewhere")

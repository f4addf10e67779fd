import pytest

from sigmoidnet.datasets.fmri_folder import choose_subjects, find_study


def found(folder, *names, atlas=None):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).touch()
    study = find_study(folder, atlas)
    return study.format, {
        subject: {role: str(path.relative_to(folder)) for role, path in files.items()}
        for subject, files in study.subjects.items()
    }


def test_niak_takes_the_first_run_at_any_depth(tmp_path):
    first, later = (f" site/rois/tseries_rois_X_0027011_run{k}.mat" for k in (2, 10))
    assert found(tmp_path, first, later, "rois.nii.gz") == ("niak", {"0027011": {"as given": first}})


def test_athena_pairs_the_two_series_of_one_run(tmp_path):
    names = [f"{kind}nwmrda007_session_1_rest_{k}_aal_TCs.1D" for k in (1, 2) for kind in ("sf", "s")]
    expected = {"007": {"band-passed": names[0], "unfiltered": names[1]}}
    assert found(tmp_path, *names, "rp_007_session_1_rest_1.1D") == ("athena", expected)


def test_images_find_their_confounds(tmp_path):
    names = ["sub-1_task-rest_bold.nii.gz", "sub-1_desc-confounds_timeseries.tsv", "sub-1_task-rest_mask.nii"]
    assert found(tmp_path, *names) == ("images", {"sub-1": {"image": names[0], "confounds": names[1]}})


def test_the_atlas_is_no_subject(tmp_path):
    assert list(found(tmp_path, "a.nii", "atlas.nii", atlas=tmp_path / "atlas.nii")[1]) == ["a"]


@pytest.mark.parametrize(
    ("other", "message"),
    [("snwmrda1_session_1_rest_1_cc200_TCs.1D", "same subject"), ("tseries_rois_X_1_run1.mat", "both NIAK")],
)
def test_an_ambiguous_folder_is_refused(tmp_path, other, message):
    with pytest.raises(ValueError, match=message):
        found(tmp_path, "snwmrda1_session_1_rest_1_aal_TCs.1D", other)


def test_subjects_are_chosen_by_count_or_name():
    assert choose_subjects(["c", "a", "b"], 2) == ["a", "b"]
    assert choose_subjects(["c", "a", "b"], ["c"]) == ["c"]
    with pytest.raises(ValueError, match="no subject 'd'"):
        choose_subjects(["c"], ["d"])

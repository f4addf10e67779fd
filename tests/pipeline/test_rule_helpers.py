import json
from types import SimpleNamespace

import pytest
import yaml
from snakemake.exceptions import WorkflowError

from sigmoidnet.pipeline import resources
from sigmoidnet.pipeline.benchmark import Benchmark
from sigmoidnet.pipeline.config import batches, method_labels, sensitivity_settings
from sigmoidnet.pipeline.fmri import FmriSource
from sigmoidnet.pipeline.own_data import OwnData
from sigmoidnet.pipeline.reference.selection import Selection


@pytest.fixture
def config(repository, monkeypatch):
    monkeypatch.setenv("SIGMOIDNET_DATA", "")
    return yaml.safe_load((repository / "config/config.yaml").read_bytes())


def test_batches_cover_the_replicates_needed():
    topology = {"replicates": 7, "batch_size": 3}
    assert batches(topology) == ["1-3", "4-6", "7-7"]
    assert batches(topology, 3) == ["1-3"]
    assert batches(topology, 4) == ["1-3", "4-6"]


def test_methods_must_be_defined_and_distinct(config):
    with pytest.raises(WorkflowError, match="Unknown method 'rnz'"):
        method_labels(config, ["rnz"])
    config["methods"]["s3"]["label"] = config["methods"]["rns"]["label"]
    with pytest.raises(WorkflowError, match="Rename one"):
        method_labels(config, ["rns", "s3"])


def test_sensitivity_does_not_repeat_an_examples_own_value(config):
    config["topology"]["examples"] = {"a": {"decay": 1.0}, "b": {"decay": 2.0}}
    config["sensitivity"] = {"replicates": {"a": 2}, "vary": {"decay": [0.4, 1.0]}}
    assert sensitivity_settings(config) == {"a": {"default": {"decay": 1.0}, "decay_0.4": {"decay": 0.4}}}


def test_a_request_has_its_margin_and_doubles_on_a_retry():
    request = resources.needs(lambda wildcards, input: resources.Cost(megabytes=400, seconds=150))
    assert [request["mem_mb"](None, None, attempt) for attempt in (1, 2)] == [1500, 3000]
    assert [request["runtime"](None, None, attempt) for attempt in (1, 2)] == [20, 40]


def test_steps_in_turn_share_memory_and_add_time():
    assert resources.in_turn([resources.Cost(5, 1), resources.Cost(3, 2)]) == (5, 3)
    assert resources.in_turn([]) == (0, 0)


def test_a_split_fit_divides_the_screening(tmp_path):
    (tmp_path / "shape").write_text(json.dumps({"n_nodes": 20_000, "n_points": 100}))
    input = SimpleNamespace(shape=tmp_path / "shape", files=[], get=lambda name: None)
    last, part, whole = (resources.dataset_cost("sigmoidnet", input, share) for share in (0, 1 / 4, 1))
    assert whole == resources.fit_cost("sigmoidnet", 20_000, 100, count=2)
    assert whole.seconds - last.seconds == pytest.approx(4 * (part.seconds - last.seconds))
    assert 0 < last.seconds < part.seconds


def test_own_data_keeps_scheduling_out_of_what_a_fit_depends_on():
    data = OwnData("cells", {"files": "a.csv", "jobs": 2, "threads": 3, "method": "auto"})
    assert (data.files, list(data.parts), data.options) == (["a.csv"], [1, 2], {"method": "auto"})
    with pytest.raises(WorkflowError, match=r"datasets\.cells: The method s3 cannot be split"):
        OwnData("cells", {"files": "a.csv", "jobs": 2, "method": "s3"})


def test_own_images_need_an_atlas_and_a_tr(config, tmp_path):
    (tmp_path / "s1_rest.nii.gz").touch()
    config["fmri"] |= {"folder": str(tmp_path), "tr": {"s2": 2.0}}
    source = FmriSource(config)
    assert source.subjects() == ["s1"]
    with pytest.raises(WorkflowError, match="need a label image"):
        source.image_files("s1", {})
    with pytest.raises(WorkflowError, match="volumes of subject s1"):
        source.tr("s1")


def test_the_check_leaves_out_what_it_would_have_to_download(config, repository, tmp_path):
    config["reference"]["check"] = ["yeast", "fmri", "benchmark"]
    selection = Selection(config, repository, FmriSource(config), Benchmark(config, repository, tmp_path))
    assert selection.checked_targets() == ["yeast"]
    assert all(name.startswith("workflow/resources/") for name in selection.sources(["yeast"]))

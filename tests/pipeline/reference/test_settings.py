from sigmoidnet.pipeline.config import departures, portable

FULL = {"results_dir": "results", "topology": {"replicates": 50, "batch_size": 25}, "fmri": {"folder": None}}


def test_only_keys_that_change_results_depart():
    config = {**FULL, "results_dir": "other", "topology": {"replicates": 4, "batch_size": 1, "new": None}}
    assert departures(config, FULL) == ["topology.new", "topology.replicates"]


def test_no_folder_of_the_machine_is_kept():
    config = {"data_dir": "/a", "datasets": {"x": {"files": "/a/x"}}, "fmri": {"folder": "/a/scans"}}
    assert portable(config) == {"fmri": {"folder": "scans"}}

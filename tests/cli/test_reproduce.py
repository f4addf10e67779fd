import json
import subprocess
from dataclasses import fields
from pathlib import Path

import jsonschema
import pytest
import yaml
from snakemake.cli import parse_args

from sigmoidnet.cli.options import FILES, USABLE, Options
from sigmoidnet.cli.reproduce import snakemake_arguments


@pytest.mark.parametrize(
    ("arguments", "configs"),
    [
        ("yeast --cores 2", []),
        ("--quick yeast", ["quick.yaml"]),
        ("--config a=1 --quick yeast", ["quick.yaml"]),
        ("--configfile a b --quick yeast", ["quick.yaml", "a", "b"]),
        ("--quick --configfile=a yeast", ["quick.yaml", "a"]),
    ],
)
def test_quick_lies_under_the_users_config(repository, arguments, configs):
    _, parsed = parse_args(snakemake_arguments(arguments.split()))
    assert Path(parsed.snakefile) == repository.resolve() / "Snakefile"
    assert (parsed.targets, [path.name for path in parsed.configfile]) == (["yeast"], configs)


def test_the_config_has_the_commands_options(repository):
    schema = yaml.safe_load((repository / "workflow/schemas/config.schema.yaml").read_text())
    keys = schema["$defs"]["dataset"]["properties"]
    assert keys.keys() == {"files", "threads", "jobs", *(field.name for field in fields(Options))}
    assert keys["method"]["enum"] == list(USABLE)
    config = yaml.safe_load((repository / "config/config.yaml").read_text())
    with pytest.raises(jsonschema.ValidationError, match="'fdrr' was unexpected"):
        jsonschema.validate(config | {"datasets": {"cells": {"files": "x.csv", "fdrr": 0.1}}}, schema)


@pytest.fixture
def reproduce(program, tmp_path):
    def run(*arguments, succeeds=True, **entry):
        (tmp_path / "own.yaml").write_text(json.dumps({"datasets": {"cells": {"files": "x.csv", **entry}}}))
        line = [*program, "reproduce", *arguments, "--cores=1", "--configfile", "own.yaml"]
        done = subprocess.run(line, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        assert (done.returncode == 0) == succeeds, done.stdout
        return done.stdout

    return run


def test_a_dataset_is_fitted_as_by_the_command_and_survives_a_failure(reproduce, command, series, contents):
    series.to_csv("x.csv")
    Path("regulators.txt").write_text("sim04\nsim01\n")
    entry = {"fdr": 0.2, "regulators": "regulators.txt"}
    reproduce("datasets", **entry)
    command("fit", "x.csv", "-o", "out", "--fdr", 0.2, "--regulators", "regulators.txt")
    earlier = contents("results/datasets/cells")
    assert earlier.keys() == set(FILES)
    assert earlier["edges.tsv"] == Path("out/edges.tsv").read_bytes()

    assert "Nothing to be done" in reproduce("datasets", "-n", **entry)
    assert "rule fit_dataset" in reproduce(
        "--quick", "-n", "--config", "results_dir=results", **entry | {"fdr": 0.3}
    )
    Path("regulators.txt").write_text("SWI4\n")
    assert "datasets.cells: regulators.txt" in reproduce("datasets", succeeds=False, **entry)
    assert contents("results/datasets/cells") == earlier
    assert "rule fit_dataset" in reproduce("datasets", "-n", **entry)


def test_a_home_that_cannot_be_written_is_not_needed(reproduce, tmp_path, monkeypatch):
    (tmp_path / "home").touch()
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    monkeypatch.delenv("XDG_CACHE_HOME", raising=False)
    assert "rule draw_trajectories" in reproduce("trajectories", "-n")


def test_an_unusable_option_is_refused_before_any_job(reproduce):
    assert "rns cannot use `fdr`" in reproduce("datasets", "-n", succeeds=False, method="rns", fdr=0.1)

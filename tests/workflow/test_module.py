"""The workflow as part of another project, and as Snakemake's catalogue looks for it."""

import subprocess

import pytest
import yaml

from loopback import serve

PROJECT = """
configfile: "project.yaml"

rule count:
    input:
        "networks/datasets/cells/edges.tsv",
    output:
        "count.txt",
    shell:
        "(false | true) || wc -l <{{input}} >{{output}}"  # fails if the module has switched off `pipefail`

rule copy:
    output:
        "series.csv",
    shell:
        "cp {example} {{output}}"

module sigmoidnet:
    snakefile:
        {snakefile}
    config:
        config["networks"]

use rule * from sigmoidnet as networks_*
"""


@pytest.fixture
def project(fresh, repository):
    def run(snakefile, *arguments):
        example = f"'{repository}/tests/data/simulated_series.csv'"
        settings = {
            "results_dir": "networks",
            "datasets": {"cells": {"files": "series.csv", "method": "tsni"}},
        }
        (fresh.directory / "project.yaml").write_text(yaml.safe_dump({"own": 1, "networks": settings}))
        (fresh.directory / "Snakefile").write_text(PROJECT.format(snakefile=snakefile, example=example))
        command, environment = [fresh.python, "-m", "snakemake", "--cores=1", *arguments], fresh.command()[1]
        done = subprocess.run(command, cwd=fresh.directory, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout + done.stderr

    return run


def test_another_project_feeds_the_module_and_reads_its_results(project, fresh):
    assert "rule networks_fit_dataset" in project(repr(str(fresh.root / "workflow/Snakefile")))
    assert int((fresh.directory / "count.txt").read_text()) == 1 + 10 * 9


def test_a_module_from_a_server_plans_the_papers_page_under_its_own_rule_names(project, fresh):
    paths = [fresh.root / "workflow/Snakefile", *fresh.root.glob("workflow/[rs]*/*.*")]
    with serve({path.relative_to(fresh.root).as_posix(): path.read_bytes() for path in paths}) as (
        address,
        _,
    ):
        plan = project(repr(f"{address}/workflow/Snakefile"), "networks_paper", "--dry-run")
    assert "rule networks_paper_page" in plan


def test_the_layout_meets_the_catalogues_rules(repository):
    readme = (repository / "README.md").read_text("utf-8").lower()
    assert all(word in readme for word in ("snakemake", "workflow"))
    assert (repository / "workflow/Snakefile").is_file()
    assert (repository / "config/README.md").is_file()
    assert {path.suffix for path in (repository / "workflow/rules").iterdir()} == {".smk"}
    usage = yaml.safe_load((repository / ".snakemake-workflow-catalog.yml").read_text())["usage"]
    assert usage.keys() == {"mandatory-flags", "software-stack-deployment", "report"}


def test_an_install_whose_path_has_a_wildcard_is_refused_before_any_job(fresh):
    fresh.root = fresh.root.rename(fresh.root.with_name(f"{fresh.root.name} {{old}}"))
    assert "has a { in it" in fresh.snakemake("--cores=1", check=False)

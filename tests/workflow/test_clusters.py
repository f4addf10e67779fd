import os
import re
import shutil
import signal
import subprocess
import time

from sigmoidnet.cli import main

# Runs the job at once, in the background, and notes what it asked for.
SUBMIT = """
echo "$1 $2 $3 $4" >>requests.txt
PATH=/usr/bin:/bin sh "$5" >>jobs.log 2>&1 &
echo $!
"""
# While `hold` exists, the job leaves half of its output and a draft, and waits to be killed.
STALL = """
import os, pathlib, time
from sigmoidnet.io.atomic import write_whole
ranks = pathlib.Path(snakemake.output.ranks)
def pieces():
    yield ranks.read_bytes()
    if os.path.exists("hold"):
        os.truncate(ranks, ranks.stat().st_size // 2)
        os.remove("hold")
        time.sleep(300)
write_whole({ranks: pieces()})
"""
PROBE = """
from sigmoidnet.pipeline.resources import fit_cost

rule probe:
    output:
        "probe.txt",
    threads: 1
    resources:
        **needs(lambda wildcards, input: fit_cost("s3", 954, 200, count=5)),
    script:
        "probe.py"
"""
PROBE_SCRIPT = """
import numpy, threadpoolctl
from sigmoidnet.runtime.limits import processor_limit
pools = [pool["num_threads"] for pool in threadpoolctl.threadpool_info()]
facts = processor_limit(), max(pools), snakemake.resources.mem_mb, snakemake.resources.runtime
with open("attempts.txt", "a") as file:
    print(*facts, file=file)
raise SystemExit(1)
"""


def append(path, text):
    path.write_text(path.read_text("utf-8") + text, "utf-8")


def test_a_split_fit_runs_through_a_cluster_executor(fresh, repository, tmp_path):
    """The nodes do not inherit the PATH, as under Grid Engine."""
    example = str(repository / "tests/data/simulated_series.csv")
    (fresh.directory / "submit.sh").write_text(SUBMIT)
    submit = "sh submit.sh {rule} {threads} {resources.mem_mb} {resources.runtime}"
    cluster = ["--executor=cluster-generic", f"--cluster-generic-submit-cmd={submit}", "--jobs=2"]
    cluster.append("--seconds-between-status-checks=1")
    fresh.snakemake("datasets", *cluster, datasets={"cells": {"files": example, "jobs": 2}})

    requests = [line.split() for line in (fresh.directory / "requests.txt").read_text().splitlines()]
    assert [rule for rule, *_ in requests] == ["measure_dataset", *["screen_dataset"] * 2, "fit_dataset"]
    assert all(int(amount) > 0 for _, *amounts in requests for amount in amounts)

    # A later fit that fails must leave these results alone.
    (fresh.root / "workflow/scripts/fit_dataset.py").write_text("raise SystemExit(1)\n")
    failure = fresh.snakemake("datasets", *cluster, check=False, datasets={"cells": {"files": example}})
    assert "Error in rule fit_dataset" in failure
    assert main(["fit", example, "-o", str(tmp_path), "--threads=1"]) == 0
    for name in ("edges.tsv", "model.npz", "network.graphml"):
        made = fresh.directory / "results/quick/datasets/cells" / name
        assert made.read_bytes() == (tmp_path / name).read_bytes()


def test_a_killed_run_resumes_to_the_same_tables(fresh):
    topology = {"methods": ["tsni_rank3"], "replicates": 2, "examples": {"Ex.2": None, "Ex.3": None}}
    arguments, results = ("results/quick/tables/roc.tsv", "--cores=1"), fresh.directory / "results/quick"
    append(fresh.root / "workflow/scripts/fit_topology.py", STALL)
    fresh.snakemake(*arguments, topology=topology)
    unbroken = {path.name: path.read_bytes() for path in results.glob("tables/*")}
    shutil.rmtree(results)

    (hold := fresh.directory / "hold").touch()
    command, environment = fresh.command(*arguments, topology=topology)
    with subprocess.Popen(command, env=environment, start_new_session=True) as run:
        try:
            while hold.exists():
                assert run.poll() is None
                time.sleep(0.05)
        finally:
            os.killpg(run.pid, signal.SIGKILL)

    assert list(results.rglob("*.part"))
    fresh.snakemake("--unlock", topology=topology)
    assert "rule simulate_topology" not in fresh.snakemake(*arguments, topology=topology)
    assert {path.name: path.read_bytes() for path in results.glob("tables/*")} == unbroken
    assert not list(results.rglob("*.part"))


def test_a_job_keeps_to_its_threads_and_asks_for_more_on_a_retry(fresh, monkeypatch):
    monkeypatch.setenv("NUMBA_NUM_THREADS", "7")
    append(fresh.root / "Snakefile", PROBE)
    (fresh.root / "probe.py").write_text(PROBE_SCRIPT)
    fresh.snakemake("probe.txt", "--cores=2", "--retries=1", check=False)
    lines = (fresh.directory / "attempts.txt").read_text().splitlines()
    first, second = ([int(word) for word in line.split()] for line in lines)
    assert first[:2] == [1, 1]
    assert second[2:] == [2 * first[2], 2 * first[3]]


def test_every_job_with_a_script_declares_its_resources(checkout):
    output = checkout.snakemake("all", "benchmark", "fmri", "--dry-run", "--forceall", "--cores=1")
    jobs = re.findall(r"^(?:local)?rule \w+:\n(?:    .*\n)+", output, re.MULTILINE)
    working = [job for job in jobs if "    log: " in job]
    assert len(working) > 30
    assert [job for job in working if "mem_mb=" not in job or "runtime=" not in job] == []


def test_a_path_that_cannot_reach_a_cluster_job_is_refused_before_any_job(fresh, tmp_path):
    fresh.directory = tmp_path / "US$"
    cluster = ["--executor=cluster-generic", "--cluster-generic-submit-cmd=touch submitted", "--jobs=1"]
    assert "has a $ in it" in fresh.snakemake("trajectories", *cluster, check=False)
    assert not (fresh.directory / "submitted").exists()


def test_only_sigmoidnet_can_be_split(checkout):
    datasets = {"cells": {"files": "x.csv", "method": "rns", "jobs": 2}}
    assert "rns cannot be split" in checkout.snakemake("--dry-run", check=False, datasets=datasets)

"""The measurements of speed.py. Each yields rows of (work, measure, value)."""

import os
import resource
import subprocess
import sys
import tempfile
import time
import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd
import yaml
from sklearn.metrics import roc_auc_score

from sigmoidnet import RNS, S3, SigmoidNet, read_series
from sigmoidnet.cli import main
from sigmoidnet.cli.options import FILES
from sigmoidnet.estimators.yardsticks import yardsticks
from sigmoidnet.models.random_networks import observe, random_network
from sigmoidnet.paper.fig2.compute import simulate_batch
from sigmoidnet.paper.printed import rns_survival
from sigmoidnet.paper.table3.compute import Split, standardise
from sigmoidnet.series import as_series

ROOT = Path(__file__).parents[2]
EXAMPLES = yaml.safe_load((ROOT / "config/config.yaml").read_text())["topology"]["examples"]
THREAD_VARIABLES = "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"


def simulated(example, count=1, **changes):
    batch = simulate_batch(example, range(1, count + 1), **EXAMPLES[example] | changes)
    return batch["runs"].astype(float), batch["links"]


def large(n_nodes, n_points=500):
    """Ex.2 at another size, without the dense table of true links."""
    rng = np.random.default_rng(n_nodes)
    return observe(random_network(n_nodes, rng), n_points, rng, burn_in=20)


def timed(work, *arguments, repeats=1, **settings):
    """The median CPU seconds, which other programs disturb less than they do the clock, and the result."""
    seconds = []
    for _ in range(repeats):
        start = time.process_time()
        result = work(*arguments, **settings)
        seconds.append(time.process_time() - start)
    return np.median(seconds), result


def peak_gib():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2 ** (30 if sys.platform == "darwin" else 20)


def compiled(estimator):
    """After a small fit, so that no measurement includes Numba's compiling or an import."""
    estimator.fit(simulated("Ex.1", n_points=500)[0][0])
    return estimator


def rns():
    estimator = compiled(RNS())
    for example in ("Ex.2", "Ex.3"):
        rows = []
        for x, links in zip(*simulated(example, 8), strict=True):
            (ours, fit), (theirs, survival) = timed(estimator.fit, x), timed(rns_survival, x)
            cells = fit.edges_["target"], fit.edges_["source"]
            areas = [roc_auc_score(links[cells], score) for score in (fit.edges_["score"], survival[cells])]
            rows.append([ours, theirs, *areas])
        ours, theirs, our_area, their_area = np.mean(rows, axis=0)
        yield f"RNS, {example}", "seconds", ours
        yield f"RNS, {example}", "times faster than as printed", theirs / ours
        yield f"RNS, {example}", "AUROC less the printed algorithm's", our_area - their_area


def s3():
    files = list(Path(os.environ.get("SIGMOIDNET_DATA", ".")).glob("rest954/*.mat"))
    if not files:
        sys.exit("The s3 case needs a 954-region run. Set SIGMOIDNET_DATA to a folder with rest954/*.mat.")
    split = Split(standardise(pd.DataFrame(read_series(files[0]).runs[0]), files[0].name, 200, 57), 200, [1])
    estimator = compiled(S3(n_edges=45)).set_params(n_edges=split.run.shape[1] ** 2 // 2)
    matrix = np.random.default_rng(0).standard_normal((split.run.shape[1],) * 2)
    unit, _ = timed(np.linalg.eigh, matrix + matrix.T, repeats=7)
    seconds, fit = timed(estimator.fit, split.training)
    yardstick = yardsticks(as_series(split.training))["AR(1)"]
    error, reference = (split.errors(model)["error"].item() for model in (fit.model_, yardstick))
    yield "RNS then S3, 954 regions", "seconds", seconds
    yield "RNS then S3, 954 regions", "eigendecompositions", seconds / unit
    yield "RNS then S3, 954 regions", "error over AR(1)'s", error / reference
    yield "RNS then S3, 954 regions", "peak GiB", peak_gib()


def pcmci():
    sys.path.append(str(ROOT / "workflow"))
    from peers.pcmci import score_links

    [x], _ = simulated("Ex.2")
    ours, _ = timed(compiled(SigmoidNet()).fit, x, repeats=5)
    yield "SigmoidNet, Ex.2", "seconds", ours
    yield "SigmoidNet, Ex.2", "times faster than PCMCI", timed(score_links, [x], pc_alpha=0.05)[0] / ours


def product():
    x = large(5000)
    seconds, _ = timed(compiled(SigmoidNet()).fit, x)
    yield "SigmoidNet, 5,000 nodes", "seconds", seconds
    yield "SigmoidNet, 5,000 nodes", "peak GiB", peak_gib()
    yield "SigmoidNet, 5,000 nodes", "products", seconds / timed(np.matmul, x[:-1].T, x[1:], repeats=3)[0]


def genome():
    yield from whole_command(large(20_000))


def transcriptome():
    yield from whole_command(large(53_000, 36))


def whole_command(x):
    work = f"sigmoidnet fit, {x.shape[1]:,} nodes"
    compiled(SigmoidNet())
    with tempfile.TemporaryDirectory() as folder:
        np.save(f"{folder}/series.npy", x)
        arguments = [
            "fit",
            f"{folder}/series.npy",
            "-o",
            folder,
            "--orientation=nodes-in-columns",
            "--threads=1",
        ]
        seconds, status = timed(main, arguments)
        if status:
            sys.exit(status)
    yield work, "seconds", seconds
    yield work, "peak GiB", peak_gib()


def run_python(*arguments, **variables):
    """The CPU seconds and the clock's of a new process, which has one thread unless `variables` say more."""
    limits = dict.fromkeys(THREAD_VARIABLES, "1")
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    subprocess.run([sys.executable, *arguments], env=os.environ | limits | variables, check=True, stdout=2)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return sum(after[:2]) - sum(before[:2]), time.perf_counter() - start


def startup():
    yardstick = "-c", "import numpy, scipy.sparse, scipy.linalg, pandas, numba"
    with tempfile.TemporaryDirectory() as folder:
        pd.DataFrame(large(10, 100)).add_prefix("n").to_csv(f"{folder}/series.csv", index_label="time")
        fit = "-m", "sigmoidnet", "fit", f"{folder}/series.csv", "-o", folder
        empty = {"NUMBA_CACHE_DIR": folder, "TMPDIR": folder, "PYTHONDONTWRITEBYTECODE": ""}
        first, _ = run_python(*fit, **empty)
        pairs = [(run_python(*fit, **empty)[0], run_python(*yardstick)[0]) for _ in range(7)]
    warm, imports = np.median(pairs, axis=0)
    for work, seconds in (("warm", warm), ("on first use", first)):
        yield f"sigmoidnet fit, 10 × 100, {work}", "seconds", seconds
        yield f"sigmoidnet fit, 10 × 100, {work}", "times the imports", seconds / imports


def threads():
    """By the clock, so the machine must be idle."""
    work, seconds, files = "sigmoidnet fit, 53,000 nodes", [], []
    with tempfile.TemporaryDirectory() as folder:
        fit = (
            "-m",
            "sigmoidnet",
            "fit",
            f"{folder}/series.npy",
            "--orientation=nodes-in-columns",
            "-o",
            folder,
        )
        for n_nodes, count in ((600, "2"), (53_000, "1"), (53_000, "2")):  # the first compiles
            np.save(f"{folder}/series.npy", large(n_nodes, 36))
            seconds.append(run_python(*fit, **dict.fromkeys(THREAD_VARIABLES, count))[1])
            files.append([Path(folder, name).read_bytes() for name in FILES])
    if files[1] != files[2]:
        sys.exit("Two threads gave other files than one.")
    yield work, "seconds on one thread", seconds[1]
    yield work, "seconds on two, with the same files", seconds[2]
    yield work, "times faster on two", seconds[1] / seconds[2]


def length():
    series = [simulated("Ex.2", n_points=n_points)[0][0] for n_points in (500, 5000)]
    for estimator in map(compiled, (SigmoidNet(), RNS(), S3())):
        costs = []
        for x in series:
            seconds, _ = timed(estimator.fit, x, repeats=3)
            tracemalloc.start()  # the process's own peak would mostly be its libraries
            estimator.fit(x)
            costs.append([seconds, tracemalloc.get_traced_memory()[1]])
            tracemalloc.stop()
        for measure, ratio in zip(("time", "memory"), np.divide(costs[1], costs[0]), strict=True):
            yield f"{type(estimator).__name__}, Ex.2, ten times the points", f"times the {measure}", ratio


def scaling():
    sizes = (50, 100, 200, 500, 1000, 2000, 5000, 10_000, 20_000)
    estimators = {compiled(SigmoidNet()): 20_000, compiled(RNS()): 1000}
    for n_nodes in sizes:
        x = large(n_nodes)
        for estimator, most in estimators.items():
            if n_nodes <= most:
                yield f"scaling, {type(estimator).__name__}", str(n_nodes), timed(estimator.fit, x)[0]


def cores():
    """By the clock, so the machine must be idle. The quick run before it fills Numba's cache."""
    seconds = []
    for options in (["--cores=2", "--quick"], ["--cores=2"], ["--cores=1"]):
        with tempfile.TemporaryDirectory() as folder:
            start = time.perf_counter()
            command = [sys.executable, "-m", "sigmoidnet", "reproduce", *options, "--quiet=all"]
            subprocess.run(command, cwd=folder, check=True)
            seconds.append(time.perf_counter() - start)
    yield "The default target", "seconds on two cores", seconds[1]
    yield "The default target", "times faster than on one", seconds[2] / seconds[1]


CASES = {
    case.__name__: case
    for case in (rns, s3, pcmci, product, genome, transcriptome, startup, threads, length, scaling, cores)
}

# Our methods and their peers on every data set with known links. Not part of the default target.
from sigmoidnet.benchmark.datasets.registry import DATASETS
from sigmoidnet.benchmark.plan import plan
from sigmoidnet.datasets.pinned import read_pins

BENCHMARK = config["benchmark"]
BENCHMARK_METHODS = method_labels(BENCHMARK["methods"])
BENCHMARK_PEERS = peer_labels(BENCHMARK_METHODS)
BENCHMARK_PINS = RESOURCES / "benchmark/downloads.tsv"
DOWNLOADS = RESULTS / "downloads"
DOWNLOADABLE = list(read_pins(BENCHMARK_PINS))

try:
    BENCHMARK_PLAN = plan(config, BENCHMARK_METHODS | BENCHMARK_PEERS)
except ValueError as error:
    raise WorkflowError(str(error)) from None


wildcard_constraints:
    dataset="[^/]+",


for source in sorted({Path(name).parts[0] for name in DOWNLOADABLE}):
    source_files = [name for name in DOWNLOADABLE if Path(name).parts[0] == source]

    rule:
        name:
            f"download_{source}"
        output:
            [DOWNLOADS / name for name in source_files],
        log:
            LOGS / f"download_{source}.log",
        localrule: True
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            **needs(),
        params:
            pins=str(BENCHMARK_PINS),
            files=source_files,
        script:
            "../scripts/download_benchmark.py"


rule gather_benchmark:
    input:
        batches=benchmark_batches,
    output:
        cases=WORK / "benchmark/{dataset}/gathered.npz",
    log:
        LOGS / "gather_benchmark/{dataset}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(cases_cost),
    params:
        replicates=lambda wildcards: BENCHMARK_PLAN[wildcards.dataset]["replicates"],
        code=code_hash("gather_benchmark"),
    script:
        "../scripts/gather_benchmark.py"


rule prepare_benchmark:
    input:
        files=benchmark_files,
    output:
        cases=WORK / "benchmark/{dataset}/prepared.npz",
    log:
        LOGS / "prepare_benchmark/{dataset}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(cases_cost),
    params:
        replicates=lambda wildcards: BENCHMARK_PLAN[wildcards.dataset]["replicates"],
        pins=str(BENCHMARK_PINS),
        code=code_hash("prepare_benchmark"),
    script:
        "../scripts/prepare_benchmark.py"


# One job for all data sets, since on most of them the imports take longer than the fits.
rule fit_benchmark:
    input:
        cases=[benchmark_cases(dataset) for dataset in BENCHMARK_PLAN],
    output:
        answers=expand(WORK / "benchmark/{dataset}/methods/{{method}}.npz", dataset=BENCHMARK_PLAN),
    log:
        LOGS / "fit_benchmark/{method}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(benchmark_cost),
    params:
        method=lambda wildcards: recipe(wildcards.method),
        counts=benchmark_counts,
        code=lambda wildcards: code_hash("fit_benchmark", wildcards.method),
    script:
        "../scripts/fit_benchmark.py"


rule fit_peer:
    input:
        cases=lambda wildcards: benchmark_cases(wildcards.dataset),
        peer=lambda wildcards: peer_file(wildcards.method),
    output:
        answers=WORK / "benchmark/{dataset}/peers/{method}.npz",
    log:
        LOGS / "fit_peer/{dataset}/{method}.log",
    priority: 1  # the longest jobs go first, and a missing peer shows early
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(peer_cost),
    params:
        settings=lambda wildcards: BENCHMARK["peers"][wildcards.method].get("settings", {}),
        replicates=lambda wildcards: benchmark_counts(wildcards)[wildcards.dataset],
        code=code_hash("fit_peer"),
    script:
        "../scripts/fit_peer.py"


rule evaluate_benchmark:
    input:
        cases=[benchmark_cases(dataset) for dataset in BENCHMARK_PLAN],
        answers=[
            WORK / f"benchmark/{dataset}/{'peers' if method in BENCHMARK_PEERS else 'methods'}/{method}.npz"
            for dataset, entry in BENCHMARK_PLAN.items()
            for method in entry["counts"]
        ],
    output:
        scores=tsv_file("benchmark_replicates", "Benchmark"),
        counts=WORK / "benchmark/confidences.tsv",
    log:
        LOGS / "evaluate_benchmark.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(cases_cost),
    params:
        plan=BENCHMARK_PLAN,
        labels=BENCHMARK_METHODS | BENCHMARK_PEERS,
        code=code_hash("evaluate_benchmark"),
    script:
        "../scripts/evaluate_benchmark.py"


rule control_errors:
    output:
        runs=WORK / "error_control/{method}.tsv",
    log:
        LOGS / "control_errors/{method}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(error_control_cost),
    params:
        method=lambda wildcards: recipe(wildcards.method),
        scenarios={name: sizes for name, sizes in sorted(BENCHMARK["error_control"].items()) if sizes},
        code=lambda wildcards: code_hash("control_errors", wildcards.method),
    script:
        "../scripts/control_errors.py"


rule tabulate_benchmark:
    input:
        scores=rules.evaluate_benchmark.output.scores,
        counts=rules.evaluate_benchmark.output.counts,
        runs=expand(rules.control_errors.output.runs, method=BENCHMARK_METHODS),
        quoted=RESOURCES / "benchmark/quoted.tsv",
    output:
        summary=table_files("benchmark", "Benchmark"),
        selection=table_files("selection", "Benchmark"),
        calibration=table_files("calibration", "Benchmark"),
        errors=table_files("error_control", "Benchmark"),
    log:
        LOGS / "tabulate_benchmark.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        plan=BENCHMARK_PLAN,
        labels=list(BENCHMARK_METHODS.values()),
        examples=TOPOLOGY_EXAMPLES,
        code=code_hash("tabulate_benchmark"),
    script:
        "../scripts/tabulate_benchmark.py"


rule draw_benchmark:
    input:
        summary=RESULTS / "tables/benchmark.tsv",
        calibration=RESULTS / "tables/calibration.tsv",
    output:
        accuracy=figure_files("benchmark", "Benchmark"),
        calibration=figure_files("calibration", "Benchmark"),
    log:
        LOGS / "draw_benchmark.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        code=code_hash("draw_benchmark"),
    script:
        "../scripts/draw_benchmark.py"


rule benchmark:
    input:
        rules.evaluate_benchmark.output.scores,
        rules.tabulate_benchmark.output,
        rules.draw_benchmark.output,

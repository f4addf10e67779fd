# Our methods and their peers on every data set with known links. Not part of the default target.
from sigmoidnet.pipeline.benchmark import Benchmark
from sigmoidnet.pipeline.config import batches, in_use, recipe
from sigmoidnet.pipeline.resources import reading_cost

BENCHMARK = Benchmark(config, ROOT, DOWNLOADS)
BENCHMARK_CASES = {
    dataset: WORK / f"benchmark/{dataset}/{'prepared' if dataset in BENCHMARK.published else 'gathered'}.npz"
    for dataset in BENCHMARK.plan
}


wildcard_constraints:
    dataset="[^/]+",


for source in sorted({Path(name).parts[0] for name in BENCHMARK.downloadable}):
    source_files = [name for name in BENCHMARK.downloadable if Path(name).parts[0] == source]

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
            pins=str(BENCHMARK.pins),
            files=source_files,
        script:
            "../scripts/download_benchmark.py"


rule gather_benchmark:
    input:
        batches=lambda wildcards: [
            WORK / f"topology/{wildcards.dataset}/simulated/{batch}.npz"
            for batch in batches(config["topology"], BENCHMARK.plan[wildcards.dataset]["replicates"])
        ],
    output:
        cases=WORK / "benchmark/{dataset}/gathered.npz",
    log:
        LOGS / "gather_benchmark/{dataset}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(lambda wildcards, input: BENCHMARK.cases_cost(wildcards.dataset)),
    params:
        replicates=lambda wildcards: BENCHMARK.plan[wildcards.dataset]["replicates"],
        code=code_hash("gather_benchmark"),
    script:
        "../scripts/gather_benchmark.py"


rule prepare_benchmark:
    input:
        files=lambda wildcards: BENCHMARK.files(wildcards.dataset),
    output:
        cases=WORK / "benchmark/{dataset}/prepared.npz",
    log:
        LOGS / "prepare_benchmark/{dataset}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(lambda wildcards, input: BENCHMARK.cases_cost(wildcards.dataset)),
    params:
        replicates=lambda wildcards: BENCHMARK.plan[wildcards.dataset]["replicates"],
        pins=str(BENCHMARK.pins),
        code=code_hash("prepare_benchmark"),
    script:
        "../scripts/prepare_benchmark.py"


# One job for all data sets, since on most of them the imports take longer than the fits.
rule fit_benchmark:
    input:
        cases=list(BENCHMARK_CASES.values()),
    output:
        answers=expand(WORK / "benchmark/{dataset}/methods/{{method}}.npz", dataset=BENCHMARK.plan),
    log:
        LOGS / "fit_benchmark/{method}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(lambda wildcards, input: BENCHMARK.method_cost(wildcards.method)),
    params:
        method=lambda wildcards: recipe(config, wildcards.method),
        counts=lambda wildcards: BENCHMARK.counts(wildcards.method),
        code=lambda wildcards: code_hash("fit_benchmark", wildcards.method),
    script:
        "../scripts/fit_benchmark.py"


rule fit_peer:
    input:
        cases=lambda wildcards: BENCHMARK_CASES[wildcards.dataset],
        peer=lambda wildcards: BENCHMARK.peers[wildcards.method],
    output:
        answers=WORK / "benchmark/{dataset}/peers/{method}.npz",
    log:
        LOGS / "fit_peer/{dataset}/{method}.log",
    priority: 1  # the longest jobs go first, and a missing peer shows early
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(lambda wildcards, input: BENCHMARK.peer_cost(wildcards.method, wildcards.dataset)),
    params:
        settings=lambda wildcards: config["benchmark"]["peers"][wildcards.method].get("settings", {}),
        replicates=lambda wildcards: BENCHMARK.counts(wildcards.method)[wildcards.dataset],
        code=code_hash("fit_peer"),
    script:
        "../scripts/fit_peer.py"


rule evaluate_benchmark:
    input:
        cases=list(BENCHMARK_CASES.values()),
        answers=[
            WORK / f"benchmark/{dataset}/{'peers' if method in BENCHMARK.peers else 'methods'}/{method}.npz"
            for dataset, entry in BENCHMARK.plan.items()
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
        **needs(lambda wildcards, input: BENCHMARK.scoring_cost()),
    params:
        plan=BENCHMARK.plan,
        labels=BENCHMARK.labels,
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
        **needs(lambda wildcards, input: BENCHMARK.error_control_cost(wildcards.method)),
    params:
        method=lambda wildcards: recipe(config, wildcards.method),
        scenarios=in_use(config["benchmark"]["error_control"]),
        code=lambda wildcards: code_hash("control_errors", wildcards.method),
    script:
        "../scripts/control_errors.py"


rule forecast_benchmark:
    input:
        [BENCHMARK_CASES[dataset] for dataset in BENCHMARK.forecast_counts],
    output:
        table_files("benchmark_forecast", "Benchmark"),
    log:
        LOGS / "forecast_benchmark.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(lambda wildcards, input: BENCHMARK.forecast_cost()),
    params:
        method=recipe(config, BENCHMARK.forecaster) if BENCHMARK.forecaster else {},
        label=BENCHMARK.labels.get(BENCHMARK.forecaster, ""),
        counts=BENCHMARK.forecast_counts,
        plan=BENCHMARK.plan,
        code=lambda wildcards: code_hash("forecast_benchmark", BENCHMARK.forecaster),
    script:
        "../scripts/forecast_benchmark.py"


rule group_benchmark:
    input:
        [BENCHMARK_CASES[dataset] for dataset in BENCHMARK.brains],
    output:
        table_files("bold_groups", "Benchmark"),
    log:
        LOGS / "group_benchmark.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(lambda wildcards, input: BENCHMARK.scoring_cost()),
    params:
        labels=list(BENCHMARK.brains.values()),
        code=code_hash("group_benchmark"),
    script:
        "../scripts/group_benchmark.py"


rule halve_study:
    input:
        unpack(lambda wildcards: FMRI_SOURCE.athena_files()),
    output:
        table_files("bold_halves", "Benchmark"),
    log:
        LOGS / "halve_study.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(lambda wildcards, input: reading_cost(input)),
    params:
        label=FMRI_SOURCE.description["label"],
        code=code_hash("halve_study"),
    script:
        "../scripts/halve_study.py"


rule tabulate_benchmark:
    input:
        scores=rules.evaluate_benchmark.output.scores,
        counts=rules.evaluate_benchmark.output.counts,
        runs=expand(rules.control_errors.output.runs, method=BENCHMARK.methods),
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
        plan=BENCHMARK.plan,
        labels=list(BENCHMARK.methods.values()),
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
        rules.forecast_benchmark.output,
        rules.group_benchmark.output if BENCHMARK.brains else [],
        rules.halve_study.output if BENCHMARK.brains and FMRI_SOURCE.format == "athena" else [],
        rules.draw_benchmark.output,

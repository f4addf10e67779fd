# Fig. 2: how well each method recovers the links of simulated networks.
from sigmoidnet.pipeline.config import batches, in_use, method_labels, recipe
from sigmoidnet.pipeline.resources import batch_cost, example_cost

TOPOLOGY_EXAMPLES = in_use(config["topology"]["examples"])
TOPOLOGY_LABELS = method_labels(config, config["topology"]["methods"])
TOPOLOGY_BATCHES = batches(config["topology"])
TOPOLOGY_RANKINGS = config["topology"]["replicates"] * len(TOPOLOGY_LABELS)  # of each example


rule simulate_topology:
    output:
        batch=WORK / "topology/{example}/simulated/{first}-{last}.npz",
    log:
        LOGS / "simulate_topology/{example}/{first}-{last}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(lambda wildcards, input: batch_cost(config, wildcards)),
    params:
        settings=lambda wildcards: TOPOLOGY_EXAMPLES[wildcards.example],
        code=code_hash("simulate_topology"),
    script:
        "../scripts/simulate_topology.py"


rule fit_topology:
    input:
        batch=rules.simulate_topology.output.batch,
    output:
        ranks=WORK / "topology/{example}/ranks/{method}/{first}-{last}.npy",
    log:
        LOGS / "fit_topology/{example}/{method}/{first}-{last}.log",
    conda:
        ENVIRONMENT
    threads: 1  # also limits BLAS, whose rounding would otherwise depend on --cores
    resources:
        **needs(lambda wildcards, input: batch_cost(config, wildcards, [wildcards.method])),
    params:
        method=lambda wildcards: recipe(config, wildcards.method),
        code=lambda wildcards: code_hash("fit_topology", wildcards.method),
    script:
        "../scripts/fit_topology.py"


rule evaluate_topology:
    input:
        **{
            f"ranks_{method}": expand(
                WORK / "topology/{{example}}/ranks/{method}/{batch}.npy",
                method=method,
                batch=TOPOLOGY_BATCHES,
            )
            for method in TOPOLOGY_LABELS
        },
        batches=expand(WORK / "topology/{{example}}/simulated/{batch}.npz", batch=TOPOLOGY_BATCHES),
    output:
        scores=WORK / "topology/{example}/scores.tsv",
        curves=WORK / "topology/{example}/curves.tsv",
    log:
        LOGS / "evaluate_topology/{example}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(lambda wildcards, input: example_cost(config, wildcards.example, TOPOLOGY_RANKINGS)),
    params:
        labels=TOPOLOGY_LABELS,
        code=code_hash("evaluate_topology"),
    script:
        "../scripts/evaluate_topology.py"


rule tabulate_topology:
    input:
        scores=expand(rules.evaluate_topology.output.scores, example=TOPOLOGY_EXAMPLES),
    output:
        summary=table_files("roc", "Fig. 2"),
        replicates=tsv_file("roc_replicates", "Fig. 2"),
    log:
        LOGS / "tabulate_topology.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        code=code_hash("tabulate_topology"),
    script:
        "../scripts/tabulate_topology.py"


rule draw_topology:
    input:
        curves=expand(rules.evaluate_topology.output.curves, example=TOPOLOGY_EXAMPLES),
        summary=RESULTS / "tables/roc.tsv",
    output:
        roc=figure_files("roc", "Fig. 2"),
        pr=figure_files("precision_recall", "Fig. 2"),
    log:
        LOGS / "draw_topology.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        examples=TOPOLOGY_EXAMPLES,
        code=code_hash("draw_topology"),
    script:
        "../scripts/draw_topology.py"


rule topology:
    input:
        rules.tabulate_topology.output,
        rules.draw_topology.output,

# Fig. 2: how well each method recovers the links of simulated networks.
from sigmoidnet.paper.claims import INFERRED
from sigmoidnet.pipeline.config import batches, in_use, method_labels, recipe
from sigmoidnet.pipeline.resources import batch_cost, example_cost
from sigmoidnet.pipeline.topology import topology_cases

TOPOLOGY_CASES = topology_cases(config)
TOPOLOGY_INFERRED = topology_cases(config, INFERRED)
TOPOLOGY_EXAMPLES = in_use(config["topology"]["examples"])
TOPOLOGY_LABELS = method_labels(config, config["topology"]["methods"])
TOPOLOGY_BATCHES = batches(config["topology"])
TOPOLOGY_RANKINGS = config["topology"]["replicates"] * len(TOPOLOGY_LABELS)  # of each case, at most


wildcard_constraints:
    case="[^/]+",


rule simulate_topology:
    output:
        batch=WORK / "topology/{case}/simulated/{first}-{last}.npz",
    log:
        LOGS / "simulate_topology/{case}/{first}-{last}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(
            lambda wildcards, input: batch_cost(config, TOPOLOGY_CASES[wildcards.case].example, wildcards)
        ),
    params:
        settings=lambda wildcards: TOPOLOGY_CASES[wildcards.case].simulation,
        code=code_hash("simulate_topology"),
    script:
        "../scripts/simulate_topology.py"


rule fit_topology:
    input:
        batch=rules.simulate_topology.output.batch,
    output:
        ranks=WORK / "topology/{case}/ranks/{method}/{first}-{last}.npy",
    log:
        LOGS / "fit_topology/{case}/{method}/{first}-{last}.log",
    conda:
        ENVIRONMENT
    threads: 1  # also limits BLAS, whose rounding would otherwise depend on --cores
    resources:
        **needs(
            lambda wildcards, input: batch_cost(
                config, TOPOLOGY_CASES[wildcards.case].example, wildcards, [wildcards.method]
            )
        ),
    params:
        method=lambda wildcards: recipe(config, wildcards.method),
        code=lambda wildcards: code_hash("fit_topology", wildcards.method),
    script:
        "../scripts/fit_topology.py"


rule evaluate_topology:
    input:
        unpack(
            lambda wildcards: {
                f"ranks_{method}": [
                    WORK / f"topology/{wildcards.case}/ranks/{method}/{batch}.npy"
                    for batch in TOPOLOGY_BATCHES
                ]
                for method in TOPOLOGY_CASES[wildcards.case].labels
            }
        ),
        batches=expand(WORK / "topology/{{case}}/simulated/{batch}.npz", batch=TOPOLOGY_BATCHES),
    output:
        scores=WORK / "topology/{case}/scores.tsv",
        curves=WORK / "topology/{case}/curves.tsv",
        gaps=WORK / "claims/{case}/curve_gaps.tsv",
    log:
        LOGS / "evaluate_topology/{case}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(
            lambda wildcards, input: example_cost(
                config, TOPOLOGY_CASES[wildcards.case].example, TOPOLOGY_RANKINGS
            )
        ),
    params:
        case=lambda wildcards: TOPOLOGY_CASES[wildcards.case]._asdict(),
        code=code_hash("evaluate_topology"),
    script:
        "../scripts/evaluate_topology.py"


rule tabulate_topology:
    input:
        scores=expand(rules.evaluate_topology.output.scores, case=TOPOLOGY_EXAMPLES),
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


use rule tabulate_topology as tabulate_inferred_topology with:
    input:
        scores=expand(rules.evaluate_topology.output.scores, case=TOPOLOGY_INFERRED),
    output:
        summary=table_files("roc_inferred", "Fig. 2"),
        replicates=tsv_file("roc_inferred_replicates", "Fig. 2"),
    log:
        LOGS / "tabulate_inferred_topology.log",


rule draw_topology:
    input:
        curves=expand(rules.evaluate_topology.output.curves, case=TOPOLOGY_EXAMPLES),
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


rule paper_fig2:
    input:
        scores=expand(rules.evaluate_topology.output.scores, case=TOPOLOGY_CASES),
        curves=expand(rules.evaluate_topology.output.curves, case=TOPOLOGY_CASES),
        gaps=expand(rules.evaluate_topology.output.gaps, case=TOPOLOGY_CASES),
    output:
        **paper_files("fig2"),
    log:
        LOGS / "paper_fig2.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        simulations=[(case.setting, case.example, case.simulation) for case in TOPOLOGY_CASES.values()],
        labels=TOPOLOGY_LABELS,
        code=code_hash("paper_fig2"),
    script:
        "../scripts/paper_fig2.py"


rule topology:
    input:
        rules.tabulate_topology.output,
        rules.tabulate_inferred_topology.output if TOPOLOGY_INFERRED else [],
        rules.draw_topology.output,
        rules.paper_fig2.output,

# Fig. 2's comparison again, with one setting changed at a time. It is not part of the default target.
from sigmoidnet.pipeline.config import recipe, sensitivity_cases, sensitivity_settings
from sigmoidnet.pipeline.resources import example_cost

SENSITIVITY = config["sensitivity"]
SENSITIVITY_SETTINGS = sensitivity_settings(config)


# One job fits all methods, since most fits take far less time than starting a job.
rule evaluate_sensitivity:
    output:
        scores=WORK / "sensitivity/{example}/{setting}.tsv",
    log:
        LOGS / "evaluate_sensitivity/{example}/{setting}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(
            lambda wildcards, input: example_cost(
                config, wildcards.example, SENSITIVITY["replicates"][wildcards.example], TOPOLOGY_LABELS
            )
        ),
    params:
        settings=lambda wildcards: SENSITIVITY_SETTINGS[wildcards.example][wildcards.setting],
        replicates=lambda wildcards: SENSITIVITY["replicates"][wildcards.example],
        methods={label: recipe(config, method) for method, label in TOPOLOGY_LABELS.items()},
        code=lambda wildcards: [code_hash("evaluate_sensitivity", method) for method in TOPOLOGY_LABELS],
    script:
        "../scripts/evaluate_sensitivity.py"


rule tabulate_sensitivity:
    input:
        scores=lambda wildcards: [WORK / f"sensitivity/{case}.tsv" for case in sensitivity_cases(config)],
    output:
        summary=table_files("sensitivity", "Sensitivity"),
        replicates=tsv_file("sensitivity_replicates", "Sensitivity"),
    log:
        LOGS / "tabulate_sensitivity.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        rns=TOPOLOGY_LABELS.get("rns"),
        code=code_hash("tabulate_sensitivity"),
    script:
        "../scripts/tabulate_sensitivity.py"


rule draw_sensitivity:
    input:
        summary=RESULTS / "tables/sensitivity.tsv",
    output:
        figure_files("sensitivity", "Sensitivity"),
    log:
        LOGS / "draw_sensitivity.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        code=code_hash("draw_sensitivity"),
    script:
        "../scripts/draw_sensitivity.py"


rule sensitivity:
    input:
        rules.tabulate_sensitivity.output,
        rules.draw_sensitivity.output,

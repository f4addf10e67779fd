# Table I: how well each method forecasts simulated networks.
from sigmoidnet.pipeline.config import forecast_trial, in_use, method_labels, recipe
from sigmoidnet.pipeline.resources import PRINTED_SECONDS, Cost, forecast_cost

FORECAST = config["forecast"]
FORECAST_EXAMPLES = in_use(FORECAST["examples"])
FORECAST_LABELS = method_labels(config, FORECAST["methods"])
FORECAST_CASES = {"example": list(FORECAST_EXAMPLES), "decay": FORECAST["decays"]}
INFERRED_CASES = FORECAST_CASES | {"decay": "inferred"}
# Of each setting, as the paper's table shows it.
TABLE_1_DECAYS = {"assumed": FORECAST["decays"][0]}
if config["inferred"]:
    TABLE_1_DECAYS = {"inferred": config["inferred"]["decay"], **TABLE_1_DECAYS}


# One job fits all methods, since a fit to 20 points takes far less time than starting a job.
rule evaluate_forecast:
    output:
        tuned=WORK / "forecast/{example}/{decay}/tuned.tsv",
        penalties=WORK / "forecast/{example}/{decay}/penalties.tsv",
    log:
        LOGS / "evaluate_forecast/{example}/{decay}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(lambda wildcards, input: forecast_cost(config, wildcards.example)),
    params:
        trial=lambda wildcards: forecast_trial(config, wildcards.example, wildcards.decay),
        methods={label: recipe(config, method) for method, label in FORECAST_LABELS.items()},
        replicates=FORECAST["replicates"],
        horizons=sorted(FORECAST["horizons"]),
        penalty_path=FORECAST["penalty_path"],
        code=lambda wildcards: [code_hash("evaluate_forecast", method) for method in FORECAST_LABELS],
    script:
        "../scripts/evaluate_forecast.py"


rule tabulate_forecast:
    input:
        tuned=expand(rules.evaluate_forecast.output.tuned, **FORECAST_CASES),
        penalties=expand(rules.evaluate_forecast.output.penalties, **FORECAST_CASES),
        printed=RESOURCES / "forecast/printed.tsv",
    output:
        summary=table_files("forecast", "Table I"),
        replicates=tsv_file("forecast_replicates", "Table I"),
        penalties=tsv_file("forecast_penalties", "Table I"),
    log:
        LOGS / "tabulate_forecast.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        threshold=FORECAST["divergence_threshold"],
        code=code_hash("tabulate_forecast"),
    script:
        "../scripts/tabulate_forecast.py"


rule draw_forecast:
    input:
        summary=RESULTS / "tables/forecast.tsv",
        penalties=rules.tabulate_forecast.output.penalties,
    output:
        horizons=figure_files("forecast", "Table I"),
        penalties=figure_files("forecast_penalties", "Table I"),
    log:
        LOGS / "draw_forecast.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        threshold=FORECAST["divergence_threshold"],
        code=code_hash("draw_forecast"),
    script:
        "../scripts/draw_forecast.py"


use rule tabulate_forecast as tabulate_forecast_inferred with:
    input:
        tuned=expand(rules.evaluate_forecast.output.tuned, **INFERRED_CASES),
        penalties=expand(rules.evaluate_forecast.output.penalties, **INFERRED_CASES),
        printed=RESOURCES / "forecast/printed.tsv",
    output:
        summary=table_files("forecast_inferred", "Table I"),
        replicates=tsv_file("forecast_inferred_replicates", "Table I"),
        penalties=tsv_file("forecast_inferred_penalties", "Table I"),
    log:
        LOGS / "tabulate_forecast_inferred.log",


use rule draw_forecast as draw_forecast_inferred with:
    input:
        summary=RESULTS / "tables/forecast_inferred.tsv",
        penalties=rules.tabulate_forecast_inferred.output.penalties,
    output:
        horizons=figure_files("forecast_inferred", "Table I"),
        penalties=figure_files("forecast_inferred_penalties", "Table I"),
    log:
        LOGS / "draw_forecast_inferred.log",


rule evaluate_printed_sigspar:
    output:
        WORK / "forecast/{example}/inferred/printed_sigspar.tsv",
    log:
        LOGS / "evaluate_printed_sigspar/{example}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(lambda wildcards, input: Cost(seconds=PRINTED_SECONDS * FORECAST["printed_replicates"])),
    params:
        trial=lambda wildcards: forecast_trial(config, wildcards.example, "inferred"),
        replicates=FORECAST["printed_replicates"],
        horizons=sorted(FORECAST["horizons"]),
        code=code_hash("evaluate_printed_sigspar"),
    script:
        "../scripts/evaluate_printed_sigspar.py"


rule tabulate_printed_sigspar:
    input:
        expand(rules.evaluate_printed_sigspar.output, example=FORECAST_EXAMPLES),
    output:
        table_files("forecast_printed_sigspar", "Table I"),
    log:
        LOGS / "tabulate_printed_sigspar.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        code=code_hash("tabulate_printed_sigspar"),
    script:
        "../scripts/tabulate_printed_sigspar.py"


AS_PRINTED = (
    rules.tabulate_printed_sigspar.output if config["inferred"] and FORECAST["printed_replicates"] else []
)


rule paper_table1:
    input:
        assumed=RESULTS / "tables/forecast.tsv",
        inferred=RESULTS / "tables/forecast_inferred.tsv" if config["inferred"] else [],
        as_printed=AS_PRINTED[:1],
        printed=RESOURCES / "forecast/printed.tsv",
    output:
        **paper_files("table1"),
    log:
        LOGS / "paper_table1.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        decays=TABLE_1_DECAYS,
        labels=FORECAST_LABELS,
        code=code_hash("paper_table1"),
    script:
        "../scripts/paper_table1.py"


rule forecast:
    input:
        rules.paper_table1.output,
        rules.tabulate_forecast_inferred.output if config["inferred"] else [],
        rules.draw_forecast_inferred.output if config["inferred"] else [],
        AS_PRINTED,
        rules.tabulate_forecast.output,
        rules.draw_forecast.output,

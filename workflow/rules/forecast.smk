# Table I: how well each method forecasts simulated networks.
from sigmoidnet.pipeline.config import in_use, method_labels, recipe
from sigmoidnet.pipeline.resources import forecast_cost

FORECAST = config["forecast"]
FORECAST_EXAMPLES = in_use(FORECAST["examples"])
FORECAST_LABELS = method_labels(config, FORECAST["methods"])
FORECAST_CASES = {"example": list(FORECAST_EXAMPLES), "decay": FORECAST["decays"]}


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
        settings=lambda wildcards: FORECAST_EXAMPLES[wildcards.example],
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


rule forecast:
    input:
        rules.tabulate_forecast.output,
        rules.draw_forecast.output,

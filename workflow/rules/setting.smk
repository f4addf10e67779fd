# The noise level and decay that Table I's S3 rows imply. The config's `inferred` holds the answer.
from sigmoidnet.pipeline.resources import search_cost

SEARCH = config["setting_search"]


rule search_setting:
    input:
        RESOURCES / "forecast/printed.tsv",
    output:
        WORK / "setting_search/{sigma}.tsv",
    log:
        LOGS / "search_setting/{sigma}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(lambda wildcards, input: search_cost(config)),
    params:
        examples=FORECAST_EXAMPLES,
        decays=SEARCH["decays"],
        replicates=SEARCH["replicates"],
        code=code_hash("search_setting", "s3"),
    script:
        "../scripts/search_setting.py"


rule infer_setting:
    input:
        expand(rules.search_setting.output, sigma=SEARCH["sigmas"]),
    output:
        table=table_files("setting_search", "Table I"),
        figure=figure_files("setting_search", "Table I"),
    log:
        LOGS / "infer_setting.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        code=code_hash("infer_setting"),
    script:
        "../scripts/infer_setting.py"

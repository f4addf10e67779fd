# Each of the paper's claims, judged from the results by a stated rule.
from sigmoidnet.paper.sizes import setting_departures
from sigmoidnet.pipeline.resources import TRIAL_SECONDS, Cost

CLAIMS_FMRI = FMRI_SOURCE.study is not None or config["claims"]["download_fmri"]


rule try_theorems:
    output:
        runs=tsv_file("theory_descent", "Claims"),
        loops=tsv_file("theory_inner_loops", "Claims"),
        networks=tsv_file("theory_attraction", "Claims"),
    log:
        LOGS / "try_theorems.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(lambda wildcards, input: Cost(seconds=TRIAL_SECONDS * config["claims"]["replicates"])),
    params:
        replicates=config["claims"]["replicates"],
        code=code_hash("try_theorems"),
    script:
        "../scripts/try_theorems.py"


rule theory:
    input:
        rules.try_theorems.output,


rule claims:
    input:
        trajectories=RESULTS / "tables/trajectories.tsv",
        scores=rules.paper_fig2.input.scores,
        gaps=rules.paper_fig2.input.gaps,
        forecast=RESULTS / "tables/forecast_replicates.tsv",
        forecast_inferred=[rules.tabulate_forecast_inferred.output.replicates] if config["inferred"] else [],
        yeast=RESULTS / "tables/yeast_hits.tsv",
        fmri=[RESULTS / "tables/fmri_subjects.tsv"] if CLAIMS_FMRI else [],
        runs=rules.try_theorems.output.runs,
        loops=rules.try_theorems.output.loops,
        networks=rules.try_theorems.output.networks,
        table_1=RESOURCES / "forecast/printed.tsv",
        table_3=RESOURCES / "fmri/printed.tsv",
    output:
        table_files("claims", "Claims"),
    log:
        LOGS / "claims.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        labels={
            "topology": TOPOLOGY_LABELS,
            "forecast": FORECAST_LABELS,
            "fmri": {method: FMRI_LABELS[method] for method in FMRI["methods"]},
        },
        own_genes=bool(config["yeast"]["genes"]),
        fmri_data=lambda wildcards: FMRI_SOURCE.description,
        departures=list(setting_departures(config, with_fmri=CLAIMS_FMRI)),
        code=code_hash("judge_claims"),
    script:
        "../scripts/judge_claims.py"

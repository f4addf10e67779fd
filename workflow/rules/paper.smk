# The page that shows the paper's five items. Each item's own rule is in the file of its experiment.
from sigmoidnet.pipeline.rule_graph import needs_behind

PAPER_ITEMS = ["fig1", "fig2", "table1", "table2", *(["table3"] if CLAIMS_FMRI else [])]


rule paper_page:
    input:
        shown=[paper_files(name)["item"] for name in PAPER_ITEMS],
        linked=[
            *rules.trajectories.input,
            *rules.topology.input,
            *rules.forecast.input,
            *rules.yeast.input,
            *(rules.fmri.input if CLAIMS_FMRI else []),  # no download unless it is asked for
            *rules.theory.input,
            *rules.claims.output,
        ],
        html=RESOURCES / "page/index.html.jinja",
        readme=RESOURCES / "page/README.md.jinja",
    output:
        html=PAPER / "index.html",
        readme=PAPER / "README.md",
        graph=PAPER / "rules.svg",
        verdicts=PAPER / "verdicts.json",
    log:
        LOGS / "paper_page.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        assumed=lambda wildcards: list(in_use(config["topology"]["examples"]).values()),
        inferred=config["inferred"],
        departures=list(setting_departures(config, with_fmri=CLAIMS_FMRI)),
        needs=lambda wildcards: needs_behind(workflow.dag, rules, "paper_page"),
        code=code_hash("paper_page"),
    script:
        "../scripts/paper_page.py"


rule paper:
    input:
        rules.paper_page.output,
        rules.paper_page.input.linked,

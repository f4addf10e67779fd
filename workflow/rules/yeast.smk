# Table II: links in the yeast cell cycle, from real expression data.
from sigmoidnet.pipeline.config import data_file, method_labels, recipe
from sigmoidnet.pipeline.resources import yeast_cost

YEAST_GENES = Path(config["yeast"]["genes"] or RESOURCES / "yeast/genes.tsv").expanduser()
YEAST_METHODS = method_labels(config, ["rns", *config["yeast"]["compare_with"]])
# By column of the table. The paper's method has the plain name.
YEAST_LABELS = {
    "selected" if method == "rns" else f"selected_{method}": label for method, label in YEAST_METHODS.items()
}


rule prepare_yeast:
    input:
        expression=data_file(config, "spellman/combined.txt") or RESOURCES / "yeast/expression.tsv",
        genes=YEAST_GENES,
    output:
        series=WORK / "yeast/series.tsv",
    log:
        LOGS / "prepare_yeast.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        code=code_hash("prepare_yeast"),
    script:
        "../scripts/prepare_yeast.py"


rule fit_yeast:
    input:
        series=rules.prepare_yeast.output.series,
        genes=YEAST_GENES,
    output:
        edges=WORK / "yeast/edges/{method}.tsv",
    log:
        LOGS / "fit_yeast/{method}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(lambda wildcards, input: yeast_cost(config, wildcards.method, YEAST_GENES)),
    params:
        method=lambda wildcards: recipe(config, wildcards.method),
        n_edges=config["yeast"]["n_edges"],
        starts=1,
        code=lambda wildcards: code_hash("fit_yeast", wildcards.method),
    script:
        "../scripts/fit_yeast.py"


use rule fit_yeast as restart_yeast with:
    output:
        edges=WORK / "yeast/random_starts.tsv",
    log:
        LOGS / "restart_yeast.log",
    resources:
        **needs(
            lambda wildcards, input: yeast_cost(config, "rns", YEAST_GENES, config["yeast"]["random_starts"])
        ),
    params:
        method=recipe(config, "rns", init="random", random_state=None),
        n_edges=config["yeast"]["n_edges"],
        starts=config["yeast"]["random_starts"],
        code=code_hash("fit_yeast", "rns"),


rule evaluate_yeast:
    input:
        fits=expand(rules.fit_yeast.output.edges, method=YEAST_METHODS),
        starts=rules.restart_yeast.output.edges,
        genes=YEAST_GENES,
        confirmed=RESOURCES / "yeast/confirmed.tsv",
    output:
        links=table_files("yeast", "Table II"),
        hits=table_files("yeast_hits", "Table II"),
    log:
        LOGS / "evaluate_yeast.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        labels=YEAST_LABELS,
        own_genes=bool(config["yeast"]["genes"]),
        code=code_hash("evaluate_yeast"),
    script:
        "../scripts/evaluate_yeast.py"


rule draw_yeast:
    input:
        links=RESULTS / "tables/yeast.tsv",
        hits=RESULTS / "tables/yeast_hits.tsv",
        genes=YEAST_GENES,
    output:
        figure=figure_files("yeast", "Table II"),
    log:
        LOGS / "draw_yeast.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        labels=YEAST_LABELS,
        code=code_hash("draw_yeast"),
    script:
        "../scripts/draw_yeast.py"


rule paper_table2:
    input:
        links=RESULTS / "tables/yeast.tsv",
        hits=RESULTS / "tables/yeast_hits.tsv",
        genes=YEAST_GENES,
    output:
        **paper_files("table2"),
    log:
        LOGS / "paper_table2.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        own_genes=bool(config["yeast"]["genes"]),
        code=code_hash("paper_table2"),
    script:
        "../scripts/paper_table2.py"


rule yeast:
    input:
        rules.evaluate_yeast.output,
        rules.draw_yeast.output,
        rules.paper_table2.output,

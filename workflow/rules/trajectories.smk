# Fig. 1: what stable and unstable networks look like.
rule draw_trajectories:
    output:
        figure=figure_files("trajectories", "Fig. 1"),
        table=tsv_file("trajectories", "Fig. 1"),
    log:
        LOGS / "trajectories.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        settings=config["trajectories"],
        code=code_hash("draw_trajectories"),
    script:
        "../scripts/draw_trajectories.py"


rule paper_fig1:
    input:
        summary=rules.draw_trajectories.output.table,
    output:
        **paper_files("fig1"),
    log:
        LOGS / "paper_fig1.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        settings=config["trajectories"],
        code=code_hash("paper_fig1"),
    script:
        "../scripts/paper_fig1.py"


rule trajectories:
    input:
        rules.draw_trajectories.output,
        rules.paper_fig1.output,

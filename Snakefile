# Snakemake's catalogue wants the workflow in workflow/. Unlike `include:`, this keeps its default target.
workflow.include("workflow/Snakefile", overwrite_default_target=True)

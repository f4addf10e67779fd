from pathlib import Path

from snakemake import __version__ as SNAKEMAKE_VERSION
from snakemake.utils import min_version, validate

from sigmoidnet.io.atomic import drafts_in
from sigmoidnet.pipeline.scheduler import lift_default_rate_limit

min_version("9.27")

# Paths to the workflow's own files start here, so that it runs from any directory.
ROOT = Path(workflow.current_basedir.get_path_or_uri(secret_free=True))


configfile: ROOT / "config/config.yaml"


validate(config, "workflow/schemas/config.schema.yaml")


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/topology.smk"
include: "workflow/rules/trajectories.smk"
include: "workflow/rules/forecast.smk"
include: "workflow/rules/setting.smk"
include: "workflow/rules/yeast.smk"
include: "workflow/rules/fmri.smk"
include: "workflow/rules/claims.smk"
include: "workflow/rules/paper.smk"
include: "workflow/rules/sensitivity.smk"
include: "workflow/rules/benchmark.smk"
include: "workflow/rules/datasets.smk"
include: "workflow/rules/reference.smk"


rule all:
    default_target: True
    input:
        rules.paper.input,
        rules.datasets.input,


# A draft that outlasts a whole run was left by a killed one.
OLD_DRAFTS = []


onstart:
    lift_default_rate_limit(workflow, SNAKEMAKE_VERSION)
    for folder in ("datasets", "downloads", "figures", "paper", "tables", "work"):
        OLD_DRAFTS.extend(drafts_in(RESULTS / folder))


onsuccess:
    for draft in OLD_DRAFTS:
        draft.unlink(missing_ok=True)
    if not CLAIMS_FMRI and set(workflow.dag_settings.targets) <= {"all", "paper"}:
        logger.warning(FMRI_ADVICE)

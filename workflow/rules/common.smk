# The paths that all rules share.
from sigmoidnet.pipeline.fingerprint import fingerprint
from sigmoidnet.pipeline.resources import needs

RESULTS = Path(config["results_dir"]).expanduser()
PAPER = RESULTS / "paper"
WORK = RESULTS / "work"
LOGS = RESULTS / "logs"
DOWNLOADS = RESULTS / "downloads"
RESOURCES = ROOT / "workflow/resources"
ENVIRONMENT = str(ROOT / "envs/environment.yaml")


wildcard_constraints:
    example="[^/]+",
    method="[a-z][a-z0-9_]*",
    first=r"\d+",
    last=r"\d+",


def code_hash(script, method=None):
    """Goes into a rule's params, so that editing a library module reruns just the jobs that use it."""
    estimator = config["methods"][method]["estimator"] if method else None
    return fingerprint(ROOT / f"workflow/scripts/{script}.py", estimator)


def tsv_file(name, category):
    return report(
        str(RESULTS / f"tables/{name}.tsv"), caption=f"../report/{name}_table.rst", category=category
    )


def table_files(name, category):
    return [tsv_file(name, category), RESULTS / f"tables/{name}.md", RESULTS / f"tables/{name}.tex"]


def figure_files(name, category):
    png = report(
        str(RESULTS / f"figures/{name}.png"), caption=f"../report/{name}_figure.rst", category=category
    )
    return [png, RESULTS / f"figures/{name}.pdf"]


def paper_files(name):
    """A figure or table in the paper's own shape, and what the paper's page says of it."""
    suffixes = ("png", "pdf") if name.startswith("fig") else ("tsv", "md", "tex")
    return {"files": [PAPER / f"{name}.{suffix}" for suffix in suffixes], "item": WORK / f"paper/{name}.json"}

"""Which rules read which others' outputs, as Snakemake planned it."""

from typing import Any


def needs_behind(dag: Any, rule: str) -> list[tuple[str, str]]:
    """Pairs of a rule and one that reads its output, among all that `rule` waits for.

    Call this from `params`, which Snakemake evaluates once it has planned the jobs.
    """
    pending = [before for job in dag.jobs if job.rule.name == rule for before in dag.dependencies[job]]
    seen = set()
    while pending:
        if (job := pending.pop()) not in seen:
            seen.add(job)
            pending += dag.dependencies[job]
    return sorted({(before.rule.name, job.rule.name) for job in seen for before in dag.dependencies[job]})

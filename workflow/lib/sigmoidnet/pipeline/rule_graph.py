"""Which rules read which others' outputs, as Snakemake planned it."""

from typing import Any


def needs_behind(dag: Any, rules: Any, last: str) -> list[tuple[str, str]]:
    """Pairs of a rule and one that reads its output, among all that the rule `last` waits for.

    Call this from `params`, which Snakemake evaluates once it has planned the jobs. Rules keep the names that they
    have in `rules`, even where another workflow has renamed them.
    """
    own_names = {proxy.rule.name: name for name, proxy in rules._rules.items()}

    def name(job: Any) -> str:
        return str(own_names.get(job.rule.name, job.rule.name))

    pending = [before for job in dag.jobs if name(job) == last for before in dag.dependencies[job]]
    seen = set()
    while pending:
        if (job := pending.pop()) not in seen:
            seen.add(job)
            pending += dag.dependencies[job]
    return sorted({(name(before), name(job)) for job in seen for before in dag.dependencies[job]})

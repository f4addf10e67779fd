"""The one place that reaches into Snakemake's internals."""

from contextlib import suppress
from typing import Any

KNOWN_RELEASE = "9.27."  # whose scheduler is known to run without a limiter
DEFAULT_LIMIT = (100, 1)  # jobs, seconds


def lift_default_rate_limit(workflow: Any, version: str) -> None:
    """The limit leaves a repeating timer behind each job, and these come to use half a core.

    No setting turns it off. A long timespan would keep Snakemake from exiting until its timers ran out.
    A local run never starts 100 jobs a second. A cluster keeps its limit, and so does a user who set one.
    """
    with suppress(AttributeError):
        if version.startswith(KNOWN_RELEASE) and workflow.local_exec:
            limiter = workflow.scheduler.job_rate_limiter
            if (limiter.max_jobs, limiter.timespan) == DEFAULT_LIMIT:
                workflow.scheduler.job_rate_limiter = None

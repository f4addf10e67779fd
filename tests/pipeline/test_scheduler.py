from types import SimpleNamespace

import pytest
from snakemake import __version__

from sigmoidnet.pipeline.scheduler import KNOWN_RELEASE, lift_default_rate_limit


def workflow_with(limiter, local=True):
    return SimpleNamespace(local_exec=local, scheduler=SimpleNamespace(job_rate_limiter=limiter))


@pytest.mark.skipif(not __version__.startswith(KNOWN_RELEASE), reason="other releases are left alone")
def test_snakemakes_default_limit_is_lifted():
    from snakemake.cli import get_argument_parser
    from snakemake.scheduling.job_scheduler import JobRateLimiter

    workflow = workflow_with(JobRateLimiter(get_argument_parser().parse_args([]).max_jobs_per_timespan))
    lift_default_rate_limit(workflow, __version__)
    assert workflow.scheduler.job_rate_limiter is None


@pytest.mark.parametrize(
    ("jobs", "local", "version"), [(5, True, "9.27.2"), (100, False, "9.27.2"), (100, True, "9.28.0")]
)
def test_a_users_limit_a_cluster_and_another_release_are_left_alone(jobs, local, version):
    limiter = SimpleNamespace(max_jobs=jobs, timespan=1)
    workflow = workflow_with(limiter, local)
    lift_default_rate_limit(workflow, version)
    assert workflow.scheduler.job_rate_limiter is limiter


@pytest.mark.parametrize("workflow", [SimpleNamespace(), workflow_with(None), workflow_with("renamed")])
def test_other_internals_are_no_error(workflow):
    before = repr(workflow)
    lift_default_rate_limit(workflow, "9.27.9")
    assert repr(workflow) == before

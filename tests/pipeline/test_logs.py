import subprocess
import sys

JOB = """
import warnings
from sigmoidnet.pipeline.logs import log_to

log_to("job.log")
for text in ("5 % are gaps", "flat", "5 % are gaps"):
    warnings.warn(text)
raise ValueError("the cause")
"""


def test_each_warning_is_logged_once_and_so_is_the_error(tmp_path):
    done = subprocess.run([sys.executable, "-c", JOB], cwd=tmp_path, capture_output=True, text=True)
    log = (tmp_path / "job.log").read_text("utf-8")
    assert log.splitlines()[:3] == ["WARNING: 5 % are gaps", "WARNING: flat", "ERROR: the cause"]
    assert (done.returncode, done.stderr) == (1, log)

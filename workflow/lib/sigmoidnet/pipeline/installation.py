"""Make the workflow run from where it is installed, or say before any job starts why it cannot."""

import os
import shlex
import sys
from pathlib import Path
from typing import Any

from snakemake.exceptions import WorkflowError
from snakemake.sourcecache import LocalSourceFile

from sigmoidnet.cli.reproduce import workflow_root

WILDCARD_MARKS = "{}"
# Snakemake's command for a cluster job passes through a shell with these unescaped.
SHELL_MARKS = "$`\"'\\"


def settle_in(workflow: Any) -> Path:
    """Return the folder that holds config/ and workflow/."""
    here = workflow.current_basedir
    if isinstance(here, LocalSourceFile):
        root = Path(os.path.abspath(here.get_path_or_uri(secret_free=True))).parent
    else:  # a module from a server, whose other files come from the installed package
        root = workflow_root()
    _refuse(root, WILDCARD_MARKS, "Snakemake would take it for a wildcard")
    if os.name == "posix" and shlex.quote(sys.executable) != sys.executable:
        _call_python_by_name(workflow)
    return root


def check_cluster_paths(workflow: Any, root: Path) -> None:
    """Call this once the executor is known."""
    if workflow.non_local_exec:
        for path in (root, Path.cwd(), Path(sys.prefix)):
            _refuse(path, SHELL_MARKS, "Snakemake cannot pass it to a cluster job")


def _call_python_by_name(workflow: Any) -> None:
    """Snakemake puts Python's path into each job's command unquoted. A bare name needs no quotes."""
    folder, name = os.path.split(sys.executable)
    _refuse(Path(folder), os.pathsep, "a job could not find Python there")
    os.environ["PATH"] = os.pathsep.join(dict.fromkeys([folder, *os.get_exec_path()]))
    workflow.register_envvars("PATH")
    sys.executable = name


def _refuse(path: Path, marks: str, reason: str) -> None:
    if mark := next((mark for mark in marks if mark in str(path)), None):
        raise WorkflowError(f"The path {path} has a {mark} in it, and {reason}. Use a folder without one.")

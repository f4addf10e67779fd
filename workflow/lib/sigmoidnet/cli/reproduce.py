"""How to call Snakemake on the workflow that came with the package."""

import os
from pathlib import Path

from sigmoidnet.io.atomic import check_writable

_PACKAGE = Path(__file__).resolve().parents[1]


def workflow_root() -> Path:
    """A wheel carries the workflow inside the package. An editable install uses its checkout."""
    places = (_PACKAGE / "_pipeline", _PACKAGE.parent.parent.parent)
    root = next((place for place in places if (place / "Snakefile").is_file()), None)
    if root is None:
        raise ValueError(f"The workflow is missing from {_PACKAGE}. Install sigmoidnet again.")
    return root


def avoid_read_only_home() -> None:
    """Snakemake stops with a traceback if it cannot write in the user's cache."""
    cache = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"), "snakemake")
    try:
        check_writable([cache / "trial"])
    except ValueError:
        os.environ["XDG_CACHE_HOME"] = os.path.abspath(".snakemake/cache")


def snakemake_arguments(arguments: list[str]) -> list[str]:
    root = workflow_root()
    snakefile, quick = f"--snakefile={root / 'Snakefile'}", str(root / "config/quick.yaml")
    if "--quick" not in arguments:
        return [snakefile, *arguments]
    # Snakemake heeds only the last --configfile, so quick.yaml goes first in each.
    result = ["--configfile", quick, snakefile]
    for argument in arguments:
        flag, _, value = argument.partition("=")
        if flag in ("--configfile", "--configfiles"):
            result += [flag, quick, value, snakefile] if value else [flag, quick]
        else:
            # Some flag must stay in the place of --quick, to end any list of values before it.
            result.append(snakefile if argument == "--quick" else argument)
    return result

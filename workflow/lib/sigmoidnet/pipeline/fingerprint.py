"""A hash of the library code behind a workflow step, since Snakemake watches only the script itself."""

from pathlib import Path

from sigmoidnet.runtime.sources import PACKAGE, content_hash, imports, with_imports

_DIGITS = 16  # enough to tell versions apart, and short enough to read in Snakemake's reasons for a rerun


def fingerprint(script: Path, estimator: str | None = None) -> str:
    """Hash the modules that the script imports, directly or not."""
    return content_hash(modules_used(script, estimator))[:_DIGITS]


def modules_used(script: Path, estimator: str | None = None) -> list[Path]:
    """The registry imports on demand, so a step that fits must name its estimator."""
    modules = list(imports(script))
    if estimator is not None:
        if not (home := PACKAGE / f"estimators/{estimator}.py").is_file():
            raise ValueError(f"There is no estimator named {estimator!r}. Check `methods` in the config.")
        modules.append(home)
    return with_imports(modules)

"""A hash of the library code behind a workflow step, since Snakemake watches only the script itself."""

import ast
import hashlib
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

from sigmoidnet import _HOMES

_PACKAGE = Path(__file__).parents[1]
_DIGITS = 16  # enough to tell versions apart, and short enough to read in Snakemake's reasons for a rerun


def fingerprint(script: Path, estimator: str | None = None) -> str:
    """Hash the modules that the script imports, directly or not, wherever the library is installed."""
    digest = hashlib.sha256()
    for path in modules_used(script, estimator):
        digest.update(path.relative_to(_PACKAGE).as_posix().encode() + b"\0" + path.read_bytes())
    return digest.hexdigest()[:_DIGITS]


def modules_used(script: Path, estimator: str | None = None) -> list[Path]:
    """The registry imports on demand, so a step that fits must name its estimator."""
    pending = list(_imports(script))
    if estimator is not None:
        if not (home := _PACKAGE / f"estimators/{estimator}.py").is_file():
            raise ValueError(f"There is no estimator named {estimator!r}. Check `methods` in the config.")
        pending.append(home)
    found: set[Path] = set()
    while pending:
        if (path := pending.pop()) not in found:
            found.add(path)
            pending += _imports(path)
    return sorted(found)


@cache
def _imports(path: Path) -> tuple[Path, ...]:
    if path == _PACKAGE / "__init__.py":  # its imports are for type checkers only
        return ()
    names: list[str] = []
    for node in ast.walk(ast.parse(path.read_bytes(), path)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            if node.level:
                raise ValueError(f"{path}, line {node.lineno}: write this import in full, from sigmoidnet.")
            exports = _HOMES if node.module == "sigmoidnet" else {}
            names.append(str(node.module))
            names += [f"{node.module}.{exports.get(alias.name, alias.name)}" for alias in node.names]
    return tuple(_files(names))


def _files(names: Iterable[str]) -> Iterator[Path]:
    for name in names:
        package, *parts = name.split(".")
        if package == "sigmoidnet":
            stem = _PACKAGE.joinpath(*parts)
            yield from filter(Path.is_file, [stem / "__init__.py", stem.with_suffix(".py")])

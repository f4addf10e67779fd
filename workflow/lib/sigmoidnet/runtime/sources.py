"""Which of the package's source files some code depends on, and a hash of their contents."""

import ast
import hashlib
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

from sigmoidnet import _HOMES

PACKAGE = Path(__file__).parents[1]


def with_imports(paths: Iterable[Path]) -> list[Path]:
    """These modules, and those of the package that they import, directly or not."""
    pending, found = list(paths), set()
    while pending:
        if (path := pending.pop()) not in found:
            found.add(path)
            pending += imports(path)
    return sorted(found)


def content_hash(modules: Iterable[Path]) -> str:
    """The same wherever the package is installed."""
    digest = hashlib.sha256()
    for path in modules:
        digest.update(path.relative_to(PACKAGE).as_posix().encode() + b"\0" + path.read_bytes())
    return digest.hexdigest()


@cache
def imports(path: Path) -> tuple[Path, ...]:
    if path == PACKAGE / "__init__.py":  # its imports are for type checkers only
        return ()
    names: list[str] = []
    for node in _statements(ast.parse(path.read_bytes(), path)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            if node.level:
                raise ValueError(f"{path}, line {node.lineno}: write this import in full, from sigmoidnet.")
            exports = _HOMES if node.module == "sigmoidnet" else {}
            names.append(str(node.module))
            names += [f"{node.module}.{exports.get(alias.name, alias.name)}" for alias in node.names]
    return tuple(_files(names))


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    """Expressions are most of a tree, and hold no import."""
    for child in ast.iter_child_nodes(node):
        if not isinstance(child, ast.expr):
            yield child
            yield from _statements(child)


def _files(names: Iterable[str]) -> Iterator[Path]:
    for name in names:
        package, *parts = name.split(".")
        if package == "sigmoidnet":
            stem = PACKAGE.joinpath(*parts)
            yield from filter(Path.is_file, [stem / "__init__.py", stem.with_suffix(".py")])

import ast
from pathlib import Path

import pytest

import sigmoidnet

PACKAGE = Path(sigmoidnet.__file__).parent
# As in docs/contributing.md. Every folder may also import itself, runtime/ and the modules at the root.
LIBRARY = {"runtime", "io", "models", "solvers", "estimators"}
MAY_IMPORT = {
    "runtime": set(),
    "io": set(),
    "models": {"io"},
    "solvers": set(),
    "estimators": {"models", "solvers"},
    "report": LIBRARY,
    "cli": LIBRARY | {"report"},
    "datasets": {"io"},
    "experiments": LIBRARY,
    "paper": LIBRARY | {"datasets", "experiments"},
    "benchmark": LIBRARY | {"datasets", "experiments"},
    "pipeline": LIBRARY | {"datasets", "experiments", "paper", "benchmark", "cli"},
}
FOLDERS = {path.parent.name for path in PACKAGE.glob("*/__init__.py")}


def imported(paths):
    for path in paths:
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield from (f"{node.module}.{alias.name}" for alias in node.names)


def folders_used(paths):
    return FOLDERS & {name.split(".")[1] for name in imported(paths) if name.startswith("sigmoidnet.")}


def test_every_folder_has_its_place():
    assert set(MAY_IMPORT) == FOLDERS


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_imports_point_one_way(folder):
    assert folders_used((PACKAGE / folder).rglob("*.py")) - {folder, "runtime"} <= MAY_IMPORT[folder]


def test_the_root_is_small_and_imports_no_folder():
    assert len(list(PACKAGE.glob("*.py"))) <= 6
    assert folders_used(PACKAGE.glob("[!_]*.py")) == set()


def test_the_library_needs_no_plotting_or_workflow_code():
    paths = [*PACKAGE.glob("*.py"), *(path for name in LIBRARY for path in (PACKAGE / name).rglob("*.py"))]
    packages = {name.partition(".")[0] for name in imported(paths)}
    assert "numpy" in packages
    assert packages.isdisjoint({"matplotlib", "snakemake", "tigramite"})

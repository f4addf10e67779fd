"""How the solvers' inner loops are compiled."""

from contextlib import suppress
from pathlib import Path
from typing import Any

import numba


def _drop_stale_builds(folder: Path) -> None:
    """Numba checks only a kernel's own file, and so misses an edit to a kernel that it calls."""
    edited = max(source.stat().st_mtime for source in folder.glob("*.py"))
    for index in folder.glob("__pycache__/*.nbi"):
        with suppress(OSError):
            if index.stat().st_mtime < edited:
                index.unlink()


_drop_stale_builds(Path(__file__).parent)
_drop_stale_builds(Path(__file__).parent / "sigmoidnet")

# Sums may be reordered, so that they vectorise; infinities and NaN keep their meaning.
_OPTIONS: dict[str, Any] = {
    "cache": True,
    "nogil": True,
    "no_cfunc_wrapper": True,
    "error_model": "numpy",
    "fastmath": {"reassoc", "contract", "nsz"},
}
kernel = numba.njit(**_OPTIONS)
# For short kernels that allocate nothing: counting references to their arrays would cost more than their work.
_BARE_OPTIONS: dict[str, Any] = {**_OPTIONS, "_nrt": False}
bare_kernel = numba.njit(**_BARE_OPTIONS)

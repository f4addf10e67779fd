"""Named arrays that one job hands to another."""

import io
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from sigmoidnet.io.atomic import write_whole


def write_arrays(arrays: Mapping[str, Any], path: str | Path) -> None:
    """As an .npz file with no pickle, whole or not at all."""
    buffer = io.BytesIO()
    np.savez(buffer, allow_pickle=False, **arrays)
    write_whole({Path(path): buffer.getvalue()})

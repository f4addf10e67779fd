"""Keep Numba's builds between runs.

Numba's own cache looks only at a kernel's own file, and so goes on calling the old code of a kernel in another.
It numbers its files through an index, which jobs on different processors overwrite for each other, and it fails
where it cannot write. Here a build is one file, named for everything that went into it.
"""

import hashlib
import os
import pickle
import sys
import tempfile
import uuid
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

from sigmoidnet.runtime.sources import content_hash, with_imports

_TOOLS = sys.implementation.cache_tag, numba.__version__, llvmlite.__version__, np.__version__
_CHECKSUM_SIZE = hashlib.sha256().digest_size


def compiled(**options: Any) -> Callable[[Callable[..., Any]], Any]:
    """As ``numba.njit(cache=True, **options)``."""

    def decorate(function: Callable[..., Any]) -> Any:
        dispatcher: Any = numba.njit(**options)(function)
        dispatcher._cache = Builds(function)
        return dispatcher

    return decorate


class Builds(NullCache):
    """One kernel's builds. Numba calls the two public methods."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.source, self.name = Path(sys.modules[function.__module__].__file__ or ""), function.__qualname__
        # Now, since an upgrade may replace the files while this process runs the code that it has imported.
        self.code = _code_hash(self.source)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        name = self._file_name(sig, target_context.codegen())
        for folder in _folders(self.source):
            try:
                content = (folder / name).read_bytes()
            except OSError:
                continue
            checksum, build = content[:_CHECKSUM_SIZE], content[_CHECKSUM_SIZE:]
            if checksum == hashlib.sha256(build).digest():
                # A finished build needs Numba's allocator, but not its compiler, which is slow to import.
                rtsys.initialize(target_context)
                return CompileResult._rebuild(target_context, *pickle.loads(build))
        return None

    def save_overload(self, sig: Any, cres: Any) -> None:
        if cres.library.has_dynamic_globals:  # addresses in this process
            return
        name, build = self._file_name(sig, cres.codegen), dumps(cres._reduce())
        for folder in _folders(self.source, to_save=True):
            draft = folder / f"{name}.{uuid.uuid4().hex}"
            with suppress(OSError):
                try:
                    folder.mkdir(parents=True, exist_ok=True)
                    draft.write_bytes(hashlib.sha256(build).digest() + build)
                    draft.replace(folder / name)
                    return
                finally:
                    draft.unlink(missing_ok=True)

    def _file_name(self, signature: Any, codegen: Any) -> str:
        recipe = self.code, _TOOLS, codegen.magic_tuple(), str(signature)  # the tuple describes the processor
        return (
            f"{self.source.stem}.{self.name}.{hashlib.sha256(repr(recipe).encode()).hexdigest()[:32]}.build"
        )


@cache
def _code_hash(source: Path) -> str:
    return content_hash(with_imports([source]))


def _folders(source: Path, *, to_save: bool = False) -> Iterator[Path]:
    """A build is looked for in each of these, and saved in the first that takes it, if any does."""
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen, "sigmoidnet")
    else:
        yield source.parent / "__pycache__"
        home = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))
        if home.is_absolute():  # a container's user may have no home
            yield home / "sigmoidnet"
    with suppress(OSError, AttributeError):  # Windows has no getuid
        spare = Path(tempfile.gettempdir(), f"sigmoidnet-{os.getuid()}")
        if to_save:
            spare.mkdir(mode=0o700, exist_ok=True)
        status = spare.lstat()
        if status.st_uid == os.getuid() and not status.st_mode & 0o022:  # a build is code, so no one else's
            yield spare

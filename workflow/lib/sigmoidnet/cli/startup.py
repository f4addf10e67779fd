"""Most of a small fit's time goes on imports. These measures are for a process that runs the command alone."""

import atexit
import gc
import sys
from importlib import import_module
from types import ModuleType
from typing import Any

OBJECTS_BETWEEN_COLLECTIONS = 500_000


def hasten() -> None:
    # Python's collector would go over the libraries' objects again and again, and once more at exit.
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
    # scikit-learn imports this for a function that no fit calls, and it takes as long as pandas.
    sys.modules.setdefault("scipy.stats", _Deferred("scipy.stats"))


class _Deferred(ModuleType):
    """Stands in for a module until something in it is used. importlib's LazyLoader wakes at a mere `import`."""

    def __getattr__(self, name: str) -> Any:
        if name == "__file__":  # `inspect` asks every loaded module for it
            raise AttributeError(name)
        if sys.modules.get(self.__name__) is self:
            del sys.modules[self.__name__]
        return getattr(import_module(self.__name__), name)

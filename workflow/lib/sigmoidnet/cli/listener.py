"""How a task tells its caller what is happening."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from sigmoidnet.cli.options import in_terms_of_flags

# Meant for programmers, and no caveat about the data.
_TECHNICAL = (DeprecationWarning, PendingDeprecationWarning, FutureWarning, ImportWarning, ResourceWarning)


class Listener:
    """Keeps what it is told. A subclass also shows it."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self.warnings: list[str] = []

    def begin(self, stage: str) -> None:
        pass

    def say(self, line: str) -> None:
        self.lines.append(line)

    def warn(self, message: str) -> None:
        self.warnings.append(message)

    def wrote(self, paths: Iterable[Path]) -> None:
        for line in ["Wrote", *(f"  {path}" for path in paths)]:
            self.say(line)

    @contextmanager
    def catching_warnings(self) -> Iterator[None]:
        """Pass on each new warning when the block has succeeded. A failure gets one message, its own."""
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            yield
        texts = [str(entry.message) for entry in caught if not issubclass(entry.category, _TECHNICAL)]
        for text in dict.fromkeys(map(in_terms_of_flags, texts)):
            if text not in self.warnings:
                self.warn(text)

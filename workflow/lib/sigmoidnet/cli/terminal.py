"""How a task talks to its caller, and a terminal that survives a narrow encoding, a closed pipe and Ctrl-C."""

import codecs
import io
import os
import re
import signal
import sys
import threading
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Any, Self, TextIO

from sigmoidnet.cli.options import in_terms_of_flags

_PLAIN = str.maketrans({"→": "->", "×": "x", "…": "...", "−": "-", "–": "-", "≥": ">=", "≤": "<=", "±": "+-"})
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f]")
# Meant for programmers, and no caveat about the data.
_TECHNICAL = (DeprecationWarning, PendingDeprecationWarning, FutureWarning, ImportWarning, ResourceWarning)


def show(text: str, stream: TextIO | None) -> None:
    """Control characters in a node's name are shown, and not obeyed."""
    _write(_CONTROL.sub(lambda match: f"\\x{ord(match[0]):02x}", text) + "\n", stream)


@contextmanager
def forgiving_streams() -> Iterator[None]:
    codecs.register_error("sigmoidnet", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="sigmoidnet")
    try:
        yield
    finally:
        for stream in (sys.stdout, sys.stderr):
            _write("", stream)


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
    def stage(self, name: str) -> Iterator[list[str]]:
        """Pass on each new warning when the stage has succeeded. A failure gets one message, its own.

        Warnings that the caller puts in the yielded list are left for the caller to tell.
        """
        self.begin(name)
        withheld: list[str] = []
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            yield withheld
        texts = [str(entry.message) for entry in caught if not issubclass(entry.category, _TECHNICAL)]
        for text in dict.fromkeys(map(in_terms_of_flags, (text for text in texts if text not in withheld))):
            if text not in self.warnings:
                self.warn(text)


class Terminal(Listener):
    """Results go to standard output. Warnings go to standard error, with a progress bar if it is a terminal."""

    def __init__(self, n_stages: int) -> None:
        super().__init__()
        self._n_stages, self._begun = n_stages, 0
        self._bar: Any = None
        self._finished = threading.Event()

    def __enter__(self) -> Self:
        if sys.stderr and sys.stderr.isatty():
            from tqdm import tqdm

            shape = "{n}/{total} |{bar:12}| {elapsed} {desc}"
            self._bar = tqdm(desc="Starting", total=self._n_stages, bar_format=shape, leave=False)
            self._clock = threading.Thread(target=self._tick, daemon=True)
            self._clock.start()
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            self._finished.set()
            self._clock.join()
            self._bar.close()

    def begin(self, stage: str) -> None:
        if self._bar is not None:
            self._bar.n = self._begun
            self._bar.set_description_str(stage)
        self._begun += 1

    def say(self, line: str) -> None:
        super().say(line)
        self._show(line, sys.stdout)

    def warn(self, message: str) -> None:
        super().warn(message)
        self._show(f"Warning: {message}", sys.stderr)

    def _show(self, text: str, stream: TextIO) -> None:
        with nullcontext() if self._bar is None else self._bar.external_write_mode():
            show(text, stream)

    def _tick(self) -> None:
        """A stage can take minutes, and a running clock shows that it is alive."""
        while not self._finished.wait(1):
            self._bar.refresh()


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    text = error.object[error.start : error.end].translate(_PLAIN)
    return text.encode("ascii", "backslashreplace").decode(), error.end


def _write(text: str, stream: TextIO | None) -> None:
    if stream is None:
        return
    try:
        stream.write(text)
        stream.flush()
    except OSError:  # nobody reads any more, as after `| head`, but the files are still wanted
        with suppress(OSError), open(os.devnull, "w") as void:
            os.dup2(void.fileno(), stream.fileno())


class Interrupts:
    """Ctrl-C and SIGTERM, both as an exception that lets unfinished files be removed."""

    signal = 0  # the one that arrived, if any

    def __enter__(self) -> Self:
        self._handlers, self._hook = {}, sys.unraisablehook
        if threading.current_thread() is threading.main_thread():
            for number in (signal.SIGINT, signal.SIGTERM):
                if signal.getsignal(number) not in (signal.SIG_IGN, None):
                    self._handlers[number] = signal.signal(number, self._interrupt)
        sys.unraisablehook = self._on_swallowed
        return self

    def __exit__(self, *_: object) -> None:
        sys.unraisablehook = self._hook
        for number, handler in self._handlers.items():
            signal.signal(number, handler)

    def report(self) -> int:
        """Say so, and return the status that a shell gives for the signal."""
        show("sigmoidnet: interrupted. No file is half written.", sys.stderr)
        return 128 + self.signal

    def _interrupt(self, number: int, _: object) -> None:
        if not self.signal:  # a second one must not break off the cleaning up
            self.signal = number
            raise KeyboardInterrupt

    def _on_swallowed(self, event: Any) -> None:
        """Python drops an exception raised in a callback from C, and Numba's compiler makes many of those."""
        if self.signal and issubclass(event.exc_type, KeyboardInterrupt):
            os._exit(self.report())
        self._hook(event)

"""Output that survives any terminal: a narrow encoding, a closed pipe, or none at all."""

import codecs
import io
import os
import re
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from typing import Any, Self, TextIO

from sigmoidnet.cli.listener import Listener

_PLAIN = str.maketrans({"→": "->", "×": "x", "…": "...", "−": "-", "–": "-", "≥": ">=", "≤": "<=", "±": "+-"})
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f]")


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

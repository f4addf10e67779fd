"""An entry of the config's `datasets`: what it reads, what its fit depends on, and how its jobs fail."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from os.path import expanduser

from sigmoidnet.cli.options import FILE_OPTIONS, Options, in_terms_of_flags
from sigmoidnet.pipeline.config import Config, refusing

BAD_INPUT = 2  # the exit status of `sigmoidnet fit` for the same mistake


class OwnData:
    def __init__(self, name: str, entry: Config) -> None:
        self.options = dict(sorted(entry.items()))  # what is left in it are the flags of `sigmoidnet fit`
        files = self.options.pop("files")
        self.files = [expanduser(file) for file in ([files] if isinstance(files, str) else files)]
        self.threads, self.jobs = self.options.pop("threads", 1), self.options.pop("jobs", 1)
        self.parts = range(1, self.jobs + 1) if self.jobs > 1 else range(0)
        for key in FILE_OPTIONS:
            if isinstance(self.options.get(key), str):
                self.options[key] = expanduser(self.options[key])
        options = Options(**self.options)
        with refusing(f"datasets.{name}: "):
            options.check(lambda key: f"`{key}`")
            if self.parts and options.method != "auto":
                advice = "Leave out `jobs`, or set `method` to auto."
                raise ValueError(f"The method {options.method} cannot be split. {advice}")
        self.lists, self.estimator = options.lists, options.estimator


class WrongPart(Exception):
    """Not a ValueError, which the held-out check would take for data that are too few."""


@contextmanager
def reporting_bad_input(name: str) -> Iterator[None]:
    try:
        yield
    except (ValueError, WrongPart) as error:
        logging.error("datasets.%s: %s", name, in_terms_of_flags(str(error)))
        raise SystemExit(BAD_INPUT) from None

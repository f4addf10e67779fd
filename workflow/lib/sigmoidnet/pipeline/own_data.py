"""An entry of the config's `datasets`: what it reads, what its fit depends on, and how its jobs fail."""

import hashlib
import logging
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields
from glob import glob
from os.path import expanduser
from pathlib import Path
from typing import Any, NamedTuple

from sigmoidnet.cli.options import FILE_OPTIONS, Layout, Options, in_terms_of_flags
from sigmoidnet.io.bids import SCAN_ENDINGS, sidecars
from sigmoidnet.pipeline.config import Config, refusing

BAD_INPUT = 2  # the exit status of `sigmoidnet fit` for the same mistake


class OwnData:
    def __init__(self, name: str, entry: Config) -> None:
        self.options = dict(sorted(entry.items()))  # what is left in it are the flags of `sigmoidnet fit`
        with refusing(f"datasets.{name}: "):
            self.files = _paths(self.options.pop("files"))
            if "confounds" in self.options:
                self.options["confounds"] = _paths(self.options["confounds"])
        self.threads, self.jobs = self.options.pop("threads", 1), self.options.pop("jobs", 1)
        for key in FILE_OPTIONS:
            if isinstance(self.options.get(key), str):
                self.options[key] = expanduser(self.options[key])
        options = Options(**self.options)
        with refusing(f"datasets.{name}: "):
            options.check(lambda key: f"`{key}`")
            if self.jobs > 1 and options.method != "auto":
                advice = "Leave out `jobs`, or set `method` to auto."
                raise ValueError(f"The method {options.method} cannot be split. {advice}")
            scans = all(file.lower().endswith(SCAN_ENDINGS) for file in self.files)
            self.is_study = options.method == "auto" and (scans if options.bold is None else options.bold)
            self.subjects = _subjects(self.files, options) if self.is_study and not options.samples else {}
        self.lists, self.estimator = options.lists + _sidecars(self.files), options.estimator
        self.parts = range(1, self.jobs + 1) if self.jobs > 1 and not self.is_study else range(0)


def _paths(given: str | list[str]) -> list[str]:
    """A name with a * stands for its matches, in order."""
    paths = []
    for name in map(expanduser, [given] if isinstance(given, str) else given):
        if "*" not in name or os.path.exists(name):
            paths.append(name)
        elif found := sorted(glob(name)):
            paths += found
        else:
            raise ValueError(f"No file matches {name}.")
    return paths


def _sidecars(files: list[str]) -> list[str]:
    return list(dict.fromkeys(str(path) for file in files for path in sidecars(Path(file))))


class SubjectFile(NamedTuple):
    """It holds only what reading this file depends on, so that no other subject or setting makes it stale."""

    file: str
    options: Config
    lists: list[str]


def _subjects(files: list[str], options: Options) -> dict[str, SubjectFile]:
    if options.confounds and len(options.confounds) != len(files):
        raise ValueError("`confounds` needs one table for each of `files`, in the same order.")
    names = [*(field.name for field in fields(Layout)), "inputs", "bold"]
    shared = {name: getattr(options, name) for name in names if getattr(options, name) is not None}
    subjects = {}
    for position, file in enumerate(files):
        # Files in different folders may share a name.
        digest = hashlib.sha256(os.fsencode(os.path.normpath(file))).hexdigest()[:8]
        if (key := f"{re.sub('[^A-Za-z0-9_-]', '_', os.path.basename(file))[:60]}-{digest}") in subjects:
            raise ValueError(f"{file} is given twice, which would count its data twice. Name it once.")
        own: dict[str, Any] = shared | (
            {"confounds": [options.confounds[position]]} if options.confounds else {}
        )
        subjects[key] = SubjectFile(file, own, Options(**own).lists + _sidecars([file]))
    return subjects


class WrongPart(Exception):
    """Not a ValueError, which the held-out check would take for data that are too few."""


@contextmanager
def reporting_bad_input(name: str) -> Iterator[None]:
    try:
        yield
    except (ValueError, WrongPart) as error:
        logging.error("datasets.%s: %s", name, in_terms_of_flags(str(error)))
        raise SystemExit(BAD_INPUT) from None

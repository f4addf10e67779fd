"""How a workflow job on a user's data set fails."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from sigmoidnet.cli.options import in_terms_of_flags

BAD_INPUT = 2  # the exit status of `sigmoidnet fit` for the same mistake


class WrongPart(Exception):
    """Not a ValueError, which the held-out check would take for data that are too few."""


@contextmanager
def reporting_bad_input(name: str) -> Iterator[None]:
    try:
        yield
    except (ValueError, WrongPart) as error:
        logging.error("datasets.%s: %s", name, in_terms_of_flags(str(error)))
        raise SystemExit(BAD_INPUT) from None

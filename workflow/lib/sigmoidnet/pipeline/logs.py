"""A workflow job's log."""

import logging
import sys
import warnings
from functools import cache


def log_to(path: str) -> None:
    """Keep warnings and errors in a file, and still show them on the terminal."""
    handlers: list[logging.Handler] = [logging.FileHandler(path, "w", "utf-8"), logging.StreamHandler()]
    logging.basicConfig(format="%(levelname)s: %(message)s", handlers=handlers, force=True)
    warn_once = cache(logging.warning)  # a job's fifty replicates would each give the same caveat
    warnings.showwarning = lambda message, *_, **__: warn_once(str(message))
    sys.excepthook = lambda kind, error, trace: logging.error(error, exc_info=(kind, error, trace))

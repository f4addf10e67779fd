"""The largest input that is read. Each limit is checked before the memory is spent."""

from sigmoidnet.io.reading.messages import Refusal

LIMITS = {
    "bytes": 2_000_000_000,  # of one file, once decompressed
    "cells": 100_000_000,
    "rows": 5_000_000,
    "columns": 1_000_000,
    "characters in one line": 50_000_000,
}


def check_size(source: str, what: str, amount: int) -> None:
    if amount > LIMITS[what]:
        raise Refusal(
            f"{source} is too large: it holds more than the limit of {LIMITS[what]:,} {what}. "
            "Save only the nodes and time points that you need."
        )

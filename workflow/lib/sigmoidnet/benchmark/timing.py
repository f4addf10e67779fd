"""The CPU time of a fit, without what a process pays only once."""

import time
from collections.abc import Callable
from typing import TypeVar

import numpy as np
from numba.core.event import install_recorder

Result = TypeVar("Result")
PRACTICE_SHAPE = 60, 4  # time points and nodes: a fit takes no time to speak of
OWN_WEIGHT, LINK_WEIGHT = 0.4, 0.8  # a stable chain whose links stand out from the noise


def practice_run() -> np.ndarray:
    """A small series with a chain of links. Fitting it first takes care of late imports and most compiling."""
    run = np.random.default_rng(0).standard_normal(PRACTICE_SHAPE)
    for t in range(1, len(run)):
        run[t] += OWN_WEIGHT * run[t - 1] + LINK_WEIGHT * np.append(0, run[t - 1, :-1])
    return run


def timed(fit: Callable[[], Result]) -> tuple[Result, float]:
    """A fit during which Numba compiled or loaded a kernel is only a warm-up, and is done again."""
    for _ in range(2):
        with install_recorder("numba:compiler_lock") as compiler:
            start = time.process_time()
            result = fit()
            seconds = time.process_time() - start
        if not compiler.buffer:
            break
    return result, seconds

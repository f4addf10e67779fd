"""Weigh the evidence for the held-out refit while the fit itself runs, since each one's sampler is serial."""

import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

import numpy as np
from sklearn.base import clone

from sigmoidnet.estimators.held_out import Fitter, can_hold_out, fit_here
from sigmoidnet.estimators.sigmoidnet import SigmoidNet
from sigmoidnet.estimators.stages import Search
from sigmoidnet.runtime.limits import memory_limit
from sigmoidnet.runtime.threads import in_background, own_threads, thread_count
from sigmoidnet.series import Series

FEWEST_NODES = 500
NODE_BYTES, VALUE_BYTES = 60e3, 400  # about twice what two fits take together


@contextmanager
def refitting_ahead(estimator: Any, series: Series) -> Iterator[Fitter]:
    """Yield the fitter for `check_forecasts`. It gives what `fit_here` would, but has most of that ready."""
    with ExitStack() as stack:
        fitter: Fitter = fit_here
        if _pays(estimator, series):
            stack.enter_context(own_threads())
            # A refit that fails here will fail again in the check, which knows what to do then.
            with suppress(ValueError), warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
                fitter = _start(Search.of(clone(estimator), series.hold_out()[0]), stack)
        yield fitter


def _pays(estimator: Any, series: Series) -> bool:
    n_nodes = len(series.nodes)
    return (
        type(estimator) is SigmoidNet
        and not estimator.bold
        and n_nodes >= FEWEST_NODES
        and can_hold_out(series)
        and thread_count() > 1
        and n_nodes * (NODE_BYTES + VALUE_BYTES * series.n_transitions) < memory_limit()[0]
    )


def _start(search: Search, stack: ExitStack) -> Fitter:
    evidence = stack.enter_context(in_background(lambda: search.weigh(search.screen(search.blocks))))

    def fitter(refit: SigmoidNet, early: Series) -> SigmoidNet:
        """The refit may ask for another number of edges, which changes only the last step."""
        if (refit.n_edges or 0) > search.n_rows:
            return refit.fit(early)
        search.estimator = refit
        search.n_edges = None if refit.n_edges is None else search.links.check_edge_count(refit.n_edges)
        return search.finish(evidence.result())

    return fitter

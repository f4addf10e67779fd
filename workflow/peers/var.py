"""A plain vector autoregression of order 1. A link ranks by the size of its t statistic."""

from collections.abc import Sequence

import numpy as np
from sklearn.preprocessing import scale


def score_links(runs: Sequence[np.ndarray]) -> np.ndarray:
    """Least squares with an intercept. Where that has no unique fit or no residual, a ridge stands in."""
    before = scale(np.concatenate([run[:-1] for run in runs]))
    after = scale(np.concatenate([run[1:] for run in runs]))
    n_steps, n_nodes = before.shape
    gram, freedom, penalty = before.T @ before, n_steps - 1 - n_nodes, 0
    if freedom < 1 or np.linalg.matrix_rank(gram, hermitian=True) < n_nodes:
        # The prior under which all sources together explain as much variance as the noise does.
        freedom, penalty = max(n_steps - 1, 1), n_nodes
    inverse = np.linalg.inv(gram + penalty * np.eye(n_nodes))
    weights = inverse @ before.T @ after
    squares = ((after - before @ weights) ** 2).sum(axis=0) + penalty * (weights**2).sum(axis=0)
    variance = np.maximum(squares / freedom, np.finfo(float).eps)  # a flat target has none
    return abs(weights.T) / np.sqrt(np.outer(variance, np.diag(inverse)))

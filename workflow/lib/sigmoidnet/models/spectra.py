"""Eigenvalues and solves for sparse matrices, with no large dense array."""

from collections.abc import Callable
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import ArpackError, eigs, eigsh, lgmres

from sigmoidnet.arrays import Floats

MAX_DENSE_NODES = 1000
MAX_RESTARTS = 1000
Spectrum = Callable[[Any], ArrayLike]


def eigenvalues(matrix: sparse.csr_array, which: Literal["LR", "LM"] = "LR") -> NDArray[np.complex128]:
    """Largest real part first. A giant block gives only six: the rightmost, or with "LM" the largest."""

    def outermost(block: sparse.csr_array) -> ArrayLike:
        start = np.ones(block.shape[0])
        try:
            return eigs(block, which=which, v0=start, ncv=60, tol=1e-6, maxiter=MAX_RESTARTS)[0]
        except ArpackError:
            return [np.nan]

    return np.sort_complex(_by_block(matrix, np.linalg.eigvals, outermost))[::-1]


def largest_real_part(matrix: sparse.csr_array) -> float:
    """Of the eigenvalues. NaN if the sparse solver does not converge."""
    return float(eigenvalues(matrix).real.max())


def largest_symmetric_eigenvalue(matrix: sparse.csr_array) -> float:
    def largest(block: sparse.csr_array) -> ArrayLike:
        start = np.random.default_rng(0).standard_normal(block.shape[0])
        try:
            return eigsh(block, 1, which="LA", v0=start, ncv=40, tol=1e-10, maxiter=MAX_RESTARTS)[0]
        except ArpackError:
            return abs(block).sum(axis=1)  # Gershgorin's upper bound

    return float(_by_block(matrix, np.linalg.eigvalsh, largest).max())


def perron_root(matrix: sparse.csr_array) -> float:
    """The spectral radius of a non-negative matrix; for a giant block, an upper bound that closes in on it."""

    def bounds(block: sparse.csr_array) -> ArrayLike:
        x = np.ones(block.shape[0])
        for _ in range(2000):  # Collatz–Wielandt: the root lies between the least and greatest ratio
            ratios = block @ x / x
            if ratios.max() <= ratios.min() * (1 + 1e-10):
                break
            x *= np.sqrt(ratios / ratios.max())
            x /= x.max()
        return ratios

    return float(np.abs(_by_block(matrix, np.linalg.eigvals, bounds)).max())


def balanced(matrix: sparse.csr_array) -> sparse.csr_array:
    """A similar matrix from which the nodes' units are gone. LAPACK does this itself, ARPACK does not."""
    if matrix.shape[0] <= MAX_DENSE_NODES:
        return matrix
    _, labels = connected_components(matrix, connection="strong")
    entries = matrix.tocoo()
    inside = labels[entries.row] == labels[entries.col]
    rows, columns, values = entries.row[inside], entries.col[inside], entries.data[inside]
    for _ in range(100):
        sizes = np.abs(values) * (rows != columns)
        into, out = (np.bincount(index, sizes, len(labels)) + 1e-300 for index in (rows, columns))
        factor = (into / out) ** 0.25
        values = values * (factor[columns] / factor[rows])
    return sparse.csr_array((values, (rows, columns)), shape=matrix.shape)


def solve(matrix: sparse.csr_array, target: Floats) -> Floats:
    """NaN if no solution is found."""
    if len(target) > MAX_DENSE_NODES:
        solution, failed = lgmres(matrix, target, rtol=1e-10, maxiter=200)
        return np.full_like(target, np.nan) if failed else np.asarray(solution)
    try:
        return np.asarray(np.linalg.solve(matrix.toarray(), target), dtype=float)
    except np.linalg.LinAlgError:
        return np.full_like(target, np.nan)


def _by_block(matrix: sparse.csr_array, small: Spectrum, giant: Spectrum) -> NDArray[Any]:
    """Gather the spectra of the strongly connected blocks. A node in no loop is its own eigenvalue."""
    _, labels = connected_components(matrix, connection="strong")
    sizes = np.bincount(labels)
    found = [matrix.diagonal()[sizes[labels] == 1]]
    for label in np.flatnonzero(sizes > 1):
        block = matrix[labels == label][:, labels == label]
        found.append(small(block.toarray()) if sizes[label] <= MAX_DENSE_NODES else giant(block))
    return np.concatenate(found)

"""One network for any number of subjects, by random effects. A slight bias never adds up to a link."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logit, logsumexp, softmax

from sigmoidnet.arrays import Flags, Floats, Indices
from sigmoidnet.links import Links
from sigmoidnet.solvers.bold.skew import direction, log_normal
from sigmoidnet.solvers.bold.subject import Subject

STRENGTHS = np.geomspace(0.08, 0.6, 10)  # a typical link's partial correlation
DENSITIES = np.geomspace(0.002, 0.5, 16)
UNEVENNESS = 0.35  # links differ by this share of the typical strength
INHIBITING = 0.05  # the share of links that are negative
# An unlinked pair keeps some partial correlation: through a noisy relay, a shared target or a hidden cause.
LEAK = 0.4  # as a share of the product of two links that join the pair
BACKGROUND = 0.12  # as a share of the typical strength
ROUNDS = 3  # links and leaks depend on each other
CERTAIN_ODDS = 1e12


class Mean:
    """Over the subjects that have each pair. It keeps sums, so memory does not grow with their number."""

    def __init__(self, n_regions: int) -> None:
        self.count, self.total, self.squares, self.noise = np.zeros((4, n_regions, n_regions))

    def add(self, regions: Indices, values: Floats, variance: Floats) -> None:
        cells = np.ix_(regions, regions)
        self.count[cells] += 1
        self.total[cells] += values
        self.squares[cells] += values.astype(float) ** 2
        self.noise[cells] += variance

    @property
    def value(self) -> Floats:
        return self.total / np.maximum(self.count, 1)

    @property
    def variance(self) -> Floats:
        """From the subjects' own noise, or from their disagreement if that is larger."""
        count = np.maximum(self.count, 1)
        between = (self.squares - self.total**2 / count) / np.maximum(count - 1, 1)
        return np.maximum(self.noise / count, between) / count + 1e-12


@dataclass(frozen=True, eq=False)
class Group:
    """Each array is target × source."""

    partial: Floats  # the mean partial correlation
    measured: Flags  # some subject has both regions
    copies: Flags  # in some subject
    log_factor: Floats  # for a link, either way
    density: float  # the prior probability of one
    linked: Floats  # and its probability given the data
    forward: Floats  # the probability that it runs only this way
    both: Floats  # and both ways

    @classmethod
    def of(cls, subjects: Iterable[tuple[Indices, Subject]], n_regions: int) -> "Group":
        """Each subject comes with the positions of its regions."""
        partial, bounded, contrast = (Mean(n_regions) for _ in range(3))
        copies = np.zeros((n_regions, n_regions), bool)
        for regions, subject in subjects:
            partial.add(regions, subject.partial, subject.partial_variance)
            # No one subject may have a larger say than a strong link gives.
            bounded.add(
                regions, subject.partial.clip(-STRENGTHS[-1], STRENGTHS[-1]), subject.partial_variance
            )
            contrast.add(regions, subject.contrast, subject.contrast_variance)
            copies[np.ix_(regions, regions)] |= subject.copies > 0
        measured = (partial.count > 0) & ~np.eye(n_regions, dtype=bool)
        log_factor, density, linked = _weigh_links(bounded.value, bounded.variance, np.triu(measured))
        z = contrast.value / np.sqrt(contrast.variance)
        forward, both = direction(z, linked, int(partial.count.max()))
        return cls(np.tanh(partial.value), measured, copies, log_factor, density, linked, forward, both)

    def edges(self, links: Links) -> tuple[Floats, Floats]:
        """Given what is known beforehand: each edge's log odds, and the probability of a link either way."""
        given, usual = links.prior_odds.toarray(), self.density / (1 - self.density) / 2
        favour = (
            np.where(given > 0, given / usual, 1) * links.allowed() + CERTAIN_ODDS * links.required()
        ) * self.measured
        forward, both = (
            self.log_factor + np.log(2 * usual * chance + 1e-300)
            for chance in (self.forward * favour, self.both * favour * favour.T)
        )
        present = np.logaddexp(forward, both)
        return present - np.logaddexp(0, forward.T), expit(np.logaddexp(present, forward.T))


def _weigh_links(mean: Floats, variance: Floats, pairs: Flags) -> tuple[Floats, float, Floats]:
    """Each pair's log Bayes factor, the density, and each link's probability, averaged over the two grids."""
    log_factor, linked = np.zeros((2, *mean.shape))
    linked[pairs | pairs.T] = (mean**2 > 4 * variance)[pairs | pairs.T]
    value, noise, typical = mean[pairs], variance[pairs], STRENGTHS[:, None]
    spread = noise + (UNEVENNESS * typical) ** 2
    link = np.logaddexp(
        np.log1p(-INHIBITING) + log_normal(value - typical, spread),
        np.log(INHIBITING) + log_normal(value + typical, spread),
    )
    for _ in range(ROUNDS):
        strength = np.abs(mean) * linked
        leak = LEAK * (strength @ strength)[pairs]
        null = log_normal(value, noise + leak**2 + (BACKGROUND * typical) ** 2)
        fits = [np.logaddexp(link + np.log(d), null + np.log1p(-d)).sum(axis=1) for d in DENSITIES]
        weights = softmax(np.array(fits) + np.log(DENSITIES)[:, None] / 2)
        density, by_strength = (
            float(weights.sum(axis=1) @ DENSITIES),
            np.log(weights.sum(axis=0) + 1e-300)[:, None],
        )
        log_factor[pairs] = logsumexp(link + by_strength, axis=0) - logsumexp(null + by_strength, axis=0)
        log_factor.T[pairs] = log_factor[pairs]
        linked = expit(log_factor + logit(density)) * (pairs | pairs.T)
    return log_factor, density, linked

"""Gene expression from Hill kinetics: data that none of the estimators' own models made."""

import numpy as np

STEPS_PER_READING = 10
SETTLING_READINGS = 12
INTRINSIC_NOISE = 0.07
LEAK = 0.05  # the share of full transcription that no regulator can turn off


def simulate_genes(
    seed,
    n_genes=30,
    n_runs=8,
    n_points=21,
    *,
    reading_noise=0.1,
    perturbed=0.3,
    counts=False,
    hidden_drive=0.0,
    run_levels=0.0,
):
    """Return the links (target × source), a list of runs (time × gene), and the times that all runs share.

    reading_noise : the standard deviation of the log of a reading.
    perturbed : the chance that a run shifts a gene's basal rate, from its first point until half-way.
    counts : whether readings are Poisson counts, at a depth that varies between genes.
    hidden_drive : the typical standard deviation that one unmeasured signal adds to log transcription rates.
    run_levels : the standard deviation of the log of a factor that each run applies to each gene's readings.

    A seed gives the same network and the same random numbers, whatever the keyword arguments.
    """
    rng = np.random.default_rng(seed)
    links = _links(rng, n_genes)
    targets, sources = np.nonzero(links)
    strength = rng.uniform(2.5, 5, len(targets)) * rng.choice([1, -1], len(targets), p=[0.6, 0.4])
    threshold, hill = rng.uniform(0.35, 0.65, len(targets)), rng.uniform(1.5, 4, len(targets))
    into = strength[:, None] * (targets[:, None] == np.arange(n_genes))
    basal = rng.normal(0, 0.5, n_genes)
    decay = np.exp(rng.uniform(np.log(0.2), np.log(1.0), n_genes))
    loading = hidden_drive * rng.normal(size=n_genes)

    shape = n_runs, n_genes
    shift = (rng.random(shape) < perturbed) * rng.choice([1, -1], shape) * rng.uniform(1.5, 4, shape)
    dt = 1 / STEPS_PER_READING
    memory = np.exp(-dt / 2)  # the hidden signal lasts about two readings
    x, drive, states = np.full(shape, 0.5), rng.normal(size=(n_runs, 1)), []
    for reading in range(-SETTLING_READINGS, n_points):
        states.append(x)
        offset = basal + shift * (0 <= reading < n_points // 2)
        for _ in range(STEPS_PER_READING):
            bound = 1 / (1 + (threshold / x[:, sources]) ** hill)
            activity = LEAK + (1 - LEAK) / (1 + np.exp(-offset - (bound - 0.5) @ into))
            drive = memory * drive + np.sqrt(1 - memory**2) * rng.normal(size=drive.shape)
            made, lost = decay * activity * np.exp(loading * drive), decay * x
            # The chemical Langevin equation: noise grows with the rates of making and losing.
            noise = INTRINSIC_NOISE * np.sqrt((made + lost) * dt) * rng.normal(size=shape)
            x = np.maximum(x + (made - lost) * dt + noise, 1e-3)

    values = np.stack(states[SETTLING_READINGS:], axis=1)
    values *= np.exp(reading_noise * rng.normal(size=values.shape))
    values *= np.exp(run_levels * rng.normal(size=(n_runs, 1, n_genes)))
    if counts:
        values = rng.poisson(values * rng.lognormal(np.log(200), 1, n_genes)).astype(float)
    return links, list(values), np.arange(n_points, dtype=float)


def _links(rng, n):
    """About two regulators a gene, drawn by Zipf's law so that a few are hubs."""
    popularity = 1 / (1 + rng.permutation(n))
    links = np.zeros((n, n), bool)
    for target, count in enumerate(np.minimum(rng.binomial(4, 0.45, n), n - 1)):
        chance = popularity * (np.arange(n) != target)
        links[target, rng.choice(n, count, replace=False, p=chance / chance.sum())] = True
    return links

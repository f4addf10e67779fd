"""The interval likelihood, its sampler and the Kalman filter, against direct computation."""

from itertools import product
from typing import NamedTuple

import numpy as np
import pytest
from scipy import integrate, linalg, optimize, stats
from scipy.special import gammaln, logsumexp, softmax

from sigmoidnet.series import as_series
from sigmoidnet.solvers.sigmoidnet import kalman, misfit, moves, replicates, scale
from sigmoidnet.solvers.sigmoidnet.graph import Graph, set_parent, trace_feedback
from sigmoidnet.solvers.sigmoidnet.readings import Readings
from sigmoidnet.solvers.sigmoidnet.regression import (
    Workspace,
    condition,
    log_bayes_factor,
    slab_evidence,
    solve,
)

ALPHA, BETA = 0.8, 0.6


# One target's regression


def draw(B, length, seed, inputs=0.0):
    """States and innovations, node × transition, with e = B(αx + βe) + inputs + noise."""
    state, noise = np.random.default_rng(seed).standard_normal((2, len(B), length))
    return state, np.linalg.solve(np.eye(len(B)) - BETA * B, ALPHA * B @ state + inputs + noise)


def grams(state, innovation, pulses=()):
    """Every node is a candidate of every target, in its own position."""
    rows = [np.vstack([state, innovation, *pulses, own]) for own in innovation]
    return np.array([row @ row.T for row in rows], np.float32)


def graph_of(B, n_slots, n_pulses=0):
    graph = Graph.empty(np.tile(np.arange(len(B)), (len(B), 1)), n_pulses, n_slots)
    for target, row in enumerate(B):
        for slot, source in enumerate(np.flatnonzero(row)):
            set_parent(graph, target, slot, source)
    graph.coefficients[:, : len(B)] = BETA * B
    return graph


def workspace(n, ridge, n_pulses=0):
    work = Workspace.of_size(n, n + n_pulses, n - 1 + n_pulses)
    work.alpha[:], work.beta[:n], work.ridge[:] = ALPHA, BETA, ridge
    return work


@pytest.mark.parametrize("seed", range(3))
def test_least_squares_maximises_likelihood_and_jacobian(seed):
    # Node 0 has a parent outside any loop, and parents in loops of two and of three.
    B = np.array([[0, 0.4, -0.5, 0.3], [0.6, 0, 0, 0], [0, 0.7, 0, 0], [0, 0, 0, 0]])
    state, innovation = draw(B, 200, seed)

    def cost(row):
        trial = np.vstack([[0, *row], B[1:]])
        error = innovation[0] - trial[0] @ (ALPHA * state + BETA * innovation)
        return 100 * np.log(error @ error) - 200 * np.linalg.slogdet(np.eye(4) - BETA * trial)[1]

    best = optimize.minimize(cost, np.zeros(3), method="Nelder-Mead", options={"xatol": 1e-7, "fatol": 1e-9})
    graph, work, row = graph_of(B, 3), workspace(4, 1e-9), np.zeros(4)
    trace_feedback(graph, work.beta, 0, work.feedback)
    m, residual = condition(grams(state, innovation)[0], graph.slots[0], -1, work)
    solve(m, work, row)
    np.testing.assert_allclose(row[1:], BETA * best.x, atol=1e-5)
    assert 100 * np.log(residual) == pytest.approx(best.fun)


@pytest.mark.parametrize(("skip", "parents"), [(-1, [2, 4, 1]), (0, [4, 1]), (2, [2, 1])])
def test_conditioning_on_edges_and_pulses_is_dense_ridge_regression(skip, parents):
    rng = np.random.default_rng(0)
    state, innovation, pulses = np.split(rng.normal(size=(10, 50)) + rng.normal(size=50), [4, 8])
    work = workspace(4, rng.uniform(1, 9, 6), n_pulses=2)
    work.alpha[:], work.beta[:4], work.feedback[1:4] = *rng.uniform(0.3, 0.9, (2, 4)), [0.2, -0.3, 0.1]
    y, z = innovation[0], work.alpha[:, None] * state + work.beta[:4, None] * innovation
    # A ridge is one more observation for each coefficient.
    design = np.vstack([(np.vstack([z, pulses]) - np.outer(work.feedback, y)).T, np.diag(work.ridge**0.5)])
    both = np.column_stack([design, np.pad(y, (0, 6))])
    left = both - design[:, parents] @ np.linalg.lstsq(design[:, parents], both)[0]
    products, others = left.T @ left, np.setdiff1d(range(6), parents)
    m, residual = condition(grams(state, innovation, pulses)[0], np.array([2, -1, 4, 1]), skip, work)
    assert work.pivots[:m].tolist() == parents
    assert residual == pytest.approx(products[-1, -1], rel=1e-5)
    np.testing.assert_allclose(work.score[others], products[-1, others], atol=1e-4)
    np.testing.assert_allclose(work.precision[others], products[others, others], atol=1e-4)


def test_feedback_is_the_response_of_the_other_rows():
    B = np.zeros((5, 5))
    B[[1, 2, 3, 3, 2, 0], [0, 0, 1, 2, 3, 3]] = 0.6, -0.5, 0.7, 0.4, 0.5, 0.9
    feedback = np.empty(5)
    trace_feedback(graph_of(B, 3), np.full(5, BETA), 0, feedback)
    B[0] = 0
    expected = BETA * np.linalg.inv(np.eye(5) - BETA * B)[:, 0]
    np.testing.assert_allclose(feedback[1:], expected[1:], atol=3e-3)


def test_feedback_stays_finite_in_a_loop_that_diverges():
    B = np.zeros((3, 3))
    B[[1, 2, 1], [0, 1, 2]] = 1e4
    feedback = np.empty(3)
    trace_feedback(graph_of(B, 2), np.full(3, BETA), 0, feedback)
    assert np.isfinite(feedback).all()


@pytest.mark.parametrize(("centre", "spread"), [(0.0, 0.3), (0.4, 0.1)])
@pytest.mark.parametrize(("score", "information"), [(0.0, 0.0), (3.0, 20.0), (-60.0, 200.0)])
def test_slab_evidence_matches_quadrature(centre, spread, score, information):
    b = np.linspace(-4, 4, 8001)
    density = (stats.norm.pdf(b, centre, spread) + stats.norm.pdf(-b, centre, spread)) / 2
    expected = integrate.simpson(density * np.exp(score * b - information * b**2 / 2), x=b)
    assert slab_evidence(score, information, centre, spread) == pytest.approx(np.log(expected), abs=1e-8)


def marginal(y, z, spread):
    """The log density of y, up to a constant, with normal coefficients and the noise level integrated out."""
    covariance = np.eye(len(y)) + (z.T * spread**2) @ z
    return -(np.linalg.slogdet(covariance)[1] + len(y) * np.log(y @ np.linalg.solve(covariance, y))) / 2


def test_bayes_factor_is_a_ratio_of_marginal_densities():
    state, innovation = draw(np.array([[0, 0.5, 0.8], [0, 0, 0.5], [0, 0, 0]]), 40, 0)
    y, z, work = innovation[0], ALPHA * state + BETA * innovation, workspace(3, 1 / 0.5**2)
    _, residual = condition(grams(state, innovation)[0], np.array([1, -1]), -1, work)
    found = log_bayes_factor(work.score[2], work.precision[2], residual, 40.0, np.array([0.0, 0.5]))
    assert found == pytest.approx(marginal(y, z[[1, 2]], 0.5) - marginal(y, z[[1]], 0.5), abs=1e-4)


# The sampler, on three nodes

CHAIN = np.array([[0, 0, 0], [0.35, 0, 0], [0, -0.35, 0]])
LOOP = np.array([[0, 0.4, 0], [0.4, 0, 0], [0, 0, 0]])


def prior_of(beta):
    slabs = np.array([[0.0, 0.4], [0.0, 1.0]])
    return moves.Prior(np.full(3, ALPHA), np.full(3, beta), slabs, 0.5, 0.7, np.array([0.2, 0.3, 0.4]))


def problem_of(state, innovation, pulses=()):
    allowed = ~np.eye(3, 3 + len(pulses), dtype=bool)
    mirror = np.where(allowed & (np.arange(allowed.shape[1]) < 3), np.arange(3)[:, None], -1)
    gram, count = grams(state, innovation, pulses), np.full(3, float(state.shape[1]))
    return moves.Problem(gram, count, allowed, np.zeros_like(allowed), mirror, np.zeros((3, 3)))


def sampled(problem, prior, n_sweeps=20_000):
    n = problem.allowed.shape[1]
    graph, work = graph_of(problem.required[:, :3], n - 1, n - 3), Workspace.of_size(3, n, n - 1)
    tally = np.zeros((moves.TALLY_SIZE, 3, n))
    for dice in np.random.default_rng(0).random((n_sweeps, 2, 3, n - 1)):
        moves.sweep(problem, graph, prior, work, dice, tally)
    return tally[moves.PRESENT] / n_sweeps


def enumerated(problem, prior, state, innovation, pulses=()):
    """Over all graphs. The Jacobian is averaged over draws from each row's posterior without it."""
    rng, length = np.random.default_rng(0), state.shape[1]
    z = np.vstack([prior.alpha[:, None] * state + prior.beta[:, None] * innovation, *pulses])
    spread, n_draws = np.repeat(prior.slabs[:, 1], [3, len(pulses)]), 4000 if prior.beta.any() else 1

    def rows_of(y, allowed, required):
        for parents in map(np.array, product(*map(np.unique, zip(required, allowed, strict=True)))):
            inverse = np.linalg.inv(z[parents] @ z[parents].T + np.diag(spread[parents] ** -2))
            mean, b = inverse @ z[parents] @ y, np.zeros((n_draws, len(z)))
            noise = np.sqrt((y @ y - mean @ z[parents] @ y) / rng.chisquare(length, (n_draws, 1)))
            b[:, parents] = (
                mean + noise * rng.normal(size=(n_draws, len(mean))) @ np.linalg.cholesky(inverse).T
            )
            yield parents, marginal(y, z[parents], spread[parents]), b[:, :3]

    graphs, weights, given = [], [], problem.given_odds > 0
    for rows in product(*map(rows_of, innovation, problem.allowed, problem.required)):
        graph, fits, B = map(np.array, zip(*rows, strict=True))
        children = (graph[:, :3] & ~given).sum(axis=0)
        weight = (gammaln(prior.evenness + children) + children * np.log(prior.rate)).sum()
        weight += np.log(problem.given_odds[graph[:, :3] & given]).sum()
        weight += graph[:, 3:].sum() * np.log(prior.pulse_odds)
        jacobians = length * np.linalg.slogdet(np.eye(3) - B.swapaxes(0, 1) * prior.beta)[1]
        graphs.append(graph)
        weights.append(weight + fits.sum() + logsumexp(jacobians))
    return np.tensordot(softmax(weights), graphs, 1)


def check_sampler(problem, prior, data, tolerance):
    expected = enumerated(problem, prior, *data)
    assert ((expected > 0.1) & (expected < 0.9)).any()
    np.testing.assert_allclose(sampled(problem, prior), expected, atol=tolerance)


# With a Jacobian, the sampler holds other rows at their best coefficients, and so comes less close.
@pytest.mark.parametrize(("beta", "tolerance"), [(0.0, 0.01), (BETA, 0.05)])
@pytest.mark.parametrize("seed", range(3))
def test_sampler_matches_enumeration(seed, beta, tolerance):
    data = draw(CHAIN, 60, seed)
    check_sampler(problem_of(*data), prior_of(beta), data, tolerance)


# Redrawing parents is exact. The move that turns edges may drop half of a loop, but never adds one.
@pytest.mark.parametrize(("turns", "tolerance"), [(False, 0.005), (True, 0.025)])
def test_sampler_matches_enumeration_on_a_loop_of_two(turns, tolerance):
    data = draw(LOOP, 60, 1)
    problem = problem_of(*data)
    if not turns:
        problem.mirror[:] = -1
    check_sampler(problem, prior_of(0.0), data, tolerance)


def test_sampler_matches_enumeration_with_pulses():
    pulses = [np.arange(60) < 15]
    data = *draw(CHAIN, 60, 0, np.outer([0.6, 0, -0.8], pulses)), pulses
    check_sampler(problem_of(*data), prior_of(0.0), data, 0.01)


def test_sampler_matches_enumeration_with_required_forbidden_and_given_edges():
    data = draw(CHAIN, 60, 1)
    problem = problem_of(*data)
    problem.required[2, 0] = True
    problem.allowed[0, 1], problem.mirror[[0, 1], [1, 0]] = False, -1
    problem.given_odds[:2, 2] = 0.05, 3.0
    check_sampler(problem, prior_of(0.0), data, 0.01)


# The Kalman filter, against the joint normal distribution of a run's readings

KEPT, BLUR = np.array([0.02, 0.5, 0.84, 0.99]), np.array([0.25, 0.0, 0.9, 0.5])
VARIANCES = [(0.0, 0.0), (2.0, 0.0), (0.0, 15.0), (0.2, 2.0)]  # of the runs' levels, and of their pulses


def ragged(seed=0):
    """Four nodes in three runs of uneven steps: their values, node × time point, and each run's clock."""
    rng = np.random.default_rng(seed)
    clocks = [np.append(0, rng.choice([0.3, 1, 1, 2.5], n).cumsum()) for n in (39, 1, 11)]
    values = rng.normal(0.5, 1, (4, 54)).astype(np.float32)
    values[1, [5, 6, 20, 39, 45]] = np.nan  # inside a run, and at its end
    values[2, [0, 1, 10, 42]] = np.nan  # at its start
    values[3, [3, 40, 41, 53]] = np.nan  # the whole of it
    return values, clocks


def steps_of(clocks):
    return np.concatenate([np.diff(clock, prepend=0) for clock in clocks])


class Run(NamedTuple):
    """The hidden states after a run's first reading, given that reading. Rows are time points."""

    points: np.ndarray  # where they are among all runs' time points
    transitions: np.ndarray  # and the steps that end in them, among all runs' transitions
    start: float
    mean: np.ndarray
    covariance: np.ndarray
    response: np.ndarray  # to a unit input during each step


def dense_runs(values, clocks, kept, blur):
    """An Ornstein–Uhlenbeck process, whose start is known to within the noise of one reading."""
    pieces = np.split(np.arange(len(values)), np.cumsum([len(clock) for clock in clocks[:-1]]))
    for k, (points, clock) in enumerate(zip(pieces, clocks, strict=True)):
        if len(read := np.flatnonzero(~np.isnan(values[points]))):
            start, since = float(values[points[read[0]]]), clock[read[0] :] - clock[read[0]]
            t, points = since[1:], points[read[0] + 1 :]
            apart, fading = t[:, None] - t, np.outer(kept**t, kept**t)
            covariance = (1 - blur) / (1 - kept**2) * (kept ** np.abs(apart) - fading) + blur * fading
            response = np.diff(kept ** np.maximum(t[:, None] - since, 0)) / (1 - kept)
            yield Run(points, points - k - 1, start, start * kept**t, covariance, response)


def dense_readings(values, clocks, kept, blur, inputs):
    """For each run, over the points read: transitions, covariance, and the inputs' effects and the deviation."""
    for run in dense_runs(values, clocks, kept, blur):
        read = ~np.isnan(values[run.points])
        columns = np.column_stack(
            [run.response @ inputs[:, run.transitions].T, values[run.points] - run.mean]
        )
        covariance = run.covariance[np.ix_(read, read)] + blur * np.eye(read.sum())
        yield run.transitions[read], covariance, columns[read]


@pytest.mark.parametrize(("level_variance", "pulse_variance"), VARIANCES)
def test_log_likelihoods_match_a_dense_normal(level_variance, pulse_variance):
    values, clocks = ragged()
    step, pulse = steps_of(clocks), (np.concatenate(clocks) <= 5).astype(float)
    inputs = np.array([np.ones_like(pulse), pulse])[:, step > 0]
    kept, blur = np.random.default_rng(0).permuted([np.tile(KEPT, (4, 1)), np.tile(BLUR, (4, 1))], axis=2)
    found = kalman.log_likelihoods(values, step, pulse, kept, blur, level_variance, pulse_variance)
    for i, g in np.ndindex(kept.shape):
        _, blocks, columns = zip(
            *dense_readings(values[i], clocks, kept[i, g], blur[i, g], inputs), strict=True
        )
        own = [(run[:, :2] * [level_variance, pulse_variance]) @ run[:, :2].T for run in columns]
        covariance = linalg.block_diag(*blocks) + linalg.block_diag(*own)
        constant, _, y = np.vstack(columns).T
        # A flat prior on the constant leaves the density of the contrasts that it does not move.
        contrasts = linalg.null_space(constant[None])
        y, covariance = y @ contrasts, contrasts.T @ covariance @ contrasts
        expected = np.linalg.slogdet(covariance)[1] + np.log(constant @ constant)
        expected += len(y) * np.log(y @ np.linalg.solve(covariance, y))
        assert found[i, g] == pytest.approx(-expected / 2, abs=1e-6)


@pytest.mark.parametrize("shift", range(4))
def test_tracks_are_conditional_means_and_spreads_given_the_past(shift):
    values, clocks = ragged()
    step, kept, blur = steps_of(clocks), np.roll(KEPT, shift), np.roll(BLUR, shift)
    tracks = kalman.follow(values, step, kept, blur)
    for i, y in enumerate(values):
        error, state = np.zeros((2, tracks.shape[2]))
        spread = np.ones_like(error)
        for run in dense_runs(y, clocks, kept[i], blur[i]):
            deviation = y[run.points] - run.mean
            for t, k in enumerate(run.transitions):
                past = np.flatnonzero(~np.isnan(deviation[:t]))
                gain = np.linalg.solve(
                    run.covariance[np.ix_(past, past)] + blur[i] * np.eye(len(past)), run.covariance[past]
                )
                forecast = deviation[past] @ gain
                state[k] = run.mean[t - 1] + forecast[t - 1] if t else run.start
                spread[k] = np.sqrt(run.covariance[t, t] - run.covariance[t, past] @ gain[:, t] + blur[i])
                error[k] = np.nan_to_num(deviation[t] - forecast[t]) / spread[k]
        seen = ~np.isnan(np.diff(y))[step[1:] > 0]
        found = tracks[[kalman.ERROR, kalman.STATE, kalman.SPREAD, kalman.SEEN], i]
        np.testing.assert_allclose(found, [error, state, spread, seen], atol=1e-5)


def whitened(values, clocks, inputs, root_weight, level_variance):
    tracks = kalman.follow(values, steps_of(clocks), KEPT, BLUR)
    rows = np.array([np.vstack([inputs, error]) for error in tracks[kalman.ERROR]], np.float32)
    firsts = np.cumsum([0] + [len(clock) - 1 for clock in clocks[:-1]])
    kalman.whiten(rows, tracks, root_weight.astype(np.float32), firsts, level_variance)
    return rows


@pytest.mark.parametrize("level_variance", [0.0, 0.2, 50.0])
def test_products_of_whitened_rows_are_those_of_generalised_least_squares(level_variance):
    values, clocks = ragged()
    inputs = np.vstack([np.ones(51), np.random.default_rng(1).standard_normal((2, 51))])
    read = ~np.isnan(values[:, steps_of(clocks) > 0])
    for i, rows in enumerate(whitened(values, clocks, inputs, read, level_variance)):
        expected = sum(
            run.T @ np.linalg.solve(covariance + level_variance * np.outer(run[:, 0], run[:, 0]), run)
            for _, covariance, run in dense_readings(values[i], clocks, KEPT[i], BLUR[i], inputs)
        )
        np.testing.assert_allclose(rows @ rows.T, expected, rtol=1e-5, atol=1e-4)


@pytest.mark.parametrize("level_variance", [0.0, 2.0])
def test_whitening_weighs_each_error_before_it_removes_the_levels(level_variance):
    (values, clocks), rng = ragged(), np.random.default_rng(1)
    inputs = np.vstack([np.ones(51), rng.standard_normal((2, 51))])
    root = rng.uniform(0.2, 1.5, (4, 51)) * ~np.isnan(np.diff(values))[:, steps_of(clocks)[1:] > 0]
    for i, rows in enumerate(whitened(values, clocks, inputs, root, level_variance)):
        expected = np.zeros(rows.shape)
        for k, covariance, run in dense_readings(values[i], clocks, KEPT[i], BLUR[i], inputs):
            errors = root[i, k, None] * np.linalg.solve(np.linalg.cholesky(covariance), run)
            sizes, axes = np.linalg.eigh(
                np.eye(len(k)) + level_variance * np.outer(errors[:, 0], errors[:, 0])
            )
            expected[:, k] = errors.T @ (axes / np.sqrt(sizes)) @ axes.T
        np.testing.assert_allclose(rows, expected, atol=1e-5)


def test_no_step_and_no_lag_crosses_runs():
    readings = Readings.of(as_series([np.array([[1.0], [2], [3]]), np.array([[11.0], [12], [13], [14]])]))
    assert readings.step.tolist() == [0, 1, 1, 0, 1, 1, 1]
    assert readings.firsts.tolist() == [0, 2]
    assert readings.earlier(np.arange(1, 6)).tolist() == [0, 1, 0, 3, 4]
    assert readings.earlier(np.arange(1, 6), 2).tolist() == [0, 0, 0, 0, 3]


def test_a_gap_is_filled_from_the_past_alone():
    values = np.array([[1, 2, np.nan, 100, 3]], np.float32)
    tracks = kalman.follow(values, np.array([0.0, 1, 1, 1, 1]), np.array([0.5]), np.array([0.0]))
    assert tracks[kalman.SEEN, 0].tolist() == [1, 0, 0, 1]
    assert tracks[kalman.STATE, 0].tolist() == [1, 2, 1, 100]


# The width of the null


@pytest.mark.parametrize("variance", [0.5, 1.0, 1.5, 4.0])
def test_null_width_is_the_variance_of_normal_scores_and_at_least_one(variance):
    scores = np.random.default_rng(0).normal(0, np.sqrt(variance), 200_000)
    assert misfit._null_width(scores) == pytest.approx(max(variance, 1), rel=0.02)


def test_a_few_missed_edges_hardly_widen_the_null():
    scores = np.random.default_rng(0).normal(0, np.sqrt(2), 20_000)
    scores[:40] = 50
    assert misfit._null_width(scores) == pytest.approx(2, rel=0.06)


def test_few_scores_seldom_widen_the_null_by_chance():
    widths = np.array([misfit._null_width(row) for row in np.random.default_rng(0).normal(size=(400, 200))])
    assert np.mean(widths > 1) < 0.2  # half would, with no allowance for the standard error
    assert misfit._null_width(np.zeros(0)) == 1


# Replicates


def wander(rng, length=60, n_nodes=20, kept=0.8):
    """Independent autoregressions of variance 1, time × node."""
    covariance = linalg.toeplitz(kept ** np.arange(length))
    return np.linalg.cholesky(covariance) @ rng.standard_normal((length, n_nodes))


def test_pooling_averages_what_was_read_at_each_time():
    runs = [np.array([[1, 10], [2, np.nan], [3, np.nan]]), np.array([[5, 20], [6, 30], [7, np.nan]])]
    pooled = replicates.pooled(as_series(runs, [[0, 1, 3], [1, 2, 3]]), "shared")
    np.testing.assert_array_equal(pooled.times, [[0, 1, 2, 3]])
    np.testing.assert_array_equal(pooled.runs, [[[1, 10], [3.5, 20], [6, 30], [5, np.nan]]])


def test_each_group_of_replicates_becomes_its_mean():
    rng = np.random.default_rng(0)
    paths = np.array([wander(rng) for _ in range(3)])
    runs = paths[[0, 1, 0, 2, 1, 0]] + rng.normal(0, 0.7, (6, 60, 20))
    series = as_series(list(runs))
    expected = [runs[group].mean(axis=0) for group in ([0, 2, 5], [1, 4], [3])]
    np.testing.assert_allclose(replicates.pooled(series, "auto").runs, expected, atol=1e-12)
    assert replicates.pooled(series, "separate") is series


@pytest.mark.parametrize(("shared", "kept"), [(0.0, 0.0), (0.0, 0.8), (2.0, 0.8)])
def test_runs_that_share_nothing_or_drift_apart_are_not_replicates(shared, kept):
    rng = np.random.default_rng(0)
    common = shared * wander(rng)
    series = as_series([common + wander(rng, kept=kept) for _ in range(4)])
    assert replicates.pooled(series, "auto") is series


def test_runs_on_different_clocks_are_not_replicates():
    x = wander(np.random.default_rng(0))
    series = as_series([x, x], [np.arange(60), np.arange(60) + 0.5])
    assert replicates.pooled(series, "auto") is series


# The log scale


def test_the_log_scale_is_chosen_for_log_normal_data_and_not_for_normal_data():
    x = wander(np.random.default_rng(0), 200, 6)
    assert (scale.choose_shift(as_series(np.exp(x)), "auto") < 0.2 * np.exp(x).mean(axis=0)).all()
    assert scale.choose_shift(as_series(np.exp(x)), "none") is None
    assert scale.choose_shift(as_series(x + 5), "auto") is None
    assert scale.choose_shift(as_series(x + 5), "log") is not None


def test_the_shift_follows_each_nodes_unit():
    x, units = np.exp(wander(np.random.default_rng(0), 200, 3)), np.array([1e-4, 1, 1e5])
    shift = scale.choose_shift(as_series(x), "auto")
    np.testing.assert_allclose(scale.choose_shift(as_series(x * units), "auto"), shift * units)


def test_a_zero_is_shifted_by_at_least_half_of_the_least_count():
    counts = np.random.default_rng(0).poisson(0.2, (200, 2)) * [1, 6]
    np.testing.assert_allclose(scale.choose_shift(as_series(counts), "log"), [0.5, 3])


def test_a_node_with_negative_values_keeps_its_scale_or_is_refused():
    x = wander(np.random.default_rng(0), 200, 4)
    x[:, :3] = np.exp(x[:, :3])
    shift = scale.choose_shift(as_series(x), "auto")
    expected = np.column_stack([np.log(x[:, :3] + shift[:3]), x[:, 3]])
    np.testing.assert_allclose(scale.on_scale(as_series(x), shift).runs[0], expected, equal_nan=False)
    with pytest.raises(ValueError, match="needs values of 0 or more, but 3 has"):
        scale.choose_shift(as_series(x), "log")


@pytest.mark.parametrize("gap", [10, 0], ids=["inside a run", "at its start"])
def test_evidence_changes_with_the_scale_as_a_density_does(gap):
    rng, shift = np.random.default_rng(0), np.array([0.1, 0.5, 2.0])
    runs = [np.exp(wander(rng, 30, 3)) for _ in range(2)]
    runs[0][gap, 0] = np.nan
    series = as_series(runs)
    # Each run's first reading is given, and the flat prior on the constant takes up one more.
    scored = [np.concatenate([run[~np.isnan(run[:, k]), k][1:] for run in runs]) for k in range(3)]
    freedom = np.array([len(values) - 1 for values in scored])
    tenfold = scale._evidence(as_series([10 * run for run in runs]), None)
    np.testing.assert_allclose(tenfold - scale._evidence(series, None), -freedom * np.log(10), atol=1e-3)
    slopes = np.array([-np.log(values + s).mean() for values, s in zip(scored, shift, strict=True)])
    of_logs = scale._evidence(scale.on_scale(series, shift), None)
    np.testing.assert_allclose(scale._evidence(series, shift) - of_logs, freedom * slopes, atol=1e-3)

"""One node as a hidden state that relaxes, is pushed by inputs and noise, and is read with noise.

Over a typical step the state keeps the share `kept` of itself. The reading's noise has the variance `blur`, and
the state's 1 − `blur`. A run starts from its first reading, with nothing assumed about it.
"""

import numpy as np

from sigmoidnet.arrays import Floats, Indices
from sigmoidnet.solvers.jit import kernel

ERROR, STATE, CARRY, GAIN, SPREAD, SEEN, N_TRACKS = range(7)


@kernel
def log_likelihoods(
    values: Floats,
    step: Floats,
    pulse: Floats,
    kept: Floats,
    blur: Floats,
    level_variance: float,
    pulse_variance: float,
) -> Floats:
    """Of each node with no sources, for each column of `kept` and `blur`.

    Its constant input and noise level are integrated out, and so are each run's own level and size of `pulse`.
    """
    result = np.zeros(kept.shape)
    size = kept.shape[1]
    state, sums, totals, transition = (
        np.zeros((4, size)),
        np.zeros((6, size)),
        np.zeros((4, size)),
        np.zeros((3, size)),
    )
    x, P, c, p = (
        state[0],
        state[1],
        state[2],
        state[3],
    )  # c and p: what unit inputs would add to the next error
    yy, yc, cc, yp, cp, pp = sums[0], sums[1], sums[2], sums[3], sums[4], sums[5]
    phi, gain, q, determinant = transition[0], transition[1], transition[2], totals[3]
    for i in range(len(values)):
        r, count, length, started = blur[i], 0, -1.0, False
        for g in range(size):
            totals[0, g], totals[1, g], totals[2, g], determinant[g] = 1e-10, 0.0, 1e-10, 1.0
        for t in range(len(step)):
            y = values[i, t]
            started = started and step[t] > 0
            if started:
                if step[t] != length:
                    length = step[t]
                    for g in range(size):
                        phi[g] = kept[i, g] ** length
                        gain[g] = (1 - phi[g]) / (1 - kept[i, g])
                        q[g] = (1 - r[g]) * (1 - phi[g] ** 2) / (1 - kept[i, g] ** 2)
                on = pulse[t]
                for g in range(size):
                    x[g], P[g] = phi[g] * x[g], phi[g] ** 2 * P[g] + q[g]
                    c[g], p[g] = phi[g] * c[g] + gain[g], phi[g] * p[g] + gain[g] * on
            if started and y == y:
                count += 1
                for g in range(size):
                    F = P[g] + r[g]
                    w, e, a, b = 1 / F, y - x[g], c[g], p[g]
                    left = r[g] * w
                    yy[g], yc[g], cc[g] = yy[g] + w * e * e, yc[g] + w * e * a, cc[g] + w * a * a
                    yp[g], cp[g], pp[g] = yp[g] + w * e * b, cp[g] + w * a * b, pp[g] + w * b * b
                    x[g], P[g], c[g], p[g] = y - left * e, left * P[g], left * a, left * b
                    determinant[g] *= F
            elif y == y:
                started = True
                for g in range(size):
                    x[g], P[g], c[g], p[g] = y, r[g], 0.0, 0.0
            last = t + 1 == len(step)
            if last or step[t + 1] == 0:
                for g in range(size):
                    widening = 1 + pulse_variance * pp[g]
                    k = pulse_variance / widening
                    e, a, b = yy[g] - k * yp[g] ** 2, yc[g] - k * yp[g] * cp[g], cc[g] - k * cp[g] ** 2
                    left = 1 / (1 + level_variance * b)
                    totals[0, g] += e - level_variance * left * a * a
                    totals[1, g] += a * left
                    totals[2, g] += b * left
                    determinant[g] *= widening / left
                sums[:] = 0.0
            if last or t % 32 == 31:  # a logarithm at every step would be most of the work
                for g in range(size):
                    result[i, g] -= np.log(determinant[g]) / 2
                    determinant[g] = 1.0
        for g in range(size):
            squares = max(totals[0, g] - totals[1, g] ** 2 / totals[2, g], 1e-10)
            result[i, g] -= (max(count - 1, 0) * np.log(squares) + np.log(totals[2, g])) / 2
    return result


@kernel
def follow(values: Floats, step: Floats, kept: Floats, blur: Floats) -> Floats:
    """The filter's tracks, each node × transition.

    ERROR is the reading less its forecast, over its SPREAD. STATE is the best guess before the step, which knows
    nothing later. An input adds GAIN times itself to the error, and CARRY passes that on from the step before.
    SEEN is 1 where both ends were read.
    """
    n_transitions = 0
    for t in range(len(step)):  # np.count_nonzero would take longer to compile than all the rest
        n_transitions += step[t] != 0
    tracks = np.zeros((N_TRACKS, len(values), n_transitions), np.float32)
    for i in range(len(values)):
        r, k, started, length = blur[i], 0, False, -1.0
        x = P = left = phi = 0.0
        for t in range(len(step)):
            y = values[i, t]
            if step[t] == 0:
                started, x, left = False, 0.0, 0.0
            else:
                tracks[STATE, i, k], tracks[SPREAD, i, k] = x, 1.0
                if started:
                    if step[t] != length:
                        length, phi = step[t], kept[i] ** step[t]
                    x, P = phi * x, phi**2 * P + (1 - r) * (1 - phi**2) / (1 - kept[i] ** 2)
                    tracks[CARRY, i, k], tracks[GAIN, i, k] = phi * left, (1 - phi) / (1 - kept[i])
                    tracks[SPREAD, i, k], left = np.sqrt(P + r), 1.0
                    if y == y:
                        tracks[ERROR, i, k] = (y - x) / np.sqrt(P + r)
                        tracks[SEEN, i, k] = values[i, t - 1] == values[i, t - 1]
                        left = r / (P + r)
                        x, P = y - left * (y - x), left * P
                k += 1
            if not started and y == y:
                started, x, P = True, y, r
    return tracks


@kernel
def whiten(rows: Floats, tracks: Floats, root_weight: Floats, firsts: Indices, level_variance: float) -> None:
    """Turn each node's inputs, node × input × transition, into what they add to its errors, in place.

    The first row must be the constant, and the last is the errors themselves. Runs' own levels are integrated out.
    """
    n_rows, length = rows.shape[1], rows.shape[2]
    scale = np.empty(length, root_weight.dtype)
    for i in range(len(rows)):
        block, carry, gain = rows[i], tracks[CARRY, i], tracks[GAIN, i]
        for row in range(n_rows - 1):
            for t in range(length):
                block[row, t] *= gain[t]
        for t in range(1, length):
            if carry[t] != 0:
                for row in range(n_rows - 1):
                    block[row, t] += carry[t] * block[row, t - 1]
        for t in range(length):
            block[-1, t] *= tracks[SPREAD, i, t]
            scale[t] = root_weight[i, t] / tracks[SPREAD, i, t]
        for row in range(n_rows):
            for t in range(length):
                block[row, t] *= scale[t]
        for run in range(len(firsts) if level_variance > 0 else 0):
            first, end = firsts[run], firsts[run + 1] if run + 1 < len(firsts) else length
            size = 1e-30
            for t in range(first, end):
                size += block[0, t] ** 2
            shrink = (1 - 1 / np.sqrt(1 + level_variance * size)) / size
            for row in range(n_rows - 1, -1, -1):
                overlap = 0.0
                for t in range(first, end):
                    overlap += block[0, t] * block[row, t]
                for t in range(first, end):
                    block[row, t] -= shrink * overlap * block[0, t]

"""Coordinates for the small plots of held-out forecasts, which the template draws as SVG."""

import numpy as np

from sigmoidnet.arrays import Floats
from sigmoidnet.estimators.held_out import MODEL, Example

LEFT, RIGHT, TOP, BOTTOM = 58, 312, 10, 150


def chart(example: Example) -> dict[str, object]:
    low, high = _range(example)
    times = example.times
    x = np.interp(times, [times[0], times[-1]], [LEFT + 6, RIGHT - 6])

    def height(values: Floats) -> Floats:
        with np.errstate(all="ignore"):
            return np.clip(BOTTOM - (values - low) / (high - low) * (BOTTOM - TOP), -1000, 1000)

    rival = next(values for label, values in example.forecasts.items() if label != MODEL)
    dots = zip(x, height(example.observed), strict=True)
    return {
        "node": example.node,
        "role": example.role,
        "box": (LEFT, RIGHT, TOP, BOTTOM),
        "dots": [(f"{a:.1f}", f"{b:.1f}") for a, b in dots if np.isfinite(b)],
        "model": _path(x, height(example.forecasts[MODEL])),
        "rival": _path(x, height(rival)),
        "x_labels": _labels(times[0], times[-1], 4),
        "y_labels": _labels(low, high, 2),
    }


def _range(example: Example) -> tuple[float, float]:
    """A forecast that runs far away leaves the plot rather than flatten the data."""
    seen = example.observed[np.isfinite(example.observed)]
    low, high = (seen.min(), seen.max()) if len(seen) else (0.0, 0.0)
    span = high - low or abs(high) or 1.0
    values = np.concatenate([[low, high], *example.forecasts.values()])
    near = values[(values >= low - 2 * span) & (values <= high + 2 * span)]
    return near.min() - 0.05 * span, near.max() + 0.05 * span


def _path(x: Floats, y: Floats) -> str:
    drawn = np.isfinite(y)
    joined = np.concatenate([[False], drawn[:-1]])
    return "".join(f"{'L' if joined[k] else 'M'}{x[k]:.1f} {y[k]:.1f}" for k in np.flatnonzero(drawn))


def _labels(low: float, high: float, digits: int) -> tuple[str, str]:
    """With enough digits to tell the two ends apart."""
    size = max(abs(low), abs(high))
    if high > low:
        digits += int(np.log10(max(size / (high - low), 1)))
    if 1 <= size < 1e6:
        digits = max(digits, int(np.log10(size)) + 1)
    return f"{low:.{digits}g}".replace("-", "−"), f"{high:.{digits}g}".replace("-", "−")

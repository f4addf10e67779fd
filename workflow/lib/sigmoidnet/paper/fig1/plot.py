"""Fig. 1: a noisy path of a stable and of an unstable network, beside their noise-free flows."""

import numpy as np
from matplotlib.figure import Figure

from sigmoidnet.arrays import Floats
from sigmoidnet.experiments.style import COLOURS, house_style, panel_grid
from sigmoidnet.models.sigmoidal import Model

_NOTE = (
    "The same links at two decay rates d. The sigmoid is bounded, so the unstable network oscillates or\n"
    "settles in one of several states. It cannot blow up: unbounded growth would need d ≤ 0."
)


def draw_trajectories(stable: Model, unstable: Model, starts: Floats, times: Floats, seed: int) -> Figure:
    with house_style():
        figure, panels = panel_grid((9, 5.6), (2, 2), "Time", "State", sharex=True, sharey=True)
        models = {"Stable, A3a holds": stable, "Unstable, A3a fails": unstable}
        for (noisy, calm), (name, model) in zip(panels, models.items(), strict=True):
            noisy.plot(times, model.simulate(starts[0], times, seed=seed), linewidth=0.6)
            noisy.set_title(f"{name} (d = {model.d[0]:.2f}): all nodes, σ = {model.sigma[0]:g}")
            busiest = np.diff(model.A.indptr).argmax()
            calm.plot(times, model.forecast(starts, times)[..., busiest].T, color=COLOURS[0], linewidth=0.8)
            calm.set_title(f"No noise: the most regulated node, from {len(starts)} starts")
        figure.supxlabel(_NOTE)
    return figure

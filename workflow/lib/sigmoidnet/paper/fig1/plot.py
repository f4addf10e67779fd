"""Fig. 1: a noisy path of a stable and of an unstable network, alone or beside their noise-free flows."""

from collections.abc import Mapping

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


def draw_fig1(stable: Model, unstable: Model, starts: Floats, times: Floats, seed: int) -> Figure:
    """The paper's two panels."""
    with house_style():
        figure, panels = panel_grid((7, 4.4), (2, 1), "Time", "State", sharex=True, sharey=True)
        models = {"Stable: condition A3a holds": stable, "Unstable: condition A3a fails": unstable}
        for [panel], (name, model) in zip(panels, models.items(), strict=True):
            panel.plot(times, model.simulate(starts[0], times, seed=seed), linewidth=0.6)
            panel.set_title(f"{name} (decay {model.d[0]:.2f})")
            panel.margins(x=0)
    return figure


def caption(settings: Mapping[str, float]) -> str:
    return (
        f"Stochastic processes from a stable and an unstable network of {settings['n_nodes']} nodes, with "
        f"σ = {settings['sigma']:g} and a line for each node. The two share their links, and their decays lie well to "
        "either side of the paper's stability condition, A3a. The sigmoid is bounded, so the unstable network "
        "cannot blow up."
    )

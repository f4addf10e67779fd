"""Fig. 1: the network that meets A3a settles, and the other does not."""

import pandas as pd

from sigmoidnet.paper.claims import Claim
from sigmoidnet.paper.theorems.claims import SETTLED


def trajectories_claim(summary: pd.DataFrame) -> Claim:
    figure = summary.set_index("network")
    stable, unstable = figure.loc[["stable", "unstable"], "final_spread"]
    a3a = figure["a3a"]
    as_drawn = [a3a["stable"] and stable < SETTLED, not a3a["unstable"] and unstable >= SETTLED]
    return Claim(
        id="fig1",
        claim="Fig. 1: networks that meet and that violate A3a behave differently",
        paper="The differences are obvious",
        rule=f"Reproduced if noise-free paths from all starts end with a standard deviation below {SETTLED:g} "
        "with A3a, and above it without. Partly if one of the two holds.",
        note="The paper does not give its networks. Ours share their links, with decays chosen well to either side "
        "of A3a. The unstable one stays bounded.",
    ).judged(
        f"Paths end with a standard deviation of {stable:.3f} with A3a, and {unstable:.3f} without.",
        fully=all(as_drawn),
        partly=any(as_drawn),
        open_settings=True,
    )


def verdict(summary: pd.DataFrame) -> str:
    figure = summary.set_index("network")
    stable, unstable = figure.loc[["stable", "unstable"], "path_spread"]
    calm, restless = (
        "meet at one point" if spread < SETTLED else "stay apart"
        for spread in figure.loc[["stable", "unstable"], "final_spread"]
    )
    return (
        f"{trajectories_claim(summary).headline}, on networks of our own, since the paper does not give its two. "
        f"The stable network's path has a standard deviation of {stable:.2f} and the unstable one's {unstable:.2f}; "
        f"without noise, paths from different starts {calm} in the first and {restless} in the second."
    )

"""Theorem 3: which networks have one resting state that attracts every path."""

from collections.abc import Iterator

import pandas as pd

from sigmoidnet.paper.claims import Claim

SETTLED = 1e-3  # a gap between paths, which start about 1 apart, that counts as none
GROWTH = 1.001  # a distance multiplied by less may be the integrator's error
_SETTLES = f"settles: its noise-free paths from all starts come to rest within {SETTLED:g} of each other"
_STABLE = "One equilibrium, globally exponentially stable"


def stability_claims(networks: pd.DataFrame) -> Iterator[Claim]:
    families = dict(list(networks.assign(settles=networks["spread"] < SETTLED).groupby("family")))
    yield _judge_a3a(families["counterexample"].iloc[0], families["a3a"])
    a3b = pd.concat([families["a3b"], families["skew"]])
    grows, settle = a3b["growth"] > GROWTH, a3b["settles"].all()
    yield Claim(
        id="theorem3_a3b",
        claim="Theorem 3, as printed: A3b gives stability",
        paper=f"{_STABLE}; the distance from it never exceeds the first",
        rule=f"Reproduced if every network {_SETTLES}, and no distance grows. Partly if a distance grows at first.",
        note="Half of the networks are the skew-symmetric ones. The printed proof has the same gap as for A3a, and we "
        "can prove only one equilibrium and local stability.",
    ).judged(
        f"{_count(a3b)} A distance grows at first in {grows.sum()}.",
        fully=settle and not grows.any(),
        partly=settle,
    )
    yield Claim(
        id="theorem3_corrected",
        claim="Theorem 3, as corrected: contraction gives stability",
        paper=_STABLE,
        rule=f"Reproduced if every network {_SETTLES}.",
        note="Our condition, not the paper's: the spectral radius of abs(LA)/d is below 4.",
    ).judged(_count(families["contraction"]), fully=families["contraction"]["settles"].all())
    yield Claim(
        id="skew_symmetry",
        claim="A skew-symmetric network with equal l is stable",
        paper="Asymptotically stable for any positive decay",
        rule=f"Reproduced if every network {_SETTLES}.",
        note="A special case of A3b, tried at one slow decay.",
    ).judged(_count(families["skew"]), fully=families["skew"]["settles"].all())


def _judge_a3a(built: pd.Series, drawn: pd.DataFrame) -> Claim:
    refuted = built["a3a"] and not built["settles"]
    return Claim(
        id="theorem3_a3a",
        claim="Theorem 3, as printed: A3a gives stability",
        paper=_STABLE,
        rule=f"Reproduced if every network that meets A3a {_SETTLES}.",
        note="The three-node network was built as a counterexample. The random ones follow the paper's scheme, "
        "with more links and a decay near the condition's limit.",
    ).judged(
        f"A three-node network {'meets' if built['a3a'] else 'fails'} A3a, and its paths end {built['spread']:.3f} "
        f"apart. {_count(drawn)}",
        fully=not refuted and drawn["settles"].all(),
    )


def _count(networks: pd.DataFrame) -> str:
    return f"{networks['settles'].sum()} of {len(networks)} random networks settle."

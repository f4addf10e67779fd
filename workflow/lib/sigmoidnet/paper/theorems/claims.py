"""The theorems, judged from their trials."""

from collections.abc import Iterator

import pandas as pd

from sigmoidnet.paper.claims import Claim

# Relative rises that count. S³'s steps are solved to 1e-6 per entry, and the others exactly.
EXACT, INEXACT = 1e-10, 1e-4
INNER_STEPS = 100  # the paper's "usually within 100 steps"
_TRIALS = (
    "Simulated problems of {}'s size, in their own and in mixed units, from empty, random and fitted starts."
)
_SMALL, _SHORT = _TRIALS.format("Ex.1"), _TRIALS.format("Ex.4")
_NO_PROOF = "Trials can refute a theorem but not prove it."

# By id: the claim, its algorithms in the trials, the rise that counts, and the note.
_THEOREMS = {
    "theorem1": (
        "Theorem 1: the prototype algorithm descends",
        ["soft", "hard", "hard-ridge"],
        EXACT,
        f"{_SMALL} Soft, hard and hard-ridge thresholding. {_NO_PROOF}",
    ),
    "theorem2_printed": (
        "Theorem 2, as printed: RNS descends",
        ["rns"],
        EXACT,
        f"{_SMALL} m is fixed. {_NO_PROOF}",
    ),
    "theorem2_corrected": (
        "Theorem 2, as corrected: RNS descends",
        ["rns_corrected"],
        EXACT,
        "The same problems. Our correction ranks links by their gain, which allows for each node's own K.",
    ),
    "theorem4_printed": (
        "Theorem 4, as printed: S3 descends",
        ["s3"],
        INEXACT,
        f"{_SHORT} A run ends early, with no rise counted, where the inner loop does not converge. {_NO_PROOF}",
    ),
    "theorem4_corrected": (
        "Theorem 4, as corrected: S3 descends",
        ["s3_corrected"],
        INEXACT,
        "The same problems. Our step 4 is the exact proximal step. That changes both the norm, to one weighted by "
        "K, and the inner loop's start, so these trials do not show which of the two matters.",
    ),
}
SETTLED = 1e-3  # a gap between paths, which start about 1 apart, that counts as none
GROWTH = 1.001  # a distance multiplied by less may be the integrator's error
_SETTLES = f"settles: its noise-free paths from all starts come to rest within {SETTLED:g} of each other"
_STABLE = "One equilibrium, globally exponentially stable"


def descent_claims(runs: pd.DataFrame, loops: pd.DataFrame) -> Iterator[Claim]:
    """Theorems 1, 2 and 4, and the speed of S³'s inner loop."""
    for name, (title, algorithms, least, note) in _THEOREMS.items():
        claim = Claim(
            id=name,
            claim=title,
            paper="The objective never rises, from any start",
            rule=f"Reproduced if no iteration, and no step 4 alone, raises the objective by over {least:g} of its "
            "value. Partly if only step 4 alone does.",
            note=note,
        )
        tried = runs[runs["algorithm"].isin(algorithms) & (runs["iterations"] > 0)]
        yield _judge_descent(claim, tried, least)
    yield _judge_inner_loop(loops)


def _judge_descent(claim: Claim, runs: pd.DataFrame, least: float) -> Claim:
    rose, step_rose = runs["rise"] > least, runs["step_4_rise"] > least
    built = runs["start"] == "built"
    drawn = rose & ~built
    ours = f"It rose in {_share(rose[~built])} runs on random problems"
    if drawn.any():
        own = (drawn & (runs["units"] == "same")).sum()
        ours += f", {own} of them in their own units, by up to {100 * runs['rise'][drawn].max():.2g}%"
    ours += f"; step 4 alone raised it in {(step_rose & ~built).sum()}."
    for rise in runs["rise"][built]:
        change = f"grew {1 + rise:.3g}-fold" if rise > least else "did not rise"
        ours += f" On a three-node problem built against the printed ranking, it {change}."
    return claim.judged(ours, fully=not (rose | step_rose).any(), partly=not rose.any())


def _judge_inner_loop(loops: pd.DataFrame) -> Claim:
    claim = Claim(
        id="inner_loop",
        claim="S3's inner loop, as printed, converges fast",
        paper=f"Usually within {INNER_STEPS} steps",
        rule=f"Reproduced if over half of the loops end within {INNER_STEPS} steps at every tolerance. "
        "Partly if at some.",
        note="The paper gives no tolerance. Ours bounds the move of every entry in one step. "
        "The loops are those of Theorem 4's problems in their own units.",
    )
    parts, usual = [], []
    for tolerance, group in loops.groupby("tolerance", sort=False):
        fast = group["converged"] & (group["steps"] <= INNER_STEPS)
        parts.append(
            f"At tolerance {tolerance:g}: {_share(fast)}, with a median of {group['steps'].median():g} steps."
        )
        usual.append(fast.mean() > 0.5)
    return claim.judged(" ".join(parts), fully=all(usual), partly=any(usual), open_settings=True)


def _share(flags: pd.Series) -> str:
    return f"{flags.sum()} of {len(flags)} ({flags.mean():.0%})"


def stability_claims(networks: pd.DataFrame) -> Iterator[Claim]:
    """Theorem 3: which networks have one resting state that attracts every path."""
    families = dict(list(networks.assign(settles=networks["spread"] < SETTLED).groupby("family")))
    built, drawn = families["counterexample"].iloc[0], families["a3a"]
    refuted = built["a3a"] and not built["settles"]
    yield Claim(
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


def _count(networks: pd.DataFrame) -> str:
    return f"{networks['settles'].sum()} of {len(networks)} random networks settle."

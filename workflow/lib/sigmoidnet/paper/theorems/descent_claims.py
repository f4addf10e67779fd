"""Theorems 1, 2 and 4, and the speed of S³'s inner loop."""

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


def descent_claims(runs: pd.DataFrame, loops: pd.DataFrame) -> Iterator[Claim]:
    for name, (title, algorithms, least, note) in _THEOREMS.items():
        claim = Claim(
            id=name,
            claim=title,
            paper="The objective never rises, from any start",
            rule=f"Reproduced if no iteration, and no step 4 alone, raises the objective by over {least:g} of its "
            "value. Partly if only step 4 alone does.",
            note=note,
        )
        yield _judge_descent(
            claim, runs[runs["algorithm"].isin(algorithms) & (runs["iterations"] > 0)], least
        )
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

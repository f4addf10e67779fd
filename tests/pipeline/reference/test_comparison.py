import numpy as np
import pandas as pd
import pytest

from sigmoidnet.io.tables import write_table
from sigmoidnet.pipeline.reference.comparison import compare, in_words, passed, unchecked
from sigmoidnet.pipeline.reference.tolerances import Tolerance

SCORES = pd.DataFrame(
    {"dataset": "Ex.1", "method": "=A", "replicate": range(1, 61), "auroc": 0.8, "seconds": 1.0}
)
FIRST_TWO = [{"method": ["=A"], "replicate": [1, 2]}]


@pytest.fixture
def findings(tmp_path):
    def run(recomputed, reference=SCORES, name="benchmark_replicates", **subset):
        old, new = tmp_path / f"tables/{name}.tsv", tmp_path / "new.tsv"
        write_table(reference, [old])
        write_table(recomputed, [new])
        return compare(name, old, new, **subset)

    return run


@pytest.mark.parametrize(
    ("old", "new", "allowed"),
    [
        ("1", "1.19", True),
        ("1", "1.21", False),
        ("1", "0.79", False),
        ("1e30", "inf", True),
        ("5", "inf", False),
        ("inf", "5", False),
        ("1", "", False),
        ("1", "nan", False),
        ("True", "False", False),
    ],
)
def test_what_a_tolerance_allows(old, new, allowed):
    assert Tolerance(0.1, 0.1, ceiling=100).allows(old, new) == allowed


def test_an_infinite_reference_gives_no_infinite_tolerance():
    assert not Tolerance(relative=0.1).allows("inf", "5")


def test_rounding_times_and_the_order_of_rows_do_not_count(findings):
    assert passed(findings(SCORES.assign(auroc=0.8001, seconds=99)[::-1]))


def test_one_stray_in_sixty_passes_but_not_two_nor_one_in_a_subset(findings):
    def with_strays(count):
        return SCORES.assign(auroc=np.where(SCORES["replicate"] <= count, 0.5, 0.8))

    assert passed(findings(with_strays(1)))
    assert not passed(findings(with_strays(1)[:2], scope=FIRST_TWO))
    words = in_words(findings(with_strays(2)), [], ["the code"])
    assert "dataset Ex.1, method =A, replicate 2, auroc: 0.8 became 0.5" in words
    assert words.endswith("the code.\nThe check failed. These differ from the reference: Benchmark.")


@pytest.mark.parametrize(
    ("recomputed", "status"),
    [
        (SCORES[1:], "missing"),
        (SCORES[:0], "missing"),
        (SCORES.drop(columns="auroc"), "missing"),
        (SCORES.assign(aupr=0.5), "not in the reference"),
        (pd.concat([SCORES, SCORES[:1].assign(method="B")]), "not in the reference"),
    ],
)
def test_both_sides_must_have_the_same_rows_and_columns(findings, recomputed, status):
    found = findings(recomputed)
    assert set(found["status"]) - {"same"} == {status}
    assert not passed(found)


def test_a_subset_must_hold_all_of_its_scope_and_says_what_it_left_out(findings, tmp_path):
    assert not passed(findings(SCORES[:1], scope=FIRST_TWO))
    found = findings(SCORES[:2], scope=FIRST_TWO)
    assert passed(found)
    write_table(SCORES, [tmp_path / "tables/roc.tsv"])
    assert unchecked(found, tmp_path) == ["58 of the 60 rows of benchmark_replicates.tsv", "all of roc.tsv"]


def test_comparing_nothing_fails(findings):
    found = findings(SCORES[:0], scope=[])
    assert not passed(found)
    assert "compared nothing" in in_words(found, [], [])


def test_a_verdict_may_not_change_unless_its_claim_was_not_run(findings):
    claims = pd.DataFrame({"id": ["a", "b"], "ours": "0.1", "verdict": "reproduced"})
    assert passed(findings(claims.assign(ours="0.2", verdict=["reproduced", "not run"]), claims, "claims"))
    assert not passed(findings(claims.assign(verdict=["reproduced", "partly"]), claims, "claims"))


def test_a_repeated_row_and_an_unknown_table_are_refused(findings):
    with pytest.raises(ValueError, match="two rows for dataset Ex"):
        findings(pd.concat([SCORES, SCORES]))
    with pytest.raises(ValueError, match="novel has no tolerances"):
        findings(SCORES, name="novel")

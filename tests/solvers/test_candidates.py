import numpy as np
import pytest

from sigmoidnet.solvers.sigmoidnet.candidates import best_first


@pytest.mark.parametrize("kind", ["distinct", "tied", "all equal", "few allowed", "undefined", "best last"])
def test_the_shortcut_to_the_best_sources_agrees_with_a_partition(kind):
    merit = np.random.default_rng(0).random(5003, np.float32)
    merit = {
        "distinct": merit,
        "tied": merit.round(3),
        "all equal": 0 * merit,
        "few allowed": np.where(merit < 0.002, merit, -np.inf),
        "undefined": np.where(merit < 0.001, np.nan, merit),
        "best last": np.sort(merit),
    }[kind]
    kept = np.argpartition(-merit, 19)[:20]
    np.testing.assert_array_equal(best_first(merit, 20), kept[np.argsort(-merit[kept])])
    np.testing.assert_array_equal(merit[best_first(merit, 20)], -np.sort(-merit)[:20])

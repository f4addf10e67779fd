import numpy as np
from numpy.testing import assert_array_equal

from genes import simulate_genes


def test_a_seed_fixes_a_sparse_network_with_hubs():
    links, runs, times = simulate_genes(0)
    assert np.shape(runs) == (8, len(times), 30)
    assert_array_equal(runs, simulate_genes(0)[1])
    assert not links.diagonal().any()
    assert links.mean() < 0.1
    assert links.sum(axis=0).max() > 2 * links.sum(axis=1).max()


def test_sources_predict_their_targets():
    links, runs, _ = simulate_genes(1, 15, 60, reading_noise=0)
    x = np.array(runs) / np.std(runs, axis=(0, 1))
    before, after = x[:, :-1].reshape(-1, 15), x[:, 1:].reshape(-1, 15)
    slopes = abs(np.linalg.lstsq(before - before.mean(axis=0), after)[0].T)
    assert np.median(slopes[links]) > 3 * np.median(slopes[~links])


def test_each_option_leaves_its_mark():
    def logs(**options):
        return np.log(simulate_genes(2, **{"reading_noise": 0, "perturbed": 0, **options})[1])

    plain = logs()
    assert 0.18 < (logs(reading_noise=0.2) - plain).std() < 0.22
    levels = logs(run_levels=0.5) - plain
    assert np.ptp(levels, axis=1).max() < 1e-12 < 0.4 < levels.std()
    moved = abs(logs(perturbed=0.3) - plain).mean(axis=(0, 2))
    assert moved[0] == 0 < moved[20] < moved[10] / 2
    shared = np.linalg.svd((logs(hidden_drive=0.5) - plain).reshape(-1, 30), compute_uv=False) ** 2
    assert shared[0] > shared.sum() / 3
    assert not np.mod(simulate_genes(2, counts=True)[1], 1).any()

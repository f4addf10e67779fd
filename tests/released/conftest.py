from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml


@pytest.fixture(scope="session")
def frozen():
    return lambda name: yaml.safe_load((Path(__file__).parent / f"data/{name}.yaml").read_bytes())


@pytest.fixture(scope="session")
def table():
    """A short series in which a drives b, and b drives c."""
    x = np.random.default_rng(0).normal(scale=0.5, size=(60, 3))
    for t in range(1, len(x)):
        x[t] += 0.4 * x[t - 1] + [0, *np.tanh(x[t - 1, :2])]
    return pd.DataFrame(x, columns=["a", "b", "c"]).rename_axis("time")

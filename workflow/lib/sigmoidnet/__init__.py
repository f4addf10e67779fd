"""Learn who drives whom in a network from short, noisy time series.

The names in ``__all__`` are the public interface. Every submodule is private.
"""

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

# Loaded on first use, so that a job which only draws does not pay for Numba or scikit-learn.
_HOMES = {
    "Model": "models.sigmoidal",
    "QTIS": "estimators.qtis",
    "RNS": "estimators.rns",
    "S3": "estimators.s3",
    "SigSpar": "estimators.sigspar",
    "SigmoidNet": "estimators.sigmoidnet",
    "TSNI": "estimators.tsni",
    "read_series": "io.reading",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]

"""Learn who drives whom in a network from short, noisy time series.

The names in ``__all__`` are the public interface. Every submodule is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"
__all__ = [
    "QTIS",
    "RNS",
    "S3",
    "TSNI",
    "Model",
    "SigSpar",
    "SigmoidNet",
    "plot_forecast",
    "plot_matrix",
    "plot_network",
    "read_series",
]

# Loaded on first use, so that a job which only draws does not pay for Numba or scikit-learn.
_HOMES = {name: f"estimators.{name.lower()}" for name in __all__}
_HOMES |= {"Model": "models.sigmoidal", "read_series": "io.reading"}
_HOMES |= {name: "report.plots" for name in __all__ if name.startswith("plot_")}

if TYPE_CHECKING:
    from sigmoidnet.estimators.qtis import QTIS
    from sigmoidnet.estimators.rns import RNS
    from sigmoidnet.estimators.s3 import S3
    from sigmoidnet.estimators.sigmoidnet import SigmoidNet
    from sigmoidnet.estimators.sigspar import SigSpar
    from sigmoidnet.estimators.tsni import TSNI
    from sigmoidnet.io.reading import read_series
    from sigmoidnet.models.sigmoidal import Model
    from sigmoidnet.report.plots import plot_forecast, plot_matrix, plot_network
else:  # hidden from type checkers, which would take any misspelt name for an export

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]

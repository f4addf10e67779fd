"""Estimators by name. A method's code is imported only when it is asked for."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from sigmoidnet.checks import check_choice

if TYPE_CHECKING:
    from sigmoidnet.estimators.base import NetworkEstimator

# Each class lives in the module of this package that has the method's name.
METHODS = {name.lower(): name for name in ("SigmoidNet", "RNS", "S3", "SigSpar", "QTIS", "TSNI")}


def make_estimator(name: str, **settings: Any) -> "NetworkEstimator":
    module = import_module(f"sigmoidnet.estimators.{check_choice('method', name, METHODS)}")
    estimator = getattr(module, METHODS[name])()
    known = estimator.get_params()
    if unknown := sorted(settings.keys() - known.keys()):
        raise ValueError(f"{name} has no setting {unknown[0]!r}. Its settings are {', '.join(known)}.")
    return estimator.set_params(**settings)

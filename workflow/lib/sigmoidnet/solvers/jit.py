"""How the solvers' inner loops are compiled."""

from typing import Any

from sigmoidnet.runtime.builds import compiled

# Sums may be reordered, so that they vectorise; infinities and NaN keep their meaning.
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "no_cfunc_wrapper": True,
    "error_model": "numpy",
    "fastmath": {"reassoc", "contract", "nsz"},
}
kernel = compiled(**_OPTIONS)
# For short kernels that allocate nothing: counting references to their arrays would cost more than their work.
bare_kernel = compiled(**_OPTIONS, _nrt=False)

"""How the solvers' inner loops are compiled."""

from typing import Any

import numba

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
# A bare kernel that only other kernels call, and whose code is saved with theirs. Python cannot call it: the code
# that would unpack its arguments is a large part of the time to compile.
_INNER_OPTIONS: dict[str, Any] = {**_OPTIONS, "_nrt": False, "no_cpython_wrapper": True}
inner_kernel = numba.njit(**_INNER_OPTIONS)
# The same, for a long one with a single caller. It is compiled as part of that caller, and not once more by itself.
inlined = numba.njit(**_INNER_OPTIONS, inline="always")

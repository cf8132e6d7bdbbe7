"""Decorators for functions that only compiled code may call.

They get no entry point for Python, which would unpack every array of a draft and of a network.
Leaving those out nearly halves the wait on the first run. To call one from Python, as when
debugging, set NUMBA_DISABLE_JIT=1.
"""

from collections.abc import Callable
from typing import cast

import numba
import numpy as np

from lrpcc.problem.jit import Function

# A constant or a narrow integer as an argument would have its function compiled once more.
wide = cast(Callable[[int], int], np.int64)

_OPTIONS = {
    "_nrt": False,
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
    "no_cpython_wrapper": True,
}


def internal(function: Function) -> Function:
    return cast(Function, numba.njit(function, **_OPTIONS))


def inlined(function: Function) -> Function:
    return cast(Function, numba.njit(function, forceinline=True, **_OPTIONS))

"""Decorators for functions that only compiled code may call.

They get no entry point for Python, which would unpack every array of a draft and of a network.
Leaving those out nearly halves the wait on the first run. To call one from Python, as when
debugging, set NUMBA_DISABLE_JIT=1.
"""

from typing import cast

import numba

from lrpcc.problem.jit import Function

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

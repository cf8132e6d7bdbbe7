"""How our hot loops are declared for compiling."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numba.extending import register_jitable

from lrpcc.problem.control import COMPILE_CLOCK, LOAD_CLOCK
from lrpcc.problem.kernel_cache import KernelCache
from lrpcc.problem.pipeline import KernelCompiler, LinkOnlyCompiler
from lrpcc.problem.stopwatch import Stopwatch

Function = TypeVar("Function", bound=Callable[..., Any])

# A constant or a narrow integer as an argument would have its function compiled once more.
wide = cast(Callable[[int], int], np.int64)

# Counting references on every array of a tuple can take most of a hot loop's time.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """Compile and cache a function that Python calls. It may not allocate arrays."""
    if numba.config.DISABLE_JIT:
        return function
    dispatcher = numba.njit(function, nogil=True, pipeline_class=KernelCompiler, **_OPTIONS)
    if function.__closure__ is None:  # the source does not tell what a closure holds
        dispatcher._cache = KernelCache(function)
    return cast(Function, dispatcher)


def inner(function: Function, **options: Any) -> Function:
    """Compile a function into the kernels that call it; called from Python, it stays Python.

    That spares a wrapper that unpacks every array, which halves the wait on the first run. It also
    lets tests and debuggers step through it, given its structured arrays as `np.recarray`.
    """
    return cast(
        Function, register_jitable(**_OPTIONS, **options, pipeline_class=LinkOnlyCompiler)(function)
    )


def inlined(function: Function) -> Function:
    """A small `inner` function that is always inlined."""
    return inner(function, forceinline=True)


def vectorised(function: Function) -> Function:
    """An `inlined` function whose sums may be taken in any order, and so several terms at once."""
    return inner(function, forceinline=True, fastmath={"reassoc", "contract"})


class _Timing(event.Listener):
    def __init__(self, clock: Stopwatch) -> None:
        self._clock = clock

    def on_start(self, _: Any) -> None:
        self._clock.enter()

    def on_end(self, _: Any) -> None:
        self._clock.leave()


event.register("numba:compile", _Timing(COMPILE_CLOCK))
event.register("numba:compiler_lock", _Timing(LOAD_CLOCK))  # held to load a kernel too

"""How our hot loops are compiled and cached.

Numba's cache does not notice a change in a function that is called from another file. So each
module is cached in a folder named by a digest of its source and of all that it imports from us.
"""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numba.extending import register_jitable

from lrpcc.problem.cache_home import cache_home
from lrpcc.problem.control import COMPILE_CLOCK
from lrpcc.problem.link_only import LinkOnlyCompiler
from lrpcc.problem.source_digest import source_digest

Function = TypeVar("Function", bound=Callable[..., Any])

# A constant or a narrow integer as an argument would have its function compiled once more.
wide = cast(Callable[[int], int], np.int64)

# Counting references on every array of a tuple can take most of a hot loop's time.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """Compile and cache a function that Python calls. It may not allocate arrays."""
    dispatcher = numba.njit(function, nogil=True, **_OPTIONS)
    if numba.config.DISABLE_JIT:
        return function
    users_folder = numba.config.CACHE_DIR
    # With no folder to write in, each run compiles anew.
    with suppress(RuntimeError, OSError):
        root = Path(users_folder) if users_folder else cache_home()
        numba.config.CACHE_DIR = str(root / source_digest(function.__module__))
        dispatcher.enable_caching()
    numba.config.CACHE_DIR = users_folder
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


class _CompileListener(event.Listener):
    def on_start(self, _: Any) -> None:
        COMPILE_CLOCK.enter()

    def on_end(self, _: Any) -> None:
        COMPILE_CLOCK.leave()


event.register("numba:compile", _CompileListener())

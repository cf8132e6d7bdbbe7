"""How our hot loops are compiled and cached.

Numba's cache does not notice a change in a function that is called from another file. So each
module is cached in a folder named by a digest of its source and of all that it imports from us.
"""

import hashlib
import os
import re
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from lrpcc.problem.control import COMPILE_CLOCK

Function = TypeVar("Function", bound=Callable[..., Any])

_OUR_IMPORT = re.compile(r"^from (lrpcc\.[\w.]+) import", re.MULTILINE)


def compiled(function: Function) -> Function:
    """Compile a function that may allocate or return arrays."""
    return _compile(function)


def kernel(function: Function) -> Function:
    """Compile a function that allocates nothing, and so needs no reference counting.

    Counting references on every array of a tuple can take most of a hot loop's time.
    """
    return _compile(function, _nrt=False)


def inlined(function: Function) -> Function:
    """A small `kernel` that is always inlined into its compiled callers."""
    return _compile(function, _nrt=False, forceinline=True)


def _compile(function: Function, **options: bool) -> Function:
    dispatcher = numba.njit(
        function, nogil=True, error_model="numpy", no_cfunc_wrapper=True, **options
    )
    if numba.config.DISABLE_JIT:
        return function
    users_folder = numba.config.CACHE_DIR
    # With no folder to write in, each run compiles anew.
    with suppress(RuntimeError, OSError):
        root = Path(users_folder) if users_folder else _cache_home() / "lrpcc"
        numba.config.CACHE_DIR = str(root / _digest(function.__module__))
        dispatcher.enable_caching()
    numba.config.CACHE_DIR = users_folder
    return cast(Function, dispatcher)


def _cache_home() -> Path:
    chosen = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    return Path(chosen) if chosen else Path.home() / ".cache"


@cache
def _digest(module: str) -> str:
    source = Path(getattr(sys.modules.get(module), "__file__", None) or "").read_text("utf-8")
    names = _OUR_IMPORT.findall(source) if module != __name__ else []  # none of mine is compiled
    imported = [_digest(name) for name in names if name in sys.modules]
    return hashlib.sha256("".join([source, *imported]).encode()).hexdigest()[:16]


class _CompileListener(event.Listener):
    def on_start(self, _: Any) -> None:
        COMPILE_CLOCK.enter()

    def on_end(self, _: Any) -> None:
        COMPILE_CLOCK.leave()


event.register("numba:compile", _CompileListener())

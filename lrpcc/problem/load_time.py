"""Tells the time limits when compiled code is being loaded from the cache."""

from functools import cache
from typing import Any

from numba.core import event

from lrpcc.problem.control import LOAD_CLOCK


class _LoadListener(event.Listener):
    def on_start(self, _: Any) -> None:
        LOAD_CLOCK.enter()

    def on_end(self, _: Any) -> None:
        LOAD_CLOCK.leave()


@cache
def watch_loading() -> None:
    """Numba holds its compiler lock whenever it loads or compiles a function."""
    event.register("numba:compiler_lock", _LoadListener())

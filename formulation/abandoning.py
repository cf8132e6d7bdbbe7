"""Holds a time limit over code that does not look at the clock."""

import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

from lrpcc.problem.control import SOLVER_THREAD, Control

Result = TypeVar("Result")

_GRACE_S = 0.7  # for the work to notice that the time is up


def run_or_abandon(work: Callable[[], Result], control: Control) -> Result | None:
    """The work's result; `None` if it does not stop when told, and its thread is left to it.

    Pyomo takes seconds over a large model, and HiGHS's presolve can go for minutes.
    """
    outcome: Future[Result] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    # No daemon: Python aborts if it shuts down while HiGHS is running.
    thread = threading.Thread(target=run, name=SOLVER_THREAD, daemon=False)
    thread.start()
    give_up_at = math.inf
    try:
        while wait([outcome], timeout=0.05).not_done:
            if control.expired():
                give_up_at = min(give_up_at, time.monotonic() + _GRACE_S)
            if time.monotonic() > give_up_at:
                return None
    except KeyboardInterrupt:
        control.stop()
        raise
    thread.join()
    return outcome.result()

"""Runs a long job: shows its progress, saves as it goes, and ends it promptly on a signal.

Python handles signals only in the main thread, and only between bytecodes. So the job runs in a
second thread, and the main one stays free however long a compilation or a solver call takes.
"""

import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn, TypeVar, cast

import typer

from lrpcc.cli.options import NO_PLAN
from lrpcc.cli.progress import ProgressDisplay
from lrpcc.cli.signals import end_child_processes, exit_at_once, signals_calling, status_after
from lrpcc.cli.terminal import note, say
from lrpcc.problem.control import Control
from lrpcc.problem.errors import LrpccError, OutputError
from lrpcc.problem.plan import Front

if TYPE_CHECKING:
    from lrpcc.cli.keeper import Keeper

Result = TypeVar("Result")

_CHILDREN_GRACE_S = 0.8  # after a signal: until an outside solver is ended
_GRACE_S = 1.5  # and until the job must have returned its best result


class _Job:
    """One piece of work under watch. `signal` is the one that stopped it, or else 0."""

    def __init__(self, on_checkpoint: Callable[[Front], None] | None = None) -> None:
        self.display = ProgressDisplay()
        self.control = Control(on_progress=self.display.update, on_checkpoint=on_checkpoint)
        self.signal = 0
        self._signalled_at = math.inf
        self._outcome: Future[Any] = Future()

    def stop(self, signal: int) -> None:
        self.signal = self.signal or signal
        self._signalled_at = min(self._signalled_at, time.monotonic())
        self.control.stop()

    def run(self, work: Callable[[Control], Result]) -> Result | None:
        """The work's result; `None` if, once stopped, it gave up or outlasted its grace."""
        outcome = self._outcome

        def perform() -> None:
            try:
                outcome.set_result(work(self.control))
            except BaseException as error:
                outcome.set_exception(error)

        with self.display:
            threading.Thread(target=perform, daemon=True).start()
            while not outcome.done() and time.monotonic() < self._signalled_at + _GRACE_S:
                wait([outcome], timeout=0.1)
                self.display.refresh()
                if not outcome.done() and time.monotonic() > self._signalled_at + _CHILDREN_GRACE_S:
                    end_child_processes()
        if self.signal and (not outcome.done() or isinstance(outcome.exception(), LrpccError)):
            return None
        return outcome.result()

    def leave(self) -> NoReturn:
        """Exit as signalled. A thread that is still in foreign code must not be waited for."""
        note("Interrupted.")
        if self._outcome.done():
            raise typer.Exit(status_after(self.signal))
        exit_at_once(self.signal)


def run_job(work: Callable[[Control], Result]) -> Result:
    """The result of the work. After Ctrl-C or SIGTERM the command exits instead."""
    job = _Job()
    with signals_calling(job.stop):
        result = job.run(work)
        if job.signal:
            job.leave()
    return cast(Result, result)


def run_front_job(
    work: Callable[[Control], Front],
    output: Path | None,
    show: Callable[[Front], None],
) -> None:
    """Run work that gives a front; save it, show it, and exit with the status that it implies."""
    from lrpcc.cli.keeper import Keeper, has_result

    keeper = Keeper(output)
    job = _Job(keeper.checkpoint)
    with signals_calling(job.stop):
        front = job.run(work)
        if front is None:
            front = keeper.front
        if job.signal and not has_result(front) and output and output.is_file():
            note(f"No plan was found yet, so {output} is left as it was.")
            job.leave()
        try:
            _deliver(front, keeper, show)
        except OutputError as error:
            if not job.signal:
                raise
            note(f"error: {error}", style="red")
        if job.signal:
            job.leave()
    if not front.plans:
        raise typer.Exit(NO_PLAN)


def _deliver(front: Front, keeper: "Keeper", show: Callable[[Front], None]) -> None:
    """Save first, so that a closed pipe loses nothing; and show even what could not be saved."""
    try:
        keeper.close(front)
    finally:
        show(front)
    if keeper.output:
        say(f"Saved to {keeper.output}")

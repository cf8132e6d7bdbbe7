"""Runs a long job: shows its progress, saves as it goes, and ends it promptly on a signal.

Python handles signals only in the main thread, and only between bytecodes. So the job runs in a
second thread, and the main one stays free however long a compilation or a solver call takes.
"""

import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn, TypeVar

import typer

from lrpcc.cli.options import NO_PLAN
from lrpcc.cli.progress import ProgressDisplay
from lrpcc.cli.terminal import note, say
from lrpcc.problem.control import Control
from lrpcc.problem.errors import OutputError

if TYPE_CHECKING:
    from lrpcc.problem.plan import Front

Result = TypeVar("Result")

_GRACE_S = 1.8  # how long a signalled job has to return its best result
_SIGNAL_STATUS = 128  # the shell's convention: this plus the signal's number


class _Job:
    """One piece of work under watch. `signal` is the one that stopped it, if any."""

    def __init__(self, on_checkpoint: "Callable[[Front], None] | None" = None) -> None:
        self.display = ProgressDisplay()
        self.control = Control(on_progress=self.display.update, on_checkpoint=on_checkpoint)
        self.signal: int | None = None
        self._give_up_at = float("inf")

    def run(self, work: Callable[[Control], Result]) -> "Future[Result]":
        """The work's outcome. It is not `done` if the work outlasted a signal's grace."""
        outcome: Future[Result] = Future()

        def perform() -> None:
            try:
                outcome.set_result(work(self.control))
            except BaseException as error:
                outcome.set_exception(error)

        with self._catching_signals(), self.display:
            threading.Thread(target=perform, daemon=True).start()
            while not outcome.done() and time.monotonic() < self._give_up_at:
                wait([outcome], timeout=0.1)
                self.display.refresh()
        return outcome

    def leave(self, outcome: "Future[Result]") -> NoReturn:
        """Exit as signalled. A thread that is still in foreign code must not be waited for."""
        status = _SIGNAL_STATUS + (self.signal or signal.SIGINT)
        note("Interrupted.")
        if outcome.done():
            raise typer.Exit(status)
        with suppress(OSError):
            sys.stdout.flush()
        os._exit(status)

    @contextmanager
    def _catching_signals(self) -> Iterator[None]:
        def stop(number: int, _: object) -> None:
            self.signal = self.signal or number
            self._give_up_at = min(self._give_up_at, time.monotonic() + _GRACE_S)
            self.control.stop()

        is_main = threading.current_thread() is threading.main_thread()
        numbers = (signal.SIGINT, signal.SIGTERM) if is_main else ()
        before = {number: signal.signal(number, stop) for number in numbers}
        try:
            yield
        finally:
            for number, handler in before.items():
                signal.signal(number, handler)


class _Keeper:
    """Holds the best front so far, and keeps the output file up to date with it."""

    def __init__(self, output: Path | None) -> None:
        self.output = output
        self.front: Front | None = None
        self._lock = threading.Lock()
        self._closed = False

    def checkpoint(self, front: "Front") -> None:
        with self._lock:
            if self._closed or not front.plans:
                return
            self.front = front
            # The disk may have room again by the end, so the work goes on.
            try:
                self._write(front)
            except OutputError as error:
                note(f"warning: {error}", style="yellow")

    def close(self, front: "Front") -> None:
        with self._lock:
            self._closed = True
            self._write(front)

    def _write(self, front: "Front") -> None:
        from lrpcc.io.files import is_stream
        from lrpcc.io.front_json import write_front_json

        if self.output and (self._closed or not is_stream(self.output)):
            write_front_json(front, self.output)


def run_job(work: Callable[[Control], Result]) -> Result:
    """The result of the work. After Ctrl-C or SIGTERM the command exits instead."""
    job = _Job()
    outcome = job.run(work)
    if job.signal:
        job.leave(outcome)
    return outcome.result()


def run_front_job(
    work: "Callable[[Control], Front]",
    output: Path | None,
    show: "Callable[[Front], None] | None" = None,
) -> None:
    """Run work that gives a front; save it, show it, and exit with the status that it implies."""
    from lrpcc.cli.summary import show_front
    from lrpcc.io.files import check_writable
    from lrpcc.problem.plan import Front, run_record

    if output:
        _check_front_path(output)
        check_writable(output)
    keeper = _Keeper(output)
    job = _Job(keeper.checkpoint)
    outcome = job.run(work)
    front = outcome.result() if outcome.done() else keeper.front
    if front is None:
        front = Front("", "unknown", run=run_record(), notes=("It was stopped while starting.",))
    if job.signal and not front.plans and output and output.is_file():
        note(f"No plan was found yet, so {output} is left as it was.")
        job.leave(outcome)
    try:
        keeper.close(front)
    finally:
        (show or show_front)(front)
    if output:
        say(f"Saved to {output}")
    if job.signal:
        job.leave(outcome)
    if not front.plans:
        raise typer.Exit(NO_PLAN)


def _check_front_path(output: Path) -> None:
    if output.suffix.lower() in (".xlsx", ".xls", ".ods", ".csv", ".html", ".geojson"):
        raise OutputError(
            f"{output}: a front is saved as JSON; name a .json file, "
            "then use `lrpcc export` or `lrpcc report` on it"
        )

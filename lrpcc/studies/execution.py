"""Hands the missing runs to an executor, and saves each as it comes back."""

import time
from collections import Counter, deque
from collections.abc import Callable, Collection
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from typing import Any, Protocol, TypeVar

from lrpcc.problem.control import Control, log
from lrpcc.problem.errors import LrpccError, SolverError
from lrpcc.studies.executors import Submitter
from lrpcc.studies.processes import WorkerLostError

_MOST_IN_HAND = 1000  # each carries its instance
_SUBMITTED_AT_ONCE = 10
_LOOK_EVERY_S = 0.1
_MOST_TRIES = 3  # a run that has cost so many workers is likely to be the cause


class KeyedRun(Protocol):
    """`key` tells a run from all others, and `subject` names it for the user."""

    @property
    def key(self) -> str: ...

    @property
    def subject(self) -> str: ...


AnyRun = TypeVar("AnyRun", bound=KeyedRun)


def execute(
    runs: Collection[AnyRun],
    submitter: Submitter,
    save: Callable[[AnyRun, Any], None],
    control: Control,
    stage: str = "",
) -> dict[str, str]:
    """Do the runs until the control expires. Gives the cause of each failure, by the run's key.

    A run whose worker is lost goes to another. Raises `SolverError` if the scheduler is lost.
    """
    waiting, pace, tries = deque(runs), _Pace(len(runs)), Counter[str]()
    in_hand: dict[Future[Any], AnyRun] = {}
    failures: dict[str, str] = {}
    try:
        while pace.left and not control.expired():
            for _ in range(min(_SUBMITTED_AT_ONCE, len(waiting), _MOST_IN_HAND - len(in_hand))):
                run = waiting.popleft()
                in_hand[_submitted(submitter, run)] = run
                tries[run.key] += 1
            timeout = 0 if waiting and len(in_hand) < _MOST_IN_HAND else _LOOK_EVERY_S
            done, is_lost = wait(in_hand, timeout, FIRST_COMPLETED).done, submitter.is_lost()
            for future in done:
                run, error = in_hand.pop(future), _error_of(future)
                if error is None:
                    save(run, future.result())
                    pace.count_one()
                elif is_lost or isinstance(error, CancelledError):
                    is_lost = True
                elif isinstance(error, WorkerLostError) and tries[run.key] < _MOST_TRIES:
                    if not control.expired():
                        log.info(f"A worker was lost, so its run of {run.subject} is done again.")
                    waiting.appendleft(run)
                else:
                    _note_failure(run, error, failures)
                    pace.count_one()
            if is_lost and pace.left:
                raise SolverError(
                    f"{submitter.name} was lost, or has cancelled the runs. All that had finished "
                    "is saved: the same command goes on from there, with a scheduler or without"
                )
            control.report(f"{stage}: " * bool(stage) + pace.describe(), pace.done / len(runs))
    finally:
        for future in in_hand:
            future.cancel()
    return failures


def _submitted(submitter: Submitter, run: KeyedRun) -> Future[Any]:
    """An executor that refuses a run fails that run alone."""
    try:
        return submitter.submit(run)
    except Exception as error:
        refused: Future[Any] = Future()
        refused.set_exception(error)
        return refused


def _error_of(future: Future[Any]) -> BaseException | None:
    return CancelledError() if future.cancelled() else future.exception()


def _note_failure(run: KeyedRun, error: BaseException, failures: dict[str, str]) -> None:
    cause = str(error) if isinstance(error, LrpccError) else f"{type(error).__name__}: {error}"
    if cause not in failures.values():
        log.warning(f"a run of {run.subject} failed, and the others go on: {cause}")
    failures[run.key] = cause


class _Pace:
    """The time left, at the pace so far."""

    def __init__(self, total: int) -> None:
        self.done, self.left = 0, total
        self._began = self._ends = time.monotonic()

    def count_one(self) -> None:
        self.done, self.left = self.done + 1, self.left - 1
        now = time.monotonic()
        self._ends = now + (now - self._began) / self.done * self.left

    def describe(self) -> str:
        text = f"{self.done} of {self.done + self.left} runs done"
        seconds = max(1.0, self._ends - time.monotonic())
        for unit, length, least in (("h", 3600, 7200), ("min", 60, 120), ("s", 1, 0)):
            if self.done and seconds >= least:
                return f"{text}, about {seconds / length:.0f} {unit} left"
        return text

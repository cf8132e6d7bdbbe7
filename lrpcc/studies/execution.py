"""Hands the missing runs to an executor, and saves each as it comes back."""

import time
from collections.abc import Callable, Mapping
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from itertools import islice
from typing import NamedTuple

from lrpcc.problem.control import Control, log
from lrpcc.problem.errors import LrpccError
from lrpcc.studies.run import Result, StudyRun
from lrpcc.studies.store import Store

Submit = Callable[[StudyRun], Future[tuple[Result, str]]]

_MOST_IN_HAND = 1000  # each carries its instance
_LOOK_EVERY_S = 0.1


class Outcomes(NamedTuple):
    """By the run's key: what finished, and why the rest failed."""

    results: dict[str, Result]
    failures: dict[str, str]


def execute(
    runs: Mapping[str, StudyRun], submit: Submit, store: Store, control: Control
) -> Outcomes:
    """Do the runs until the control expires. A failed one is not saved, so it is tried again."""
    outcomes, waiting = Outcomes({}, {}), iter(runs.values())
    in_hand: dict[Future[tuple[Result, str]], StudyRun] = {}
    pace = _Pace(len(runs))
    try:
        while pace.done < len(runs) and not control.expired():
            if len(in_hand) < _MOST_IN_HAND:
                in_hand |= {_submitted(submit, run): run for run in islice(waiting, 10)}
            timeout = _LOOK_EVERY_S if len(in_hand) >= min(_MOST_IN_HAND, pace.left) else 0
            for future in wait(in_hand, timeout, FIRST_COMPLETED).done:
                _record(in_hand.pop(future), future, store, outcomes)
                pace.count_one()
            control.report(pace.describe(), pace.done / len(runs))
    finally:
        for future in in_hand:
            future.cancel()
    return outcomes


def _submitted(submit: Submit, run: StudyRun) -> Future[tuple[Result, str]]:
    """An executor that is broken or out of reach fails the run, not the study."""
    try:
        return submit(run)
    except Exception as error:
        refused: Future[tuple[Result, str]] = Future()
        refused.set_exception(error)
        return refused


def _record(
    run: StudyRun, future: Future[tuple[Result, str]], store: Store, outcomes: Outcomes
) -> None:
    try:
        result, front_text = future.result()
    except (Exception, CancelledError) as error:
        cause = str(error) if isinstance(error, LrpccError) else f"{type(error).__name__}: {error}"
        if cause not in outcomes.failures.values():
            log.warning(f"a run of {run.instance.name} failed, and the others go on: {cause}")
        outcomes.failures[run.key] = cause
    else:
        store.save(run, result, front_text)
        outcomes.results[run.key] = result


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

"""The time limit, stop request, progress and checkpoints of one long job."""

from __future__ import annotations

import logging
import math
import time
from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from lrpcc.problem.plain_values import as_number
from lrpcc.problem.stopwatch import Stopwatch

if TYPE_CHECKING:
    from lrpcc.problem.plan import Front

log = logging.getLogger("lrpcc")

SOLVER_THREAD = "lrpcc-solver"  # the name of a thread that may be abandoned in foreign code

_FIRST_CHECKPOINT_S = 1.0
_CHECKPOINT_EVERY_S = 5.0
_LEAST_WORK_S = 1.0  # loading counts against a time limit, but never against this much of it


@cache
def announce_compiling() -> None:
    """Once in a process."""
    log.info(
        "Compiling for this machine, as a first run must. It takes up to a minute, and time limits "
        "do not count it."
    )


class _CompileClock(Stopwatch):
    def enter(self) -> None:
        announce_compiling()
        super().enter()


COMPILE_CLOCK = _CompileClock()
LOAD_CLOCK = Stopwatch()  # libraries and compiled code; all compiling happens within it too


def _readings() -> tuple[float, float]:
    """Two monotonic clocks: one stands still while compiling, the other while loading too."""
    now = time.monotonic()
    return now - COMPILE_CLOCK.seconds(now), now - LOAD_CLOCK.seconds(now)


class Progress(NamedTuple):
    """What a job is doing, as the `on_progress` of a `Control` gets it.

    Attributes:
        stage: A few words for the user.
        share: How much of that stage is done, from 0 to 1; `None` if that is not known.
    """

    stage: str
    share: float | None


class Control:
    """A stop switch for a long job, and a way to watch it. Pass it as the job's `control`.

    Solvers work in short slices, and ask `expired` between them.

    Args:
        time_limit: Seconds from now, for all jobs that get this control. Compiling does not count.
        on_progress: Is given a `Progress` often, perhaps from another thread.
        on_checkpoint: Is given the best `Front` so far, every few seconds.
    """

    def __init__(
        self,
        time_limit: float | None = None,
        *,
        on_progress: Callable[[Progress], None] | None = None,
        on_checkpoint: Callable[[Front], None] | None = None,
    ) -> None:
        self.time_limit: float | None = as_number("the time limit", time_limit)
        self._on_progress = on_progress
        self._on_checkpoint = on_checkpoint
        self._parent: Control | None = None
        self._stopped = False
        self._started = _readings()
        self._checkpoint_due = _FIRST_CHECKPOINT_S

    def elapsed(self) -> float:
        """The seconds that count against the time limit."""
        passed, worked = (now - then for now, then in zip(_readings(), self._started, strict=True))
        spare = math.inf if self.time_limit is None else max(0.0, self.time_limit - _LEAST_WORK_S)
        return min(passed, worked + spare)

    def remaining(self) -> float:
        """Seconds left: infinite with no limit, and 0 once stopped."""
        if self._stopped:
            return 0.0
        own = math.inf if self.time_limit is None else max(0.0, self.time_limit - self.elapsed())
        return min(own, self._parent.remaining()) if self._parent else own

    def expired(self) -> bool:
        """Whether the job must now return what it has."""
        return self.remaining() <= 0

    def stop(self) -> None:
        """Ask the job to return what it has. It may be called from any thread."""
        self._stopped = True

    @property
    def interrupted(self) -> bool:
        """Whether `stop` was called, here or on a control that this one is part of."""
        return self._stopped or (self._parent is not None and self._parent.interrupted)

    def part(
        self, seconds: float | None = None, *, checkpoints: bool = False, progress: bool = True
    ) -> Control:
        """The control of a sub-job, which ends after `seconds` or with this one."""
        part = Control(
            seconds,
            on_progress=self._on_progress if progress else None,
            on_checkpoint=self._on_checkpoint if checkpoints else None,
        )
        part._parent = self
        return part

    def share(self, share: float) -> Control:
        """The control of a sub-job that may take this share of the time left."""
        return self.part(share * self.remaining())

    def report(self, stage: str, share: float | None = None) -> None:
        """Tell `on_progress` what the job is doing."""
        if self._on_progress:
            self._on_progress(Progress(stage, share))

    def checkpoint_now(self, front: Front) -> None:
        """Offer a result that must not be lost, whenever the last was offered."""
        if self._on_checkpoint:
            self._on_checkpoint(front)

    def checkpoint(self, best_so_far: Callable[[], Front]) -> None:
        """Offer the best front so far. Cheap to call often: it is built only every few seconds."""
        if self._on_checkpoint and (before := self.elapsed()) >= self._checkpoint_due:
            self._on_checkpoint(best_so_far())
            after = self.elapsed()
            self._checkpoint_due = after + max(_CHECKPOINT_EVERY_S, 30 * (after - before))

    def __repr__(self) -> str:
        limit = "no time limit" if self.time_limit is None else f"limit {self.time_limit:g} s"
        return f"Control({limit}, {self.elapsed():.1f} s used{', stopped' * self.interrupted})"

"""Labelling runs in slices. Between them the clock is read, and arrays that are full grow."""

import math
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

import numpy as np

from lrpcc.problem.control import Control

DONE, PAUSED, FULL = range(3)

_SLICE_WORK = 10_000_000
_LARGE_AT_ONCE = 2
_LARGE_FROM = 1 / 16  # of the memory


class Memory:
    """Each labelling may take the same share, however many threads run; large ones take turns."""

    def __init__(self, size: float) -> None:
        self._size, self._turns = size, threading.Semaphore(_LARGE_AT_ONCE)

    @contextmanager
    def claim(self) -> Iterator[Callable[[int], bool]]:
        """Gives the test of whether a labelling may grow to so many bytes."""
        with ExitStack() as held:
            turns = [self._turns]

            def has_room(size: int) -> bool:
                if turns and size > _LARGE_FROM * self._size:
                    held.enter_context(turns.pop())
                return size <= self._size / _LARGE_AT_ONCE

            yield has_room


class Budget:
    """The work and the memory that some labelling may take. Work is counted, so runs repeat."""

    def __init__(
        self, control: Control, has_room: Callable[[int], bool], work: float = math.inf
    ) -> None:
        self.control, self.has_room, self.work = control, has_room, work
        self.spent = 0
        self._whole: Budget | None = None

    def part(self, work: float) -> "Budget":
        part = Budget(self.control, self.has_room, min(work, self.work - self.spent))
        part._whole = self
        return part

    def next_slice(self, state: np.void) -> bool:
        """Set where a kernel with this state pauses next; whether it may go on at all."""
        state["pause_at"] = min(state["work"] + _SLICE_WORK, self.work - self.spent)
        return bool(state["work"] < state["pause_at"]) and not self.control.expired()

    def charge(self, state: np.void) -> None:
        self.spent += int(state["work"])
        if self._whole:
            self._whole.charge(state)


def enlarged(array: np.ndarray) -> np.ndarray:
    """A copy with twice the rows; the new ones are not set."""
    larger = np.empty((2 * len(array), *array.shape[1:]), array.dtype)
    larger[: len(array)].view(np.uint8)[:] = array.view(np.uint8)  # far quicker than by field
    return larger

"""Decides where to work next: at each open damage limit, on the branch with the lowest floor."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lrpcc.formulation.fast.branch import Branch, WeightedLp

# Fixed, so that the number of workers cannot change what is done.
_MOST_TASKS, _FEW_TASKS = 16, 6
_MOST_SLOW_TASKS = 1
_MOST_RUNNERS_UP = 3


class Targets(NamedTuple):
    """Damage limits, each with the floor that would settle it."""

    limits: np.ndarray
    needs: np.ndarray
    is_last: np.ndarray  # no plan is known within the limit, though some plan is known

    def only(self, chosen: np.ndarray) -> "Targets":
        return Targets(*(field[chosen] for field in self))

    def are_open(self, floors: np.ndarray) -> np.ndarray:
        return floors < self.needs


class Task(NamedTuple):
    """An LP of a branch (`None` before its first), and its targets, the most urgent first."""

    branch: Branch
    lp: WeightedLp | None
    targets: Targets


class Agenda(NamedTuple):
    tasks: list[Task]
    open_count: int


def next_tasks(branches: Sequence[Branch], targets: Targets, work: int) -> Agenda:
    """Widest gaps first. LPs that wait for more than `work` are passed over."""
    floors = np.array([branch.floor(targets.limits) for branch in branches])
    is_open = targets.are_open(floors.reshape(len(branches), len(targets.limits)))
    rows = np.flatnonzero(is_open.any(axis=1))
    if not len(rows):
        return Agenda([], 0)
    live, is_open = [branches[row] for row in rows.tolist()], is_open[rows]
    lps = np.array([branch.lp_at(targets.limits, targets.is_last) for branch in live])
    waiting = np.array([branch.waits(work)[row] for branch, row in zip(live, lps, strict=True)])
    floors = np.where(is_open & ~waiting, floors[rows], np.inf)

    tasks: dict[tuple[int, int], Task] = {}
    everyone = np.arange(len(targets.limits))
    for _ in range(_MOST_RUNNERS_UP):
        lowest = floors.argmin(axis=0)
        gaps = targets.needs - floors[lowest, everyone]
        for target in np.argsort(-gaps, kind="stable")[: (gaps > 0).sum()].tolist():
            row = int(lowest[target])
            lp = int(lps[row, target])
            if (row, lp) not in tasks and len(tasks) < _MOST_TASKS:
                mine = np.flatnonzero(is_open[row] & (lps[row] == lp))
                own = targets.only(np.append(target, mine[mine != target]))
                tasks[row, lp] = Task(live[row], [*live[row].lps, None][lp], own)
        if len(tasks) >= _FEW_TASKS:
            break
        floors[lowest, everyone] = np.inf
    return Agenda(_worth_their_time(list(tasks.values())), int(is_open.any(axis=0).sum()))


def _worth_their_time(tasks: list[Task]) -> list[Task]:
    """Where LPs are slow, only the most urgent: the first to end may change what is needed."""
    is_slow = any(task.lp and task.lp.relaxation.is_slow for task in tasks)
    return tasks[:_MOST_SLOW_TASKS] if is_slow else tasks

"""Shares the budget among walkers, runs them on threads, and gathers what they find."""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import Executor, wait
from functools import partial
from typing import TypeVar

import numpy as np

from lrpcc.heuristics.hybrid.annealer import Annealer
from lrpcc.heuristics.hybrid.budget import SearchBudget
from lrpcc.heuristics.hybrid.engine.archive import empty_archive, merge
from lrpcc.heuristics.hybrid.plans import layout_of
from lrpcc.heuristics.hybrid.walker import AnnealingStyle, Walker

_POLL_S = 0.02
_STAGE_ITERATIONS = 100_000  # a long run reports, and corrects its pace, this often

Result = TypeVar("Result")
Job = Sequence[tuple[Walker, AnnealingStyle, int]]  # runs, each with its iterations, for one thread


class WalkerPool:
    """Every run gets its own seed and archive, and results are gathered in a fixed order.

    So the threads change how fast a batch is done, and never what it finds.
    """

    def __init__(
        self, annealer: Annealer, budget: SearchBudget, threads: Executor, seed: int
    ) -> None:
        self.annealer = annealer
        self.tables = annealer.tables
        self.budget = budget
        self.rng = np.random.default_rng(seed)
        self.nodes = len(self.tables.network.nodes)
        self.clients = self.nodes - self.tables.network.depot_count
        self.archive = empty_archive(2, self.nodes)
        self.lanes = 1  # how many walkers to keep going when one would do
        self.after_batch: Callable[[], None] = lambda: None
        self._threads = threads

    def walker(self, layout: np.ndarray | None = None, depots: np.ndarray | None = None) -> Walker:
        """A walker after low cost alone; with no layout, it starts from nothing."""
        start = layout_of([], self.nodes) if layout is None else layout.copy()
        return Walker(start, empty_archive(2, self.nodes), depots=depots)

    def has_plan(self) -> bool:
        return len(self.archive.front()) > 0

    def run(self, walkers: Sequence[Walker], style: AnnealingStyle, iterations: int) -> None:
        """Give each walker that many iterations, in one go."""
        self.run_each([[(walker, style, iterations)] for walker in walkers])

    def run_each(self, jobs: Sequence[Job]) -> None:
        """Do the jobs side by side. Only the runs of one job may share an archive."""

        def work(job: Job, seed: int) -> None:
            seeds = np.random.default_rng(seed).integers(1, 2**63, len(job))
            for (walker, style, iterations), own_seed in zip(job, seeds, strict=True):
                if not (iterations and self.annealer.halt[0]):
                    self.annealer.run(walker, style, iterations, own_seed)

        runs = [run for job in jobs for run in job]
        spent = sum(max(1, iterations) for _, _, iterations in runs)
        self.run_tasks([partial(work, job) for job in jobs], spent)
        for archive in {id(walker.archive): walker.archive for walker, _, _ in runs}.values():
            merge(self.archive, archive)
        self.after_batch()

    def run_tasks(self, tasks: Sequence[Callable[[int], Result]], iterations: int) -> list[Result]:
        """Call each with a seed of its own, side by side, and charge that many iterations."""
        started, seeds = self.budget.progress(), self.rng.integers(1, 2**63, len(tasks))
        futures = [self._threads.submit(*call) for call in zip(tasks, seeds, strict=True)]
        while wait(futures, _POLL_S).not_done:
            self.annealer.halt[0] = self.budget.control.expired()
        self.budget.charge(iterations, started)
        return [future.result() for future in futures]

    def cool(
        self, walkers: list[Walker], style: AnnealingStyle, until: float, join: bool = False
    ) -> None:
        """Anneal the walkers so that they are cold when the budget's progress reaches `until`.

        With `join`, all go on from the best of them after each stage.
        """
        stages = min(200, max(3, self.budget.until(until) // _STAGE_ITERATIONS))
        heat = np.geomspace(style.hot, style.cold, stages + 1)
        for stage in range(stages):
            if self.budget.progress() >= until:
                return
            iterations = self.budget.until(until) / (stages - stage) / len(walkers)
            self.run(
                walkers,
                style._replace(hot=heat[stage], cold=heat[stage + 1]),
                math.ceil(iterations),
            )
            if join:
                leader = min(walkers, key=lambda walker: walker.value)
                walkers[:] = [leader.clone() for _ in walkers]

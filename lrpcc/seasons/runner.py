"""Turns requests into runs, finds them in the folder or has them done, and pools the results.

What is asked next depends only on the results so far, never on the clock or the workers. So the
same command asks for the same runs, and goes on where an earlier one stopped.
"""

import hashlib
import json
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from lrpcc.analysis.rules_in_use import rules_in_use
from lrpcc.problem.control import Control
from lrpcc.problem.errors import LrpccError, StoppedError
from lrpcc.problem.version import VERSION
from lrpcc.seasons.day_run import Aim, DayResult, DayRun, perform
from lrpcc.seasons.folder import PlanAddress, SeasonFolder
from lrpcc.seasons.pool import PlanPool, points_of
from lrpcc.seasons.season import DepotSet
from lrpcc.seasons.sums import thinned
from lrpcc.studies.execution import execute
from lrpcc.studies.executors import Submitter

ITERATIONS_PER_CLIENT = 400
_MOST_STARTS = 12


class DayRequest(NamedTuple):
    """`effort` is the share of a full search. With no `depots`, the day chooses its own."""

    day: int
    depots: DepotSet | None
    aim: Aim
    effort: float = 1.0


@dataclass(frozen=True)
class SeasonSettings:
    """`iterations` are those of a full search. `compiles_here` keeps compiling off the clock."""

    iterations: int | None
    seed: int
    proof_seconds: float | None
    compiles_here: bool


class _Planned(NamedTuple):
    request: DayRequest
    iterations: int | None
    start: list[PlanAddress]


class DayRunner:
    """`connect` gives the executor, and is called only once a run is missing."""

    def __init__(
        self,
        pool: PlanPool,
        folder: SeasonFolder,
        settings: SeasonSettings,
        connect: Callable[[], Submitter],
        control: Control,
    ) -> None:
        self.pool, self.folder, self.settings, self.control = pool, folder, settings, control
        self.made = self.reused = 0
        self.failures: dict[str, str] = {}
        self._connect = connect
        self._asked: set[str] = set()
        self._compiled: set[tuple[bool, bool, bool]] = set()

    def run(self, stage: str, requests: Iterable[DayRequest]) -> None:
        """Raises `StoppedError` if the control expires first. What did finish is pooled."""
        if self.control.interrupted:  # past a time limit, saved runs are still read back
            raise StoppedError
        self.control.report(stage)
        planned = dict(map(self._plan, filter(self._is_needed, requests)))
        planned = {key: one for key, one in planned.items() if key not in self._asked}
        self._asked.update(planned)
        missing = [key for key in planned if self.folder.load(key) is None]
        self.reused += len(planned) - len(missing)
        try:
            if missing and not self.control.expired():
                self._make(stage, [self._run_of(key, planned[key]) for key in missing])
        finally:
            # In the order asked for, as ties between plans must not depend on who finished first.
            is_whole = True
            for key, ((day, depots, aim, _), *_) in planned.items():
                if result := self.folder.load(key):
                    self.pool.add(day, depots, aim, result)
                is_whole &= result is not None or key in self.failures
        if not is_whole:
            raise StoppedError

    def _is_needed(self, request: DayRequest) -> bool:
        day, depots, pool = request.day, request.depots, self.pool
        if depots is None:
            return True
        if pool.obstacles.rule_out(depots):
            return False
        if is_proven := pool.is_proven(depots, day):
            pool.tried.setdefault(depots, set()).add(day)
        return not is_proven

    def _plan(self, request: DayRequest) -> tuple[str, _Planned]:
        """The key is a digest of all that decides the result."""
        number, depots, aim, effort = request
        season, settings, iterations, start = self.pool.season, self.settings, None, []
        day = season.days[number]
        inputs: list[object] = [settings.proof_seconds] if aim == "proof" else []
        if aim == "front" and depots is not None:
            known = self.pool.front(depots, number)
            start = [known[index].address for index in thinned(points_of(known), _MOST_STARTS)[0]]
        if aim in ("cheapest", "front"):
            full = settings.iterations or ITERATIONS_PER_CLIENT * len(day.instance.clients)
            iterations = max(1, round(effort * full))
            inputs = [iterations, settings.seed, start]
        ids = None if depots is None else sorted(season.ids(depots))
        # The name is there because two days may be alike, and each needs its result pooled.
        text = json.dumps([VERSION, day.name, day.fingerprint, aim, ids, *inputs])
        return hashlib.sha256(text.encode()).hexdigest()[:20], _Planned(request, iterations, start)

    def _run_of(self, key: str, planned: _Planned) -> DayRun:
        season, (number, depots, aim, _) = self.pool.season, planned.request
        return DayRun(
            key,
            season.days[number].name,
            season.days[number].instance,
            aim,
            None if depots is None else season.ids(depots),
            planned.iterations,
            self.settings.seed,
            self.settings.proof_seconds,
            tuple(map(self.folder.plan, planned.start)),
        )

    def _make(self, stage: str, runs: list[DayRun]) -> None:
        left = [run for run in runs if not self._made_here(run)]
        if left and not self.control.expired():
            self.failures |= execute(left, self._connect(), self._save, self.control, stage)

    def _made_here(self, run: DayRun) -> bool:
        """The first run of each solver: only in this process does compiling stop the clock."""
        if not self.settings.compiles_here:
            return False
        solver = run.aim == "reach", run.aim == "proof", bool(rules_in_use(run.instance))
        if solver in self._compiled:
            return False
        self._compiled.add(solver)
        result = None
        with suppress(LrpccError):  # a worker then tries it, and the failure is reported
            result = perform(run, self.control.part(progress=False))
        if result:
            self._save(run, result)
        return result is not None

    def _save(self, _: DayRun, result: DayResult) -> None:
        self.folder.save(result)
        self.made += 1

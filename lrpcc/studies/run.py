"""One run: all that a worker needs comes with it, and all that it finds goes back."""

import hashlib
import json
import math
import time
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, partial
from typing import NamedTuple

from lrpcc.io.front_json import front_to_document
from lrpcc.io.json_text import to_text
from lrpcc.problem.control import Control
from lrpcc.problem.errors import SolverError
from lrpcc.problem.instance import Instance
from lrpcc.problem.plan import Front, Status
from lrpcc.problem.version import VERSION

EXACT = "exact"
MEASURES = ("litres", "co2_kg", "km", "drive_min", "wait_min")
COUNTS = ("trucks", "trips", "skipped")

_GAVE_WAY = "The proof took too long, so this front was searched for."


class Method(NamedTuple):
    """How a front is found. A proof that passes its `time_limit` gives way to `fallback`."""

    algorithm: str
    seed: int = 0
    iterations: int | None = None
    mutation: float | None = None
    time_limit: float | None = None
    fallback: str | None = None


@dataclass(frozen=True)
class StudyRun:
    instance: Instance
    method: Method
    scored_on: Instance | None = None
    version: str = VERSION

    @property
    def subject(self) -> str:
        return self.instance.name

    @cached_property
    def fingerprint(self) -> str:
        """Of the instance that the front is scored on."""
        return (self.scored_on or self.instance).fingerprint()

    @cached_property
    def key(self) -> str:
        """A digest of all that decides the result."""
        solved = self.scored_on and self.instance.fingerprint()
        inputs = [self.version, self.instance.name, self.fingerprint, solved]
        return hashlib.sha256(json.dumps([*inputs, self.method]).encode()).hexdigest()[:16]


@dataclass(frozen=True)
class Result:
    """What the tables need of a front. Each list has an entry for each plan, cheapest first."""

    key: str
    algorithm: str
    status: Status  # of the front as it was solved, before any scoring again
    seconds: float
    notes: list[str]
    points: list[tuple[float, float]]
    measures: list[list[float]]  # the MEASURES
    vehicle_types: list[list[str]]
    counts: list[list[int]] = field(default_factory=list)  # the COUNTS; older results have none


class Outcomes(NamedTuple):
    """By the run's key: what finished, and why the rest failed."""

    results: dict[str, Result]
    failures: dict[str, str]


def require_version(version: str) -> None:
    if version != VERSION:
        raise SolverError(f"the worker has lrpcc {VERSION}, but the run is for {version}")


def perform(run: StudyRun, control: Control | None = None) -> tuple[Result, str]:
    """The run's result, and the text of its front file."""
    from lrpcc.problem.schedule import shift_schedule
    from lrpcc.problem.scorer import Scorer

    require_version(run.version)
    control = control or Control()
    algorithm, solved = _solve(run.instance, run.method, control)
    if control.expired():
        raise SolverError("the run was stopped")
    scorer = Scorer(run.scored_on or run.instance)
    front = solved
    if run.scored_on and solved.plans:
        note = "These plans were made for other costs, and are scored again here."
        rescored = scorer.front("heuristic", filter(None, map(scorer.rescored, solved)), [note])
        front = replace(rescored, run=solved.run)

    schedule = cache(partial(shift_schedule, scorer))
    totals = [[trip.totals for shift in plan.shifts for trip in schedule(shift)] for plan in front]
    result = Result(
        key=run.key,
        algorithm=algorithm,
        status=solved.status,
        seconds=round(control.elapsed(), 2),
        notes=[*solved.notes, *([] if algorithm == run.method.algorithm else [_GAVE_WAY])],
        points=front.points(),
        measures=[
            [sum(getattr(one, name) for one in routes) for name in MEASURES] for routes in totals
        ],
        vehicle_types=[sorted({route.vehicle for route in plan.routes}) for plan in front],
        counts=[[len(plan.shifts), len(plan.routes), len(plan.skipped)] for plan in front],
    )
    return result, to_text(front_to_document(front))


class ProofControl(Control):
    """It counts processor time, so that a busy machine proves what an idle one does."""

    def __init__(self, run_control: Control, seconds: float | None) -> None:
        super().__init__(on_progress=lambda progress: run_control.report(*progress))
        self._run_control, self._seconds = run_control, seconds or math.inf
        self._cpu_before = time.process_time()

    def remaining(self) -> float:
        used = min(self.elapsed(), time.process_time() - self._cpu_before)
        return 0.0 if used > self._seconds else self._run_control.remaining()


def _solve(instance: Instance, method: Method, control: Control) -> tuple[str, Front]:
    """The algorithm that gave the front, and the front. A run uses one core."""
    algorithm = method.algorithm
    if algorithm == EXACT:
        from lrpcc.api.exact import exact

        front = exact(instance, workers=1, control=ProofControl(control, method.time_limit))
        if front.status in ("optimal", "infeasible") or not method.fallback:
            return algorithm, front
        algorithm = method.fallback

    from lrpcc.api.solve import solve

    return algorithm, solve(
        instance,
        algorithm=algorithm,
        seed=method.seed,
        iterations=method.iterations,
        mutation=method.mutation,
        workers=1,
        control=control,
    )

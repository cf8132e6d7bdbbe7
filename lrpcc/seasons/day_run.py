"""One day with one set of depots: all that a worker needs, and all that it gives back."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from lrpcc.analysis.diagnosis import diagnose
from lrpcc.analysis.phrases import some
from lrpcc.problem.control import LOAD_CLOCK, Control
from lrpcc.problem.errors import SolverError, StoppedError
from lrpcc.problem.instance import Instance
from lrpcc.problem.plan import Front, Plan, Status
from lrpcc.problem.version import VERSION
from lrpcc.seasons.restriction import barred_clients, restricted
from lrpcc.seasons.sums import thinned
from lrpcc.studies.run import ProofControl, require_version

Aim = Literal["reach", "cheapest", "front", "proof"]

DAY_RESOLUTION = 1e-4  # kg, of a day's proven front; the days' steps add up
_MOST_SEARCHED_PLANS = 120


@dataclass(frozen=True)
class DayRun:
    """With `depots`, their fees count as paid. With `None`, the day chooses its own."""

    key: str
    subject: str
    instance: Instance
    aim: Aim
    depots: tuple[str, ...] | None
    iterations: int | None = None
    seed: int = 0
    proof_seconds: float | None = None
    start: tuple[Plan, ...] = ()
    version: str = VERSION


@dataclass(frozen=True)
class DayResult:
    """The plans are scored on the whole day, with the fees of the depots that they use."""

    key: str
    status: Status
    plans: tuple[Plan, ...] = ()
    reason: str = ""  # why no plan exists
    resolution: float = 0.0  # kg that thinning may have cost
    out_of_reach: dict[str, list[str]] = field(default_factory=dict)  # clients, by depot


def perform(run: DayRun, control: Control | None = None) -> DayResult:
    require_version(run.version)
    day = run.instance
    if run.aim == "reach":
        reach = {depot.id: _out_of_reach(day, depot.id) for depot in day.depots}
        return DayResult(run.key, "unknown", out_of_reach=reach)
    barred = [] if run.depots is None else barred_clients(day, run.depots)
    if required := [client for client in barred if client.skip_cost is None]:
        return DayResult(run.key, "infeasible", reason=f"no depot may serve {some(required)}")
    instance = day if run.depots is None else restricted(day, run.depots)
    if instance is None:
        front = Front(day.name, "optimal", (Plan(()),))
    elif reasons := diagnose(instance).reasons:
        return DayResult(run.key, "infeasible", reason=reasons[0])
    else:
        front = _solve(instance, run, control or Control())
    if front.status == "infeasible":
        return DayResult(run.key, "infeasible", reason="no plan keeps all the rules")
    plans, resolution = front.plans, 0.0
    if front.status != "optimal" and plans:
        kept, resolution = thinned(np.array(front.points()), _MOST_SEARCHED_PLANS)
        plans = tuple(plans[index] for index in kept)
    scored = _on_whole_day(day, plans, [client.id for client in barred])
    return DayResult(run.key, front.status, scored, resolution=resolution)


def _out_of_reach(day: Instance, depot: str) -> list[str]:
    """The clients that must be served, and that provably no route from this depot serves."""
    alone = restricted(day, [depot])
    clients = barred_clients(day, [depot]) + (diagnose(alone).unservable if alone else [])
    return [client.id for client in clients if client.skip_cost is None]


def _solve(instance: Instance, run: DayRun, control: Control) -> Front:
    """On one core. A run that was cut short would not repeat, so it gives nothing."""
    if run.aim == "proof":
        with LOAD_CLOCK:
            from lrpcc.api.exact import exact

        limited = ProofControl(control, run.proof_seconds)
        front = exact(instance, resolution=DAY_RESOLUTION, workers=1, control=limited)
    else:
        with LOAD_CLOCK:
            from lrpcc.heuristics.hybrid.search import hybrid_search
            from lrpcc.problem.scorer import Scorer

        front = hybrid_search(
            Scorer(instance),
            control,
            objective="both" if run.aim == "front" else "cost",
            seed=run.seed,
            iterations=run.iterations,
            workers=1,
            start=run.start,
        )
    if control.expired():
        raise StoppedError
    return front


def _on_whole_day(day: Instance, plans: Sequence[Plan], barred: list[str]) -> tuple[Plan, ...]:
    with LOAD_CLOCK:
        from lrpcc.problem.scorer import Scorer

    scorer = Scorer(day)
    scored = [scorer.rescored(replace(plan, skipped=(*plan.skipped, *barred))) for plan in plans]
    if any(plan is None for plan in scored):
        raise SolverError("a plan for some of the depots is not feasible on the whole day")
    return tuple(plan for plan in scored if plan is not None)

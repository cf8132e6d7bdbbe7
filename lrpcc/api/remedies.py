"""When a day has no plan: which orders stand in the way, and the fields that would give one.

Short searches run on two looser copies of the instance. Only what they found is told.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from lrpcc.analysis.diagnosis import SKIP_ADVICE, diagnose
from lrpcc.analysis.phrases import by_id, counted, rounded
from lrpcc.analysis.reach import is_past
from lrpcc.problem.constants import MAX_NUMBER
from lrpcc.problem.control import LOAD_CLOCK, Control, log
from lrpcc.problem.instance import Client, Instance
from lrpcc.problem.plan import Front, Plan
from lrpcc.problem.scorer import Scorer

_ITERATIONS_PER_CLIENT, _MOST_ITERATIONS = 1_000, 60_000
_MOST_SECONDS = 5.0  # for each search
_SET_UP_S_PER_ARC = 3e-7  # a search prepares for about so long, whatever its limit
_SKIP_PRICE = 10  # times the longest road
_LATE_PRICE = 20.0  # km for each minute
_MOST_NAMED = 40
_SPARED_SHARE = 0.1  # of a time limit

_Change = Callable[[Client], dict[str, float | None]]


def reasons_and_remedies(scorer: Scorer, control: Control) -> list[str]:
    """The notes of an infeasible front, or none if no reason rules out a plan."""
    found = diagnose(scorer.instance)
    if found.unservable or not found.reasons:
        return [*found.reasons, *found.advice()]
    # Told and kept at once, as the first search on a machine waits for the compiler.
    control.checkpoint_now(scorer.front("infeasible", (), found.reasons))
    log.info("No plan exists: %s.", found.reasons[0])
    # A reason about totals holds whatever the windows are.
    return [*found.reasons, *_remedies(scorer, control, tries_lateness=False)[0]]


def with_remedies(front: Front, scorer: Scorer, control: Control) -> Front:
    """A front that has a plan, or whose proof was cut short, is left as it is."""
    algorithm = front.run.get("algorithm")
    is_unfinished = algorithm == "exact" and front.status != "infeasible"
    if front.plans or is_unfinished or control.interrupted:
        return front
    if front.status == "infeasible":
        control.checkpoint_now(front)
    log.info("No plan %s.", "exists" if front.status == "infeasible" else "was found")
    notes, plan = _remedies(scorer, control, tries_lateness=True)
    if plan is None:
        return replace(front, notes=(*front.notes, *notes))
    if algorithm in ("hybrid", "exact"):
        note = "Only a last, short search for the least km found a plan. Pass it to --start."
        return replace(front, status="heuristic", plans=(plan,), notes=(note,))
    return replace(front, notes=(*front.notes, "A plan exists: the hybrid search finds one."))


class SparingControl(Control):
    """A search's control. While it has offered no plan, it ends a little before its time is up."""

    def __init__(self, whole: Control, scorer: Scorer) -> None:
        super().__init__(whole.time_limit)
        self._whole = whole
        spared = min(_SPARED_SHARE * whole.remaining(), _MOST_SECONDS)
        self._spared = spared if spared >= _set_up_seconds(scorer) else 0.0

    def remaining(self) -> float:
        left = self._whole.remaining()
        return left if left > self._spared and not self._stopped else 0.0

    @property
    def interrupted(self) -> bool:
        return self._stopped or self._whole.interrupted

    def report(self, stage: str, share: float | None = None) -> None:
        self._whole.report(stage, share)

    def checkpoint(self, best_so_far: Callable[[], Front]) -> None:
        self._spared = 0.0
        self._whole.checkpoint(best_so_far)


def _set_up_seconds(scorer: Scorer) -> float:
    return _SET_UP_S_PER_ARC * scorer.network.arcs.size


def _remedies(
    scorer: Scorer, control: Control, *, tries_lateness: bool
) -> tuple[list[str], Plan | None]:
    """Sentences, or else a plan of the instance itself if a search came upon one."""
    instance, notes = scorer.instance, list[str]()
    km = scorer.network.arcs["km"]
    price = min(MAX_NUMBER, _SKIP_PRICE * (1 + float(km.max(where=np.isfinite(km), initial=0))))
    searches: list[tuple[_Change, Callable[[Instance, Scorer, Plan], Iterator[str]]]] = [
        (lambda client: {"skip_cost": price if client.skip_cost is None else 0.0}, _left_out)
    ]
    if tries_lateness and any(client.latest_min is not None for client in instance.clients):
        searches.append((_as_due_time, _served_late))
    for number, (change, tell) in enumerate(searches):
        seconds = min(_MOST_SECONDS, control.remaining() / (len(searches) - number))
        if control.remaining() <= _set_up_seconds(scorer):
            break
        control.report("Looking for the orders that stand in the way")
        part = control.part(seconds, progress=False)
        loose = Scorer(_loosened(instance, change))
        for plan in _search(loose, part).plans:
            if (own := scorer.rescored(plan)) is not None:
                return [], own
            notes += tell(instance, loose, plan)
    return notes or [SKIP_ADVICE], None


def _as_due_time(client: Client) -> dict[str, float | None]:
    due = client.latest_min if client.due_min is None else client.due_min
    rate = 0.0 if client.latest_min is None else _LATE_PRICE
    skip = None if client.skip_cost is None else 0.0
    return {"latest_min": None, "due_min": due, "late_cost_per_min": rate, "skip_cost": skip}


def _loosened(instance: Instance, change: _Change) -> Instance:
    """Its cost is the km driven, and the prices that `change` sets."""
    by_km = {"fixed_cost": 0.0, "cost_per_km": 1.0, "cost_per_min": 0.0}
    return instance.replace(
        clients=[dict(one) | {"late_cost_per_min": 0.0} | change(one) for one in instance.clients],
        depots=[dict(depot) | {"fee": 0.0} for depot in instance.depots],
        vehicles=[dict(truck) | by_km for truck in instance.vehicles],
        parameters=dict(instance.parameters) | {"fuel_price": 0.0, "carbon_price": 0.0},
    )


def _search(scorer: Scorer, control: Control) -> Front:
    with LOAD_CLOCK:
        from lrpcc.heuristics.hybrid.search import hybrid_search

    iterations = min(_ITERATIONS_PER_CLIENT * len(scorer.instance.clients), _MOST_ITERATIONS)
    return hybrid_search(scorer, control, objective="cost", iterations=iterations)


def _named(clients: list[Client]) -> str:
    return by_id("client", clients, _MOST_NAMED)


def _left_out(instance: Instance, _: Scorer, plan: Plan) -> Iterator[str]:
    skipped = set(plan.skipped)
    left = [one for one in instance.clients if one.id in skipped and one.skip_cost is None]
    if left:
        them, doubt = ("it", "Another") if len(left) == 1 else ("them", "Other or fewer orders")
        yield (
            f"There is a plan without {counted(len(left), 'order')}: {_named(left)}. "
            f"Giving {them} a skip_cost allows it. {doubt} may do as well."
        )


def _served_late(instance: Instance, loose: Scorer, plan: Plan) -> Iterator[str]:
    with LOAD_CLOCK:
        from lrpcc.problem.schedule import plan_schedule

    trips = plan_schedule(loose, plan).routes
    arrivals = {leg.place: leg.arrival_min for trip in trips for leg in trip.legs[:-1]}
    late = [one for one in instance.clients if is_past(arrivals.get(one.id, 0), one.latest_min)]
    if late:
        most = max(arrivals[one.id] - (one.latest_min or 0.0) for one in late)
        yield (
            f"There is a plan with {counted(len(late), 'order')} late, by at most {rounded(most)} "
            f"min: {_named(late)}. Giving due_min in place of latest_min allows it."
        )

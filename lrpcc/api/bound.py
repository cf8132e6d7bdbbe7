"""Proven lower bounds for the plans of any front."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lrpcc.api.arguments import control_for, memory_budget, worker_count
from lrpcc.api.loading import FrontLike, InstanceLike, load, load_front
from lrpcc.formulation.errors import ModelTooLarge, OutOfTime
from lrpcc.formulation.fast.earlier import earlier_work
from lrpcc.formulation.fast.prover import Prover
from lrpcc.formulation.goal import Goal
from lrpcc.formulation.routes.listing import list_routes
from lrpcc.formulation.tolerances import DAMAGE_NOISE, PROOF_SLACK
from lrpcc.problem.constants import COST_TOLERANCE, DEFAULT_RESOLUTION
from lrpcc.problem.control import Control
from lrpcc.problem.errors import InputError
from lrpcc.problem.plan import Front, Plan, run_record
from lrpcc.problem.scorer import Scorer

DEFAULT_TIME_LIMIT = 60.0

_LISTING_SHARE = 0.5  # of the time; the rest is kept for the weaker bound
_WEAKER = (
    "So these bounds come from a weaker relaxation: the plans may be far better than they show."
)


def bound(
    instance: InstanceLike,
    front: FrontLike,
    *,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    workers: int | None = None,
    memory_gib: float | None = None,
    control: Control | None = None,
) -> Front:
    """The front with a `lower_bound` on each plan: no plan with at most its damage costs less.

    The bounds rise until they meet the best costs, or the time is up.
    """
    control = control_for(time_limit, control)
    cores, budget = worker_count(workers), memory_budget(memory_gib)
    scorer = Scorer(load(instance))
    front = _rescored(scorer, load_front(front))
    front = replace(front, run={**front.run, "bound": run_record(time_limit=time_limit)})
    damages = np.array([plan.damage for plan in front])
    try:
        listing = control.part(_LISTING_SHARE * control.remaining())
        table = list_routes(scorer, listing, budget=budget)
    except (ModelTooLarge, OutOfTime) as error:
        from lrpcc.formulation.weak.floor import weak_floor

        floor = weak_floor(scorer.network, front.plans, control)
        return _with_bounds(front, floor(damages), [f"{error} {_WEAKER}"])

    prover = Prover(table, Goal(), control)
    prover.take_up(*earlier_work(scorer, front))

    def bounded() -> Front:
        found = prover.archive.costs_to_prove(damages)
        beaten = sum(
            cost < plan.cost - COST_TOLERANCE for cost, plan in zip(found, front, strict=True)
        )
        note = f"Better plans were seen for {beaten} of these; `lrpcc exact --start` finds them."
        return _with_bounds(front, np.minimum(prover.floor(damages), found), [note] * bool(beaten))

    prover.run(cores, lambda: control.checkpoint(bounded), limits=damages.tolist())
    return bounded()


def _rescored(scorer: Scorer, front: Front) -> Front:
    """The front with true scores. Claims about another instance, or edited plans, are dropped."""
    if not front.plans:
        raise InputError("the front has no plan to bound")
    is_foreign = front.fingerprint not in (None, scorer.fingerprint)
    plans, is_changed = [], is_foreign
    for number, stored in enumerate(front, 1):
        if (plan := scorer.rescored(stored)) is None:
            raise InputError(
                f"plan {number} is not feasible on {scorer.instance.name}, so a gap would mean "
                "nothing; `lrpcc validate` says why"
            )
        is_as_stored = np.allclose((stored.cost, stored.damage), (plan.cost, plan.damage), 0, 1e-6)
        is_changed |= not is_as_stored
        is_trusted = is_as_stored and front.fingerprint == scorer.fingerprint
        is_trusted &= (stored.lower_bound or 0.0) <= plan.cost
        plans.append(stored if is_trusted else replace(plan, routes=stored.routes))
    status = "heuristic" if is_changed or front.fingerprint is None else front.status
    if status == "optimal" and _has_holes(front):
        status = "partial"
    return Front(scorer.instance.name, status, tuple(plans), scorer.fingerprint, front.run)


def _has_holes(front: Front) -> bool:
    """Whether plans were taken out: in a whole front, each proof reaches up to the plan before."""
    step = front.run.get("resolution")
    step = step if isinstance(step, float) else DEFAULT_RESOLUTION
    limits = [np.inf, *(plan.damage - step - DAMAGE_NOISE for plan in front.plans[:-1])]
    reaches = [plan.cheapest_up_to or 0.0 for plan in front]
    return bool(np.less(reaches, limits).any())


def _with_bounds(front: Front, bounds: np.ndarray, notes: Sequence[str]) -> Front:
    def with_bound(plan: Plan, value: float) -> Plan:
        value = max(0.0, min(value, plan.cost - PROOF_SLACK), plan.lower_bound or 0.0)
        return replace(plan, lower_bound=value)

    return replace(front, plans=tuple(map(with_bound, front, bounds.tolist())), notes=tuple(notes))

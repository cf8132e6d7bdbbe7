"""Proven lower bounds for the plans of any front."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lrpcc.api.arguments import control_for, memory_budget, worker_count
from lrpcc.api.loading import FrontLike, InstanceLike, load, load_front
from lrpcc.api.stored_front import held_front
from lrpcc.formulation.errors import ModelTooLarge, OutOfTime
from lrpcc.formulation.fast.earlier import earlier_work
from lrpcc.formulation.fast.prover import Prover
from lrpcc.formulation.fast.sources import Approach
from lrpcc.formulation.goal import Goal
from lrpcc.formulation.tolerances import PROOF_SLACK
from lrpcc.problem.constants import COST_TOLERANCE
from lrpcc.problem.control import Control
from lrpcc.problem.plan import Front, Plan, run_record
from lrpcc.problem.scorer import Scorer

DEFAULT_TIME_LIMIT = 60.0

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
    """Prove how much cheaper each plan could at most be, with no more damage.

    The bounds rise until they meet the best costs, or the time is up.

    Args:
        instance: An instance or its path.
        front: A front, its path, or some of its plans.
        time_limit: In seconds. Compiling does not count.
        workers: The cores to use; by default, all.
        memory_gib: The most that listing or pricing routes may take.
        control: To watch or stop the work, which then returns the bounds that it has.

    Returns:
        The front, with a `lower_bound` and so a `gap` on each plan.

    Raises:
        InputError: The front has no plan, or one that is not feasible on this instance.
    """
    control = control_for(time_limit, control)
    cores, budget = worker_count(workers), memory_budget(memory_gib)
    scorer = Scorer(load(instance))
    front = held_front(scorer, load_front(front), control, workers=workers, memory_gib=memory_gib)
    front = replace(front, run={**front.run, "bound": run_record(time_limit=time_limit)})
    damages = np.array([plan.damage for plan in front])
    approach = Approach.of(scorer, cores, budget)
    earlier = approach.with_first_bounds(earlier_work(scorer, front), control)
    try:
        source = approach.source(control)
    except (ModelTooLarge, OutOfTime) as error:
        return _with_bounds(front, earlier.floor(damages), [f"{error} {_WEAKER}"])

    prover = Prover(source, Goal(), control)
    prover.take_up(*earlier)

    def bounded() -> Front:
        found = prover.archive.costs_to_prove(damages)
        beaten = sum(
            cost < plan.cost - COST_TOLERANCE for cost, plan in zip(found, front, strict=True)
        )
        note = f"Better plans were seen for {beaten} of these; `lrpcc exact --start` finds them."
        return _with_bounds(front, np.minimum(prover.floor(damages), found), [note] * bool(beaten))

    prover.run(cores, lambda: control.checkpoint(bounded), limits=damages.tolist())
    return bounded()


def _with_bounds(front: Front, bounds: np.ndarray, notes: Sequence[str]) -> Front:
    def with_bound(plan: Plan, value: float) -> Plan:
        value = max(0.0, min(value, plan.cost - PROOF_SLACK), plan.lower_bound or 0.0)
        return replace(plan, lower_bound=value)

    return replace(front, plans=tuple(map(with_bound, front, bounds.tolist())), notes=tuple(notes))

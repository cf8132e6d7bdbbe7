"""Gives HiGHS a target that the search cannot settle, on the routes that reduced costs leave."""

import threading
from operator import mul

import numpy as np
import pyomo.environ as pyo

from lrpcc.formulation.errors import OutOfTime
from lrpcc.formulation.fast.branch import Branch, LowerBound
from lrpcc.formulation.fast.context import Context, Depots
from lrpcc.formulation.fast.effort import Allowance
from lrpcc.formulation.fast.relaxation import Relaxation, RouteSource
from lrpcc.formulation.fast.weights import bound_at
from lrpcc.formulation.milp import Highs
from lrpcc.formulation.route_model import RouteModel
from lrpcc.formulation.routes.batch import Routes
from lrpcc.formulation.sweep import Sweep
from lrpcc.problem.errors import SolverError
from lrpcc.problem.plan import Plan

_WORK_PER_NODE = 500_000
_MOST_ROUTES = 50_000  # HiGHS takes gigabytes for more

_BUILDING = threading.Lock()  # Pyomo does not promise to be thread-safe


def settle_by_milp(
    source: RouteSource, branch: Branch, target: tuple[float, float], allowance: Allowance
) -> tuple[LowerBound, tuple[Plan, ...]]:
    """For a (damage limit, cost to prove): what HiGHS proved, and the plans that it found."""
    limit, need = target
    nothing = LowerBound(0.0, 0.0, limit), ()
    routes = _useful_routes(source, branch, target, allowance)
    if routes is None:
        return nothing
    nodes = 1 + allowance.work // _WORK_PER_NODE
    # On thousands of overlapping routes presolve can take minutes, deaf to any time limit.
    solver = Highs(objective_bound=need, mip_max_nodes=nodes, presolve="off")
    quiet = allowance.control.part(progress=False)
    try:
        with _BUILDING:
            subject = RouteModel.of(source.context.scorer, routes, quiet)
            _open_exactly(subject, branch.depots)
            _add_side_rows(subject, source.context, routes)
        sweep = Sweep(subject, solver, allowance.control)
        sweep.settle(limit)
    except (OutOfTime, SolverError):
        return nothing
    # The routes left out and the cut-off both hide only plans that cost `need` or more.
    return LowerBound(0.0, max(0.0, min(need, sweep.bounds[limit])), limit), sweep.plans


def _useful_routes(
    source: RouteSource, branch: Branch, target: tuple[float, float], allowance: Allowance
) -> Routes | None:
    """Those that fit in the gap under every weight at once."""
    limit, need = target

    def gap(relaxation: Relaxation) -> float:
        return need - bound_at(relaxation, limit)

    relaxations = [lp.relaxation for lp in branch.lps]
    tightest = min(relaxations, key=lambda one: gap(one) / max(one.bound, 1.0))
    listing = source.routes_within(
        tightest.duals, branch.depots, gap(tightest), _MOST_ROUTES, allowance
    )
    if listing is None:
        return None
    routes = listing.routes
    for relaxation in relaxations:
        reduced = relaxation.duals.reduced_costs(source.context, routes)
        routes = routes.only(reduced <= gap(relaxation))
    return routes


def _add_side_rows(subject: RouteModel, context: Context, routes: Routes) -> None:
    side, model = context.side, subject.model
    variables = [*model.x.values(), *subject.skips.values(), *model.y.values()]
    skips = side.skips[context.skips.is_optional]
    rows = np.vstack((side.coefficients(routes), skips, side.depots)).T
    model.side = pyo.ConstraintList()
    for row, limit in zip(rows.tolist(), side.limits.tolist(), strict=True):
        model.side.add(pyo.quicksum(map(mul, row, variables)) <= limit)


def _open_exactly(subject: RouteModel, depots: Depots) -> None:
    """A plan that leaves a paid depot idle belongs to another branch."""
    model = subject.model
    model.opening.deactivate()  # implied, once y is fixed
    model.in_use = pyo.ConstraintList()
    for depot, is_paid in zip(subject.scorer.instance.depots, depots.paid, strict=True):
        model.y[depot.id].bounds = int(is_paid), int(is_paid)
        if is_paid and depot.fee > 0 and not depot.always_open:
            routes = (
                model.x[r] for r, route in enumerate(subject.routes) if route.depot == depot.id
            )
            model.in_use.add(pyo.quicksum(routes) >= model.y[depot.id])

"""The plain ε-constraint sweep: one MILP for each point. It works on either Pyomo model."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, ClassVar, Protocol

import numpy as np
import pyomo.environ as pyo

from lrpcc.formulation.goal import Goal
from lrpcc.formulation.milp import NO_PRESOLVE, Solver
from lrpcc.formulation.proof import Proof, conclude
from lrpcc.formulation.tolerances import DAMAGE_NOISE, PROOF_SLACK
from lrpcc.problem.constants import COST_TOLERANCE
from lrpcc.problem.control import Control
from lrpcc.problem.errors import SolverError
from lrpcc.problem.plan import Plan, non_dominated
from lrpcc.problem.scorer import NodeRoute, Scorer

_MOST_REJECTIONS = 25  # solutions in a row that fail our own scoring, before we give up
_GRAMS_PER_KG = 1000


class FrontModel(Protocol):
    """A Pyomo model with the Expressions `cost` and `damage`, and no objective."""

    scorer: Scorer
    model: Any
    highs_options: ClassVar[dict[str, Any]]

    def refine(self) -> bool:
        """Add the rows that the loaded solution shows to be missing; whether there were any."""

    def chosen_routes(self) -> list[NodeRoute]:
        """The routes of the loaded solution."""

    def forbid(self, routes: Sequence[NodeRoute]) -> Any:
        """Add a row that cuts off just this plan, and return it, so that it can be switched off."""


@contextmanager
def minimising(
    model: Any, objective: Any, damage_limit: float = math.inf, per_kg: float = 1
) -> Iterator[None]:
    """Give the model an objective and the ε row for a while. The row has `per_kg` units a kg."""
    model.sweep = pyo.Block()
    try:
        model.sweep.objective = pyo.Objective(expr=objective)
        if math.isfinite(damage_limit):
            model.sweep.epsilon = pyo.Constraint(
                expr=per_kg * model.damage <= per_kg * damage_limit
            )
        yield
    finally:
        model.del_component("sweep")


class Sweep:
    """The solver proposes; each plan is then rounded and scored again by the evaluator."""

    def __init__(self, subject: FrontModel, solver: Solver, control: Control) -> None:
        self.subject, self.solver, self.control = subject, solver, control
        self.plans: tuple[Plan, ...] = ()
        self.bounds: dict[float, float] = {}  # by damage limit, the least cost still possible
        self._cut_off: list[Plan] = []
        self._cuts: list[Any] = []
        self._per_kg = 1

    def run(self, goal: Goal, on_point: Callable[[], None] = lambda: None) -> Proof:
        """Settle each limit that the goal asks for, until none is left or the time is up."""
        try:
            if self._settle_surely(math.inf) and self.plans and (goal.points or 0) > 1:
                self._find_freshest()
            while (limit := self._next_limit(goal)) is not None and self._settle_surely(limit):
                self.control.report(f"Proving: {len(self.plans)} points", self._share(goal))
                on_point()
        except SolverError as error:
            return self.proof(goal)._replace(notes=[f"The proof ended early: {error}."])
        finally:
            for row in self._cuts:
                row.deactivate()
        return self.proof(goal)

    def proof(self, goal: Goal) -> Proof:
        return conclude(self.plans, self._floor, goal)

    def settle(self, limit: float, *, presolve: bool = True) -> bool:
        """Find the cheapest plan within a damage limit, or that there is none; whether done."""
        model = self.subject.model
        for _ in range(_MOST_REJECTIONS):
            with minimising(model, model.cost, limit, self._per_kg):
                finished, bound, routes = self._solve(presolve)
            self.bounds[limit] = min([bound, *self._costs_within(self._cut_off, limit)])
            plan = self._keep(routes)
            best = min(self._costs_within(self.plans, limit), default=math.inf)
            if self.bounds[limit] >= best - PROOF_SLACK:
                return True
            if not finished:
                return False
            if routes is None:
                break
            self._reject(routes, plan, limit)
        del self.bounds[limit]
        raise SolverError("the solver's answers do not hold when they are scored again")

    def _settle_surely(self, limit: float) -> bool:
        """Presolve is where solvers wrongly find no solution, so they must say it without, too."""
        is_done = self.settle(limit)
        if self.bounds[limit] < math.inf:
            return is_done
        del self.bounds[limit]
        return is_done and self.settle(limit, presolve=False)

    def _reject(self, routes: list[NodeRoute], plan: Plan | None, limit: float) -> None:
        """Within its tolerances, the solver took this plan for better than it is."""
        self._cuts.append(self.subject.forbid(routes))
        self._cut_off += [plan] if plan else []
        # Many plans may tie just over the limit. GLPK lets a row be broken by 0.001 of its unit.
        if plan and plan.damage > limit:
            self._per_kg = _GRAMS_PER_KG

    def _solve(self, presolve: bool = True) -> tuple[bool, float, list[NodeRoute] | None]:
        hints = self.subject.highs_options | ({} if presolve else NO_PRESOLVE)
        bound = -math.inf
        while not self.control.expired():
            answer = self.solver.solve(self.subject.model, self.control, hints)
            if not answer.is_coherent:
                raise SolverError("the solver's status, bound and solution contradict each other")
            bound = max(bound, answer.bound)
            if not answer.has_solution:
                return answer.finished, bound, None
            if not self.subject.refine():
                return answer.finished, bound, self._whole_plan()
        return False, bound, None

    def _whole_plan(self) -> list[NodeRoute]:
        """Part of a plan must not be cut off: every plan that completes it would go with it."""
        routes, network = self.subject.chosen_routes(), self.subject.scorer.network
        visits = sorted(stop for route in routes for stop in route.stops)
        if visits != list(range(network.depot_count, len(network.nodes))):
            raise SolverError("the solver's routes do not visit each client once")
        return routes

    def _find_freshest(self) -> None:
        """Only to place the points: the limit just under this plan is what proves it freshest."""
        with minimising(self.subject.model, self.subject.model.damage):
            self._keep(self._solve()[2])

    def _keep(self, routes: list[NodeRoute] | None) -> Plan | None:
        plan = None if routes is None else self.subject.scorer.plan(routes)
        self.plans = non_dominated([*self.plans, plan] if plan else self.plans)
        for limit, bound in self.bounds.items():
            if min(self._costs_within(self.plans, limit), default=bound) < bound - COST_TOLERANCE:
                self.bounds = {}
                raise SolverError("a feasible plan costs less than the solver's own bound")
        return plan

    def _next_limit(self, goal: Goal) -> float | None:
        for limit in goal.select([plan.damage for plan in self.plans]).limits:
            best = min(self._costs_within(self.plans, limit), default=math.inf)
            if limit >= 0 and self._bound_at(limit) < best - PROOF_SLACK:
                return limit
        return None

    def _bound_at(self, limit: float) -> float:
        wider = (bound for proven, bound in self.bounds.items() if proven >= limit - DAMAGE_NOISE)
        return max(wider, default=-math.inf)

    def _floor(self, limits: np.ndarray) -> np.ndarray:
        return np.array([self._bound_at(limit) for limit in limits])

    def _share(self, goal: Goal) -> float | None:
        return min(1.0, len(self.bounds) / (2 * goal.points)) if goal.points else None

    @staticmethod
    def _costs_within(plans: Sequence[Plan], limit: float) -> list[float]:
        return [plan.cost for plan in plans if plan.damage <= limit + DAMAGE_NOISE]

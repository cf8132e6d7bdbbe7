"""The plain ε-constraint sweep: one MILP for each point. It works on either Pyomo model."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from lrpcc.formulation.front_model import FrontModel, minimising
from lrpcc.formulation.goal import Goal
from lrpcc.formulation.milp import NO_PRESOLVE, Solver
from lrpcc.formulation.proof import Proof, conclude
from lrpcc.formulation.tolerances import DAMAGE_NOISE, PROOF_SLACK
from lrpcc.problem.constants import COST_TOLERANCE
from lrpcc.problem.control import Control
from lrpcc.problem.errors import SolverError
from lrpcc.problem.network import NodeRoute
from lrpcc.problem.plan import Plan, non_dominated

_MOST_REJECTIONS = 25  # solutions in a row that fail our own scoring, before we give up
_GRAMS_PER_KG = 1000


class Sweep:
    """The solver proposes; each plan is then rounded and scored again by the evaluator."""

    def __init__(self, subject: FrontModel, solver: Solver, control: Control) -> None:
        self.subject, self.solver, self.control = subject, solver, control
        self.plans: tuple[Plan, ...] = ()
        self.bounds: dict[float, float] = {}  # by damage limit, the least cost still possible
        self._cut_off: list[Plan] = []
        self._cuts: list[Any] = []
        self._stated: list[tuple[float, float]] = []  # each ε row, and the solver's bound under it
        self._per_kg = 1
        self._least_damage: float | None = None

    def run(self, goal: Goal, on_point: Callable[[], None] = lambda: None) -> Proof:
        """Settle each limit that the goal asks for, until none is left or the time is up."""
        cause = None
        try:
            if self._settle_surely(math.inf) and self.plans and (goal.points or 0) > 1:
                self._find_freshest()
            while (limit := self._next_limit(goal)) is not None and self._settle_surely(limit):
                self.control.report(f"Proving: {len(self.plans)} points", self._share(goal))
                on_point()
        except SolverError as error:
            cause = str(error)
        finally:
            for row in self._cuts:
                row.deactivate()
        proof = self.proof(goal)
        if proof.notes and not proof.is_complete:  # a caveat alone would not say why it ended
            cause = cause or "it was stopped, or the time ran out"
        if cause:
            return proof._replace(notes=[f"The proof ended early: {cause}.", *proof.notes])
        return proof

    def proof(self, goal: Goal) -> Proof:
        proof, caveat = conclude(self.plans, self._floor, goal), self.solver.caveat
        return proof._replace(notes=[caveat]) if caveat else proof

    def settle(self, limit: float, *, confirm: bool = False) -> bool:
        """Find the cheapest plan within a damage limit, or that there is none; whether done.

        A plan that the bound falls short of, or that is over the limit, is cut off, and the rest
        are solved again. `confirm` asks for any "infeasible" to be repeated without presolve.
        """
        model = self.subject.model
        for _ in range(_MOST_REJECTIONS):
            row = self._clear_of_plans(limit)
            with minimising(model, model.cost, row, self._per_kg):
                finished, bound, routes = self._solve(confirm)
            self.bounds[limit] = min([bound, *self._costs_within(self._cut_off, limit)])
            plan = self._keep(routes)
            self._stated.append((row, bound))
            best = min(self._costs_within(self.plans, limit), default=math.inf)
            if self.bounds[limit] >= best - PROOF_SLACK:
                return True
            if not finished:
                return False
            if routes is None:
                break
            self._reject(routes, plan, limit)
        del self.bounds[limit]
        raise SolverError(
            "the solver's answers do not hold when they are scored again. If its tolerances are "
            "too wide for this instance, a coarser resolution or the default method may help"
        )

    def _settle_surely(self, limit: float) -> bool:
        """Plans that tie on the least damage can be too many to cut off, so that end is proven
        by minimising the damage wherever the ε row would let them in."""
        is_past_all = not self._costs_within(self.plans, limit)
        if is_past_all and self._clear_of_plans(limit) > limit and limit < self._find_freshest():
            self.bounds[limit] = math.inf
            return True
        return self.settle(limit, confirm=True)

    def _clear_of_plans(self, limit: float) -> float:
        """The side of the ε row: the limit, raised until no known plan is within the solver's blur.

        CBC takes a plan just over the row for feasible, finds that it is not, and drops the whole
        node. A looser row only lowers the bound.
        """
        for damage in sorted(plan.damage for plan in (*self.plans, *self._cut_off)):
            if abs(damage - limit) < (blur := self.solver.blur * (1 + damage)):
                limit = damage + blur
        return limit

    def _reject(self, routes: list[NodeRoute], plan: Plan | None, limit: float) -> None:
        """Within its tolerances, the solver took this plan for better than it is."""
        # Many plans may tie just over the limit. GLPK lets a row be broken by 0.001 of its unit.
        if plan and plan.damage > self._clear_of_plans(limit):
            self._per_kg = _GRAMS_PER_KG
        self._cuts.append(self.subject.forbid(routes))
        self._cut_off += [plan] if plan else []

    def _solve(self, confirm: bool = False) -> tuple[bool, float, list[NodeRoute] | None]:
        hints = self.subject.highs_options
        bound = -math.inf
        while not self.control.expired():
            answer = self.solver.solve(self.subject.model, self.control, hints)
            if not answer.is_coherent:
                raise SolverError("the solver's status, bound and solution contradict each other")
            if confirm and answer.bound == math.inf:  # presolve is where solvers say so wrongly
                hints, confirm = hints | NO_PRESOLVE, False
                continue
            bound = max(bound, answer.bound)
            if not answer.has_solution:
                return answer.finished, bound, None
            if not self.subject.refine():
                return answer.finished, bound, self._whole_plan()
        return False, bound, None

    def _whole_plan(self) -> list[NodeRoute]:
        """Part of a plan must not be cut off: every plan that completes it would go with it."""
        routes = self.subject.chosen_routes()
        if self.subject.scorer.unserved(routes) is None:
            raise SolverError("the solver's routes do not visit each client once")
        return routes

    def _find_freshest(self) -> float:
        """Find the freshest plan, once. No plan has less damage than the value that it gives."""
        if self._least_damage is None:
            model = self.subject.model
            with minimising(model, _GRAMS_PER_KG * model.damage):
                _, grams, routes = self._solve()
            self._keep(routes)
            self._least_damage = -math.inf if routes is None else grams / _GRAMS_PER_KG
        return min([self._least_damage, *(plan.damage for plan in self.plans)]) - DAMAGE_NOISE

    def _keep(self, routes: list[NodeRoute] | None) -> Plan | None:
        plan = None if routes is None else self.subject.scorer.plan(routes)
        self.plans = non_dominated([*self.plans, plan] if plan else self.plans)
        # Cuts are only ever added, so this plan was open to every earlier solve whose row it fits.
        for plans, bounds in (
            (self.plans, self.bounds.items()),
            ([plan] if plan else [], self._stated),
        ):
            for limit, bound in bounds:
                if min(self._costs_within(plans, limit), default=bound) < bound - COST_TOLERANCE:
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

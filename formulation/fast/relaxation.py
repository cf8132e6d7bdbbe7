"""The LP of the route model for cost + weight·damage, and where its routes come from."""

import math
from typing import NamedTuple, Protocol

import numpy as np

from lrpcc.formulation.fast.context import Context, Depots
from lrpcc.formulation.fast.cuts import Count
from lrpcc.formulation.fast.duals import Duals
from lrpcc.formulation.fast.effort import Allowance
from lrpcc.formulation.fast.master import Solution
from lrpcc.formulation.routes.batch import Routes
from lrpcc.problem.control import Control

_SLOW_WORK = 3 * 10**8  # some seconds


class Relaxation(NamedTuple):
    """Every plan of its branch has cost + weight·damage ≥ bound + Σ rc over its routes; no rc < 0.

    That holds for any duals, and is checked against all routes: it does not rest on the LP solver.
    The remaining fields describe the LP's solution, and only guide the work.
    """

    duals: Duals
    bound: float
    cost: float
    damage: float
    solution: Solution
    favoured: np.ndarray | Routes  # what its source would begin a like LP with
    has_triples: bool = False  # they have been looked for
    work: int = 0  # of exact pricing; none where all routes are listed

    @classmethod
    def of(
        cls, duals: Duals, bound: float, solution: Solution, favoured: np.ndarray | Routes
    ) -> "Relaxation":
        cost = bound - duals.weight * solution.damage
        return cls(duals, bound, cost, solution.damage, solution, favoured)

    @property
    def weight(self) -> float:
        return self.duals.weight

    @property
    def is_slow(self) -> bool:
        return self.work > _SLOW_WORK


class Request(NamedTuple):
    """An LP to solve, from what a `near` one favours."""

    depots: Depots
    weight: float
    near: Relaxation | None = None
    counts: tuple[Count, ...] = ()
    wants_triples: bool = False
    incumbent: float = math.inf  # the least cost + weight·damage of a known plan


class Listing(NamedTuple):
    """Routes, the shortest first, and their reduced costs."""

    routes: Routes
    reduced: np.ndarray
    work: int = 0


class RouteSource(Protocol):
    """All routes, or for each one that can stand in for it: listed beforehand, or priced."""

    context: Context

    def serves_everyone(self) -> bool:
        """False only if some client that must be served is on no route."""

    def relax(self, request: Request, control: Control) -> Relaxation:
        """Cut short, its bound is still valid."""

    def routes_within(
        self, duals: Duals, depots: Depots, gap: float, most: int, allowance: Allowance
    ) -> Listing | None:
        """Those of reduced cost up to `gap`; `None` past `most`, or past the allowance."""

    def remember(self, routes: Routes) -> None:
        """Routes of a good solution, for later LPs. It is called only while no step runs."""

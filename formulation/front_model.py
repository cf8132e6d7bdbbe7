"""What the route model and the arc model have in common, for a sweep or a file."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, ClassVar, Protocol

import pyomo.environ as pyo

from lrpcc.problem.network import NodeRoute
from lrpcc.problem.scorer import Scorer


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

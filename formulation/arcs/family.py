"""What a file of the model declares: families of rows, their wording, and variables of its own."""

import inspect
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from pyomo.core import ConcreteModel, NonNegativeReals

from lrpcc.formulation.arcs.driven_plan import DrivenPlan, DrivenVisit
from lrpcc.formulation.arcs.graph import Graph
from lrpcc.formulation.arcs.places import Places
from lrpcc.formulation.arcs.shift import DrivenShift

Rows = Iterator[tuple[Any, Any]]  # (index, inequality)
RowMaker = Callable[[ConcreteModel, Graph], Rows]
Values = Iterable[tuple[Any, float]]  # (index, value)


@dataclass
class Family:
    """One function that yields rows; its name is their Pyomo name.

    One mistake breaks many rows: a missing client breaks a dozen. So only a family that states a
    rule of the problem has a wording. That gives `None` where the row is only a side effect, as a
    big-M row of an unused arc can be once a route is late.
    """

    number: str  # the paper's equation, a rule of docs/model.md, or one of docs/fleet.md
    name: str
    doc: str
    rows: RowMaker
    explain: Callable[[DrivenPlan, Any], str | None] | None = None

    def explained_by(self, wording: Callable[[DrivenPlan, Any], str | None]) -> None:
        """Mark the function that words a broken row, given the plan and the row's index."""
        self.explain = wording

    def explained_at_client(self, wording: Callable[[DrivenVisit], str | None]) -> None:
        """The same, given the plan's visit to the first client in the row's index."""

        def explain(plan: DrivenPlan, index: Any) -> str | None:
            visit = plan.visit_in(index)
            return None if visit is None else wording(visit)

        self.explain = explain


def family(number: str) -> Callable[[RowMaker], Family]:
    """Mark a function that yields rows. Every model is built with all that are so marked."""

    def mark(rows: RowMaker) -> Family:
        return Family(number, rows.__name__, f"{number} {inspect.getdoc(rows)}", rows)

    return mark


class RuleVariable:
    """A variable that a file of `fleet/` declares. It has no indices where its rule is not in use.

    `values` gives what a shift sets it to; what no shift sets is 0.
    """

    def __init__(
        self,
        name: str,
        doc: str,
        indices: Callable[[Graph], Iterable[Any]],
        values: Callable[[Places, DrivenShift], Values],
        domain: Any = NonNegativeReals,
    ) -> None:
        self.name, self.doc, self.domain = name, doc, domain
        self.indices, self.values = indices, values

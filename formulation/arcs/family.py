"""A family of rows: one function, whose name is its Pyomo name."""

import inspect
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from pyomo.core import ConcreteModel

from lrpcc.formulation.arcs.graph import Graph

Rows = Iterator[tuple[Any, Any]]  # (index, inequality)
RowMaker = Callable[[ConcreteModel, Graph], Rows]


class Family(NamedTuple):
    number: str  # the paper's equation, or the rule of docs/model.md
    name: str
    doc: str
    rows: RowMaker


def family(number: str) -> Callable[[RowMaker], Family]:
    """Mark a function that yields rows. Every model is built with all that are so marked."""

    def mark(rows: RowMaker) -> Family:
        return Family(number, rows.__name__, f"{number} {inspect.getdoc(rows)}", rows)

    return mark

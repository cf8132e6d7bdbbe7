"""Puts the variables, every family of rows and both objectives into one Pyomo model."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from pyomo.common.gc_manager import PauseGC
from pyomo.core import Any as AnyIndex
from pyomo.core import ConcreteModel, Constraint, Expression

from lrpcc.formulation.arcs import cold, depots, loads, routing, timing
from lrpcc.formulation.arcs.family import Family
from lrpcc.formulation.arcs.graph import Graph
from lrpcc.formulation.arcs.objectives import cost_terms, damage_terms
from lrpcc.formulation.arcs.variables import add_variables

FAMILIES = {
    member.name: member
    for topic in (routing, depots, loads, timing, cold)
    for member in vars(topic).values()
    if isinstance(member, Family)
}

Pulse = Callable[[], None]  # called every few milliseconds of long work, which it ends by raising
T = TypeVar("T")


def build_model(graph: Graph, pulse: Pulse = lambda: None) -> ConcreteModel:
    """The model over the graph's arcs, with expressions `cost` and `damage` and no objective."""
    model = ConcreteModel("arcs")
    with PauseGC():
        add_variables(model, graph)
        for family in FAMILIES.values():
            rows = Constraint(AnyIndex, doc=family.doc)
            model.add_component(family.name, rows)
            for index, row in pulsed(family.rows(model, graph), pulse):
                if row is not True:  # a row of empty sums comes as a plain truth value
                    rows[index] = model.zero == 1 if row is False else row
        model.cost = Expression(expr=sum(pulsed(cost_terms(model, graph), pulse)), doc="(14)")
        damage = sum(pulsed(damage_terms(model, graph), pulse)) + model.zero
        model.damage = Expression(expr=damage, doc="(15)")
    return model


def pulsed(items: Iterable[T], pulse: Pulse, every: int = 500) -> Iterator[T]:
    """The items, with a pulse now and then."""
    for number, item in enumerate(items):
        if number % every == 0:
            pulse()
        yield item

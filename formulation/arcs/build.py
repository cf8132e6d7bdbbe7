"""Puts the variables, every family of rows and both objectives into one Pyomo model."""

from collections.abc import Callable, Iterable, Iterator
from importlib import import_module
from pkgutil import iter_modules
from typing import TypeVar

from pyomo.common.gc_manager import PauseGC
from pyomo.core import Any as AnyIndex
from pyomo.core import ConcreteModel, Constraint, Expression, Var

from lrpcc.formulation.arcs import cold, deadlines, depots, fleet, loads, routing, timing
from lrpcc.formulation.arcs.family import Family, RuleVariable
from lrpcc.formulation.arcs.graph import Graph
from lrpcc.formulation.arcs.objectives import cost_terms, damage_terms
from lrpcc.formulation.arcs.variables import add_variables

_RULES = [import_module(f"{fleet.__name__}.{rule.name}") for rule in iter_modules(fleet.__path__)]
_TOPICS = [routing, depots, loads, timing, deadlines, cold, *_RULES]
_DECLARED = [member for topic in _TOPICS for member in vars(topic).values()]
FAMILIES = {one.name: one for one in _DECLARED if isinstance(one, Family)}
RULE_VARIABLES = {one.name: one for one in _DECLARED if isinstance(one, RuleVariable)}

Poll = Callable[[], None]  # called every few milliseconds of long work, which it ends by raising
T = TypeVar("T")


def build_model(graph: Graph, poll: Poll = lambda: None) -> ConcreteModel:
    """The model over the graph's arcs, with expressions `cost` and `damage` and no objective."""
    model = ConcreteModel("arcs")
    with PauseGC():
        add_variables(model, graph)
        for name, own in RULE_VARIABLES.items():
            model.add_component(name, Var(list(own.indices(graph)), domain=own.domain, doc=own.doc))
        for family in FAMILIES.values():
            rows = Constraint(AnyIndex, doc=family.doc)
            model.add_component(family.name, rows)
            for index, row in polled(family.rows(model, graph), poll):
                if row is not True:  # a row of empty sums comes as a plain truth value
                    rows[index] = model.zero == 1 if row is False else row
        model.cost = Expression(expr=sum(polled(cost_terms(model, graph), poll)), doc="(14)")
        damage = sum(polled(damage_terms(model, graph), poll)) + model.zero
        model.damage = Expression(expr=damage, doc="(15)")
    return model


def drop_unused_rules(model: ConcreteModel) -> None:
    """Leave the names of the fleet rules that are not in use, such as `km`, to the user."""
    families = (
        one.name for rule in _RULES for one in vars(rule).values() if isinstance(one, Family)
    )
    for name in (*families, *RULE_VARIABLES, "skipped", "cold_rest"):
        if not len(model.component(name)):
            model.del_component(name)


def polled(items: Iterable[T], poll: Poll, every: int = 500) -> Iterator[T]:
    """The items, with a poll now and then."""
    for number, item in enumerate(items):
        if number % every == 0:
            poll()
        yield item

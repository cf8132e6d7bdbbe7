"""Tells whether a Pyomo model still has the parts that we gave it.

Pyomo's expressions never change, so a row or an objective is as built while it has the same one.
"""

from typing import Any

from pyomo.core import Constraint, Var


class BuiltObjectives:
    """The expressions that a model's `cost` and `damage` have now."""

    def __init__(self, model: Any) -> None:
        self._expressions = {name: model.component(name).expr for name in ("cost", "damage")}

    def changed(self, model: Any) -> list[str]:
        return [
            name
            for name, expression in self._expressions.items()
            if getattr(model.component(name), "expr", None) is not expression
        ]

    def add_damage(self, model: Any, term: Any) -> None:
        """A change of our own, which must not hide one of the user's."""
        is_ours = "damage" not in self.changed(model)
        model.damage.expr += term
        if is_ours:
            self._expressions["damage"] = model.damage.expr


class BuiltRows:
    """The rows that a model has now, and its variables."""

    def __init__(self, model: Any) -> None:
        self._variables = {one.name: (one, len(one)) for one in model.component_objects(Var)}
        self._rows = [(row, row.expr) for row in model.component_data_objects(Constraint)]

    def changed(self, model: Any) -> list[str]:
        """The names of those that were since replaced, deleted, altered or deactivated."""
        active = set(map(id, model.component_data_objects(Constraint, active=True)))
        variables = [
            name
            for name, (variable, size) in self._variables.items()
            if model.component(name) is not variable or len(variable) != size
        ]
        rows = (row for row, built in self._rows if id(row) not in active or row.expr is not built)
        return [*variables, *(row.name for row in rows)]

    def added(self, model: Any) -> list[Any]:
        """The active rows that it has gained."""
        ours = {id(row) for row, _ in self._rows}
        rows = model.component_data_objects(Constraint, active=True)
        return [row for row in rows if id(row) not in ours]

"""A Pyomo model's rows as a sparse matrix, so that one product checks a whole plan."""

from array import array
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from pyomo.common.gc_manager import PauseGC
from pyomo.core import ConcreteModel, Constraint, Var
from pyomo.repn import generate_standard_repn
from scipy.sparse import csr_array, identity, vstack

from lrpcc.formulation.arcs.build import Poll, polled

# The rules' tolerance is in the rows themselves. This allows only for rounding, as a share of the
# size of a row's terms. Equalities are bookkeeping over long sums, and never state a limit.
_INEQUALITY_NOISE, _EQUALITY_NOISE = 1e-13, 1e-9

Values = NDArray[np.float64]


class BrokenRow(NamedTuple):
    """A row that does not hold, or a variable outside its bounds."""

    name: str
    key: Any
    excess: float


class RowMatrix:
    """Every active row and every variable's bounds, and the cost."""

    def __init__(self, model: ConcreteModel, poll: Poll = lambda: None) -> None:
        with PauseGC():
            variables = _members(model, Var)
            self.column = {key: column for column, key in enumerate(variables)}
            self._column_by_id = {id(one): column for column, one in enumerate(variables.values())}
            rows = _members(model, Constraint)
            self._keys: list[tuple[str, Any]] = [*rows, *variables]
            limits = [row.to_bounded_expression() for row in polled(rows.values(), poll)]
            bodies, constants = self._stacked(polled((body for _, body, _ in limits), poll))
            bounds = [(low, top) for low, _, top in limits]
            bounds += [variable.bounds for variable in variables.values()]
            self._cost, self._fixed_cost = self._stacked([model.cost])
        self._matrix = csr_array(vstack([bodies, identity(len(variables), format="csr")]))
        offsets = np.pad(constants, (0, len(variables)))
        self._lower = np.array([-np.inf if low is None else low for low, _ in bounds]) - offsets
        self._upper = np.array([np.inf if top is None else top for _, top in bounds]) - offsets
        self._noise = np.where(self._lower == self._upper, _EQUALITY_NOISE, _INEQUALITY_NOISE)
        self._sizes = abs(self._matrix)

    def sparse(self, values: Iterable[tuple[str, Any, float]]) -> tuple[NDArray[np.intp], Values]:
        """The columns and values of those (variable, index, value) that the model has."""
        found = [
            (column, value)
            for name, index, value in values
            if (column := self.column.get((name, index))) is not None
        ]
        pairs = np.array(found, float).reshape(-1, 2)
        return pairs[:, 0].astype(np.intp), pairs[:, 1]

    def cost(self, values: Values) -> float:
        return float((self._cost @ values + self._fixed_cost)[0])

    def broken(self, values: Values) -> list[BrokenRow]:
        """The rows that these values of all the columns break, in the model's order."""
        bodies = self._matrix @ values
        rows = np.flatnonzero((bodies < self._lower) | (bodies > self._upper))
        excess = np.maximum(self._lower[rows] - bodies[rows], bodies[rows] - self._upper[rows])
        real = excess > self._noise[rows] * (1 + self._sizes[rows] @ abs(values))
        keys = [self._keys[row] for row in rows[real]]
        return [
            BrokenRow(name, key, float(amount))
            for (name, key), amount in zip(keys, excess[real], strict=True)
        ]

    def _stacked(self, expressions: Iterable[Any]) -> tuple[csr_array, Values]:
        """The coefficients of linear expressions, one to a row, and their constants."""
        coefficients, constants = array("d"), array("d")
        columns, ends = array("i"), array("i", [0])
        for expression in expressions:
            linear = generate_standard_repn(expression, quadratic=False)
            coefficients.extend(linear.linear_coefs)
            columns.extend([self._column_by_id[id(variable)] for variable in linear.linear_vars])
            constants.append(linear.constant)
            ends.append(len(columns))
        parts = tuple(map(np.asarray, (coefficients, columns, ends)))
        return csr_array(parts, shape=(len(constants), len(self.column))), np.asarray(constants)


def _members(model: ConcreteModel, kind: type) -> dict[tuple[str, Any], Any]:
    named = {one.name: one for one in model.component_objects(kind, active=True)}
    return {
        (name, key): member
        for name, component in named.items()
        for key, member in component.items()
    }

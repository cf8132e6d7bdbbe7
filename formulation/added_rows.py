"""Reads what a user has done to a `RouteModel` as linear rows, or says why that cannot be done."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pyomo.environ as pyo
from pyomo.common.errors import PyomoException
from pyomo.repn import generate_standard_repn
from scipy.sparse import csr_array

from lrpcc.formulation.errors import NeedsMilp
from lrpcc.formulation.route_model import RouteModel
from lrpcc.problem.constants import TOLERANCE
from lrpcc.problem.plan import Plan

# Any other kind of component, such as an SOS or a disjunction, may constrain the plans unseen.
_UNDERSTOOD = (
    *(pyo.Block, pyo.Constraint, pyo.Expression, pyo.Objective, pyo.Param, pyo.Var),
    *(pyo.RangeSet, pyo.Set, pyo.SetOf, pyo.Suffix),
)
_ROW_TOLERANCE = 1e-9  # of a row's largest coefficient, and never more than TOLERANCE
_LARGEST = 1e12  # coefficient; the sums of whole ones are exact


class _Inequality(NamedTuple):
    columns: list[int]
    values: np.ndarray
    limit: float


class AddedRows:
    """`matrix @ plan ≤ limits`, for the user's constraints and the bounds of the variables.

    Columns: driving each route of `table`, skipping each client, opening each depot.
    Raises `NeedsMilp` unless the model is the one that was built, plus just such rows.
    """

    def __init__(self, subject: RouteModel) -> None:
        if subject.table is None or subject.scorer is not subject.table.scorer:
            raise NeedsMilp("the model was not built from its instance by `RouteModel`")
        _require_as_built(subject)
        self.table, self._subject = subject.table, subject
        model, instance = subject.model, subject.scorer.instance
        self._variables = [
            *model.x.values(),
            *map(subject.skips.get, (client.id for client in instance.clients)),
            *model.y.values(),
        ]
        self._columns = {id(variable): place for place, variable in enumerate(self._variables)}
        self._always_open = np.flatnonzero([depot.always_open for depot in instance.depots])
        rows = list(self._bounds())
        for constraint in subject.built_rows.added(model):
            rows += self._sides(constraint)
        self.limits = np.array([row.limit for row in rows])
        self.matrix = csr_array(
            (
                np.concatenate([np.empty(0), *(row.values for row in rows)]),
                np.array([column for row in rows for column in row.columns], int),
                np.cumsum([0, *(len(row.columns) for row in rows)]),
            ),
            shape=(len(rows), len(self._variables)),
        )

    def admits(self, plan: Plan) -> bool:
        """Whether a feasible plan of the instance keeps every row."""
        scorer, first_depot = self.table.scorer, len(self.table) + self.table.client_count
        shifts, chosen = scorer.shifts(plan), np.zeros(len(self._variables))
        chosen[self._subject.numbers_of(shifts)] = 1
        chosen[len(self.table) : first_depot][scorer.unserved(shifts)] = 1
        chosen[first_depot:][[*self._always_open, *(shift.depot for shift in shifts)]] = 1
        return bool((self.matrix @ chosen <= self.limits).all())

    def _bounds(self) -> Iterator[_Inequality]:
        first_depot = len(self.table) + self.table.client_count
        at_one = set((first_depot + self._always_open).tolist())
        for column, variable in enumerate(self._variables):
            if variable is None:
                continue
            least, (lower, upper) = int(column in at_one), _range_of(variable)
            if lower < least or upper > 1:
                raise NeedsMilp(f"'{variable.name}' may take a value that it was not built with")
            if lower > least:
                yield _tightened([column], np.array([-1.0]), -lower)
            if upper < 1:
                yield _tightened([column], np.array([1.0]), upper)

    def _sides(self, constraint: Any) -> Iterator[_Inequality]:
        name = f"the constraint '{constraint.name}'"
        try:
            lower, body, upper = constraint.to_bounded_expression(evaluate_bounds=True)
            form = generate_standard_repn(body, quadratic=False)
        except (ArithmeticError, PyomoException, TypeError, ValueError):
            raise NeedsMilp(f"{name} cannot be read as a linear row") from None
        if not form.is_linear():
            raise NeedsMilp(f"{name} is not linear")
        for variable in form.linear_vars:
            if id(variable) not in self._columns:
                raise NeedsMilp(f"{name} has a variable of your own, '{variable.name}'")
        columns = [self._columns[id(variable)] for variable in form.linear_vars]
        values = np.array(form.linear_coefs, float)
        for sign, side in ((-1, lower), (1, upper)):
            if side is None:
                continue
            limit = sign * (side - form.constant)
            if not (math.isfinite(limit) and (np.abs(values) <= _LARGEST).all()):
                raise NeedsMilp(f"{name} has a number that is too large, or is not a number")
            yield _tightened(columns, sign * values, limit)


def _require_as_built(subject: RouteModel) -> None:
    model = subject.model
    if changed := subject.built_rows.changed(model) or subject.built_objectives.changed(model):
        raise NeedsMilp(
            f"the model's own '{changed[0]}' was changed or deactivated. "
            "Plans are still scored by the instance's rules, and must keep them"
        )
    for hook in ("refine", "chosen_routes"):
        if getattr(getattr(subject, hook), "__func__", None) is not getattr(RouteModel, hook):
            raise NeedsMilp(f"the model has a '{hook}' of its own")
    for component in model.component_objects(active=True):
        if component.ctype not in _UNDERSTOOD:
            raise NeedsMilp(f"'{component.name}' is a {component.ctype.__name__}, not a linear row")


def _range_of(variable: Any) -> tuple[float, float]:
    """A fixed variable has its value, whatever its bounds."""
    if variable.fixed:
        if variable.value not in (0, 1):
            raise NeedsMilp(f"'{variable.name}' is fixed at {variable.value}")
        return variable.value, variable.value
    if not variable.is_integer():
        raise NeedsMilp(f"'{variable.name}' is no longer a whole number")
    lower, upper = variable.bounds
    return -math.inf if lower is None else lower, math.inf if upper is None else upper


def _tightened(columns: list[int], values: np.ndarray, limit: float) -> _Inequality:
    """With its tolerance. Whole coefficients lose their common divisor, and round the limit."""
    limit += min(TOLERANCE, _ROW_TOLERANCE * (np.abs(values).max(initial=0) or 1))
    if values.any() and (values == values.round()).all():
        divisor = int(np.gcd.reduce(np.abs(values).astype(np.int64)))
        return _Inequality(columns, values / divisor, limit // divisor)
    return _Inequality(columns, values, limit)

"""Solves a Pyomo model once, and reports no more than the solver proved."""

import math
import re
import threading
from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple, Protocol

import highspy
import numpy as np
from pyomo.common.errors import InfeasibleConstraintException, PyomoException
from pyomo.repn.plugins.standard_form import LinearStandardFormCompiler, StandardFormFormat

from lrpcc.formulation.abandoning import run_or_abandon
from lrpcc.formulation.tolerances import PROOF_SLACK
from lrpcc.problem.control import Control
from lrpcc.problem.errors import SolverError
from lrpcc.problem.highs import SparseColumns, add_columns, new_highs, run_within

MODEL_SUFFIXES = (".lp", ".mps")
NO_PRESOLVE = {"presolve": "off"}

_COMPILING = threading.Lock()  # Pyomo's compiler pauses the garbage collector, process-wide
_ROUNDING = 1e-13  # of a bound; HiGHS's gaps are absolute, and finer than its sums at large costs
_LONGEST_LABEL = 80
_STATUS = highspy.HighsModelStatus
_STOPPED = (_STATUS.kTimeLimit, _STATUS.kInterrupt, _STATUS.kSolutionLimit)


class Answer(NamedTuple):
    """`bound`: no solution is lower; infinite if there is none. A solution is loaded if found."""

    finished: bool
    bound: float = -math.inf
    has_solution: bool = False

    @property
    def is_coherent(self) -> bool:
        """A finished solve gives a solution or an infinite bound; no other gives such a bound."""
        is_infeasible = self.finished and not self.has_solution
        return self.bound == math.inf if is_infeasible else self.bound < math.inf


class Solver(Protocol):
    """`blur`: it may misjudge a node that has a solution within this share of a row's side.

    `caveat`: a sentence on what its proofs take on trust, if that is more than usual.
    """

    blur: float
    caveat: str | None

    def solve(self, model: Any, control: Control, hints: Mapping[str, Any]) -> Answer:
        """`hints` are HiGHS options that suit the model; others heed only `NO_PRESOLVE`."""


class Highs:
    """HiGHS, fed the matrix that Pyomo compiles.

    Pyomo's own HiGHS interfaces take over the process's output streams and cannot be stopped
    from another thread.
    """

    blur = 0.0
    caveat: str | None = None

    def __init__(self, **options: Any) -> None:
        self.options = {"mip_rel_gap": 0.0, "mip_abs_gap": PROOF_SLACK / 10, **options}

    def solve(self, model: Any, control: Control, hints: Mapping[str, Any]) -> Answer:
        try:
            form = run_or_abandon(lambda: _standard_form(model), control)
        except InfeasibleConstraintException:
            return Answer(finished=True, bound=math.inf)
        except (PyomoException, ValueError) as error:
            raise SolverError(f"Pyomo cannot give the model to HiGHS: {error}") from error
        if form is None or control.expired():
            return Answer(finished=False)
        highs = self._load(form, {**hints, **self.options})
        status = run_or_abandon(lambda: run_within(highs, control), control)
        if status is None:
            return Answer(finished=False)
        # Our objectives are never negative, so "unbounded or infeasible" is infeasible.
        if status in (_STATUS.kInfeasible, _STATUS.kUnboundedOrInfeasible):
            return Answer(finished=True, bound=math.inf)
        if status != _STATUS.kOptimal and status not in _STOPPED:
            raise SolverError(f"HiGHS failed: {highs.modelStatusToString(status)}")
        info = highs.getInfo()
        has_solution = info.primal_solution_status == highspy.kSolutionStatusFeasible
        if has_solution:
            for variable, value in zip(form.columns, highs.getSolution().col_value, strict=True):
                variable.set_value(value, skip_validation=True)
        finished = status == _STATUS.kOptimal
        if info.mip_node_count < 0:  # it was an LP, or was stopped before the search began
            bound = info.objective_function_value if finished else -math.inf
        else:
            bound = info.mip_dual_bound
        return Answer(finished, min(bound, bound * (1 - _ROUNDING)), has_solution)

    def _load(self, form: Any, options: Mapping[str, Any]) -> Any:
        sense, sides = np.array([row.bound_type for row in form.rows]), np.array(form.rhs, float)
        highs = new_highs(
            np.where(sense <= 0, sides, -math.inf),
            np.where(sense >= 0, sides, math.inf),
            **options,
        )
        bounds = np.array([variable.bounds for variable in form.columns], float).reshape(-1, 2)
        matrix = form.A.tocsc()
        columns = SparseColumns(
            cost=form.c.toarray()[0],
            lower=np.nan_to_num(bounds[:, 0], nan=-math.inf),
            upper=np.nan_to_num(bounds[:, 1], nan=math.inf),
            starts=matrix.indptr[:-1],
            rows=matrix.indices,
            values=matrix.data,
        )
        if not add_columns(highs, columns):
            raise SolverError("HiGHS refused the model: a coefficient is too large")
        highs.changeObjectiveOffset(float(form.c_offset[0]))
        whole = np.flatnonzero([variable.is_integer() for variable in form.columns])
        highs.changeColsIntegrality(len(whole), whole, np.ones(len(whole), np.uint8))
        return highs


def _standard_form(model: Any) -> Any:
    with _COMPILING:
        return LinearStandardFormCompiler().write(
            model, format=StandardFormFormat.MIXED_STANDARD_FORM
        )


def solver_named(name: str | None) -> Solver:
    """Raises `SolverError` if it is not there."""
    if name is None or name.lower() == "highs":
        return Highs()
    from lrpcc.formulation.outside import PyomoSolver

    return PyomoSolver(name.lower())


def write_milp(model: Any, path: Path) -> None:
    """Write the model with its own names, made safe for the format and kept distinct."""
    uses: Counter[str] = Counter()

    def label(component: Any) -> str:
        name = re.sub(r"[^A-Za-z0-9]+", "_", component.name).strip("_")[:_LONGEST_LABEL]
        uses[name] += 1
        return name if uses[name] == 1 else f"{name}__{uses[name]}"

    model.write(str(path), format=path.suffix.lower()[1:], io_options={"labeler": label})

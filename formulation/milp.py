"""Solves a Pyomo model once, and reports no more than the solver proved."""

import logging
import math
import re
import threading
from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple, Protocol

import highspy
import numpy as np
import pyomo.environ as pyo
from pyomo.common.errors import InfeasibleConstraintException, PyomoException
from pyomo.common.log import LoggingIntercept
from pyomo.repn.plugins.standard_form import LinearStandardFormCompiler, StandardFormFormat

from lrpcc.formulation.highs import Columns, add_columns, new_highs, run_within
from lrpcc.formulation.patience import run_or_abandon
from lrpcc.formulation.tolerances import PROOF_SLACK
from lrpcc.problem.control import Control
from lrpcc.problem.errors import SolverError

MODEL_SUFFIXES = (".lp", ".mps")
NO_PRESOLVE = {"presolve": "off"}

_COMPILING = threading.Lock()  # Pyomo's compiler pauses the garbage collector, process-wide
_LONGEST_LABEL = 80
_STATUS = highspy.HighsModelStatus
_STOPPED = (_STATUS.kTimeLimit, _STATUS.kInterrupt, _STATUS.kSolutionLimit)
# Solvers differ in what they call the gaps, and most default to a relative gap above 0.
_EXACT_OPTIONS: dict[str, dict[str, float]] = {
    "cbc": {"ratioGap": 0, "allowableGap": 1e-6, "increment": 1e-6, "integerTolerance": 1e-8},
    "glpk": {"mipgap": 0},
    "gurobi": {"MIPGap": 0},
    "cplex": {"mip_tolerances_mipgap": 0},
    "scip": {"limits/gap": 0},
    "xpress": {"miprelstop": 0},
    "highs": {"mip_rel_gap": 0},
}
_NO_PRESOLVE_OPTIONS: dict[str, dict[str, Any]] = {
    "cbc": {"preprocess": "off", "presolve": "off"},
    "gurobi": {"Presolve": 0},
    "highs": NO_PRESOLVE,
}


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
    def solve(self, model: Any, control: Control, hints: Mapping[str, Any]) -> Answer:
        """`hints` are HiGHS options that suit the model; others heed only `NO_PRESOLVE`."""


class Highs:
    """HiGHS, fed the matrix that Pyomo compiles.

    Pyomo's own HiGHS interfaces take over the process's output streams and cannot be stopped
    from another thread.
    """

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
        return Answer(finished, bound, has_solution)

    def _load(self, form: Any, options: Mapping[str, Any]) -> Any:
        sense, sides = np.array([row.bound_type for row in form.rows]), np.array(form.rhs, float)
        highs = new_highs(
            np.where(sense <= 0, sides, -math.inf),
            np.where(sense >= 0, sides, math.inf),
            **options,
        )
        bounds = np.array([variable.bounds for variable in form.columns], float).reshape(-1, 2)
        matrix = form.A.tocsc()
        columns = Columns(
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


class PyomoSolver:
    """Any MILP solver that Pyomo knows by name."""

    def __init__(self, name: str) -> None:
        self.name = name
        with LoggingIntercept(module="pyomo", level=logging.CRITICAL):
            try:
                is_there = bool(pyo.SolverFactory(name).available(exception_flag=False))
            except Exception:  # Pyomo's plug-ins raise all kinds
                is_there = False
        if not is_there:
            raise SolverError(
                f"the solver '{name}' is not installed, or Pyomo does not know it. "
                "HiGHS is the default and needs nothing; 'cbc' and 'glpk' need their programs "
                "on PATH (on Debian: coinor-cbc, glpk-utils)"
            )

    def solve(self, model: Any, control: Control, hints: Mapping[str, Any]) -> Answer:
        solver = pyo.SolverFactory(self.name)
        solver.options.update(self._own(_EXACT_OPTIONS))
        if NO_PRESOLVE.items() <= hints.items():
            solver.options.update(self._own(_NO_PRESOLVE_OPTIONS))
        seconds = control.remaining()
        limit = {"timelimit": math.ceil(max(seconds, 1))} if math.isfinite(seconds) else {}
        try:
            with LoggingIntercept(module="pyomo", level=logging.CRITICAL):
                results = solver.solve(model, load_solutions=False, **limit)
                return self._answer(model, results, control)
        except Exception as error:
            if control.expired():
                return Answer(finished=False)
            raise SolverError(f"the solver '{self.name}' failed: {error}") from error

    def _own(self, by_family: Mapping[str, dict[str, Any]]) -> dict[str, Any]:
        return next((options for name, options in by_family.items() if name in self.name), {})

    def _answer(self, model: Any, results: Any, control: Control) -> Answer:
        ending = results.solver.termination_condition
        # At a time limit, CBC can report a model that it has not solved yet as infeasible.
        if control.expired():
            return Answer(finished=False)
        if ending == pyo.TerminationCondition.infeasible:
            return Answer(finished=True, bound=math.inf)
        if ending != pyo.TerminationCondition.optimal:
            raise SolverError(f"it ended with the status '{ending}'")
        model.solutions.load_from(results)
        (objective,) = model.component_data_objects(pyo.Objective, active=True)
        bound = float(pyo.value(objective))
        if not self._own(_EXACT_OPTIONS):
            bound = min(bound, float(results.problem.lower_bound))
        return Answer(finished=True, bound=bound, has_solution=True)


def solver_named(name: str | None) -> Solver:
    """Raises `SolverError` if it is not there."""
    return Highs() if name is None or name.lower() == "highs" else PyomoSolver(name.lower())


def write_milp(model: Any, path: Path) -> None:
    """Write the model with its own names, made safe for the format and kept distinct."""
    uses: Counter[str] = Counter()

    def label(component: Any) -> str:
        name = re.sub(r"[^A-Za-z0-9]+", "_", component.name).strip("_")[:_LONGEST_LABEL]
        uses[name] += 1
        return name if uses[name] == 1 else f"{name}__{uses[name]}"

    model.write(str(path), format=path.suffix.lower()[1:], io_options={"labeler": label})

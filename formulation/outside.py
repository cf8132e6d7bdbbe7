"""Any MILP solver that Pyomo knows by name, believed only as far as its tolerances allow."""

import logging
import math
import threading
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from typing import Any

import pyomo.environ as pyo
from pyomo.common.log import LoggingIntercept
from pyomo.opt.solver import SystemCallSolver
from pyomo.repn import generate_standard_repn

from lrpcc.formulation.milp import NO_PRESOLVE, Answer
from lrpcc.formulation.solver_profiles import UNKNOWN, profile_of
from lrpcc.formulation.tolerances import PROOF_SLACK
from lrpcc.problem.control import Control
from lrpcc.problem.errors import SolverError

# A program runs apart, but a library shares its state and the process's output streams.
_IN_PROCESS = threading.Lock()
_LOOKING = threading.Lock()  # a program that Pyomo is still looking for counts as missing
_GLPK_INFEASIBLE = "HAS NO PRIMAL FEASIBLE SOLUTION"  # Pyomo knows only the presolver's wording


class _Silence:
    """Pyomo's log is process-wide: the first thread in switches it off, and the last out, on."""

    def __init__(self) -> None:
        self._lock, self._users, self._intercept = threading.Lock(), 0, ExitStack()

    def __enter__(self) -> None:
        with self._lock:
            if not self._users:
                self._intercept.enter_context(
                    LoggingIntercept(module="pyomo", level=logging.CRITICAL)
                )
            self._users += 1

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._users -= 1
            if not self._users:
                self._intercept.close()


_SILENCE = _Silence()


class PyomoSolver:
    """Raises `SolverError` if the solver is not there."""

    def __init__(self, name: str) -> None:
        self.name, self._profile = name, profile_of(name)
        self.blur = self._profile.blur
        self.caveat = None
        if self._profile is UNKNOWN:
            self.caveat = (
                f"The tolerances of the solver '{name}' are not known. Its plans are scored again, "
                'but its lower bounds, and its answers of "infeasible", are taken on trust.'
            )
        self._offset = 0.0
        with _LOOKING, _SILENCE:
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
        options = dict(self._profile.options)
        if NO_PRESOLVE.items() <= hints.items():
            options |= self._profile.no_presolve
        try:
            with _SILENCE:
                return self._solve_near_zero(model, options, control)
        except Exception as error:
            if control.expired():
                return Answer(finished=False)
            raise SolverError(f"the solver '{self.name}' failed: {error}") from error

    def _solve_near_zero(self, model: Any, options: dict[str, Any], control: Control) -> Answer:
        """Pruning by a share of the objective does no harm once its optimum is moved near 0."""
        (objective,) = model.component_data_objects(pyo.Objective, active=True)
        for _ in range(2):
            offset = self._offset
            with _lowered(objective, offset):
                answer = self._solve_once(model, objective, options, control)
            if not math.isfinite(answer.bound):
                return answer
            pruned = self._profile.pruning * (1 + abs(answer.bound))
            if pruned <= PROOF_SLACK / 2:
                break
            self._offset += answer.bound
        bound = answer.bound + offset
        costs = generate_standard_repn(objective.expr).linear_coefs
        unresolved = self._profile.precision * max(map(abs, (bound, *costs)))
        return answer._replace(bound=bound - pruned - unresolved)

    def _solve_once(
        self, model: Any, objective: Any, options: dict[str, Any], control: Control
    ) -> Answer:
        solver = pyo.SolverFactory(self.name)
        solver.options.update(options)
        with ExitStack() as turn:
            if not isinstance(solver, SystemCallSolver):
                while not _IN_PROCESS.acquire(timeout=0.05):
                    if control.expired():
                        return Answer(finished=False)
                turn.callback(_IN_PROCESS.release)
            seconds = control.remaining()
            limit = {"timelimit": math.ceil(max(seconds, 1))} if math.isfinite(seconds) else {}
            results = solver.solve(model, load_solutions=False, **limit)
        ending = results.solver.termination_condition
        # At a time limit, CBC can report a model that it has not solved yet as infeasible.
        if control.expired():
            return Answer(finished=False)
        if _is_infeasible(solver, ending):
            return Answer(finished=True, bound=math.inf)
        if ending != pyo.TerminationCondition.optimal:
            raise SolverError(f"it ended with the status '{ending}'")
        reported = [own["Value"] for own in results.solution(0).objective.values()]
        model.solutions.load_from(results)
        if self._profile is UNKNOWN:
            reported.append(_stated_bound(results))
        # Values come back rounded, CBC's to eight digits, so they alone may overstate the bound.
        bound = min(float(one) for one in (pyo.value(objective), *reported) if one is not None)
        return Answer(finished=True, bound=bound, has_solution=True)


@contextmanager
def _lowered(objective: Any, offset: float) -> Iterator[None]:
    original = objective.expr
    objective.expr = original - offset
    try:
        yield
    finally:
        objective.expr = original


def _is_infeasible(solver: Any, ending: Any) -> bool:
    """Our objectives are bounded below, so "infeasible or unbounded" is infeasible."""
    endings = pyo.TerminationCondition
    if ending == endings.other:
        return _GLPK_INFEASIBLE in (getattr(solver, "_log", None) or "")
    return ending in (endings.infeasible, endings.infeasibleOrUnbounded)


def _stated_bound(results: Any) -> float:
    """With its gap left at an unknown default, a solver's "optimal" is no bound."""
    bound = results.problem.lower_bound
    return bound if isinstance(bound, int | float) and bound < math.inf else -math.inf

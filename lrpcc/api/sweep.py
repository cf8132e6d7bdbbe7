"""The front of a Pyomo model that a user has extended."""

from dataclasses import replace

from pyomo.core import Objective

from lrpcc.api.arguments import control_for, goal_for, worker_count
from lrpcc.api.head_start import last_resort
from lrpcc.formulation.added_rows import AddedRows
from lrpcc.formulation.errors import NeedsMilp
from lrpcc.formulation.front_model import FrontModel
from lrpcc.formulation.goal import Goal
from lrpcc.formulation.milp import solver_named
from lrpcc.formulation.proof import Proof
from lrpcc.formulation.route_model import RouteModel
from lrpcc.formulation.sweep import Sweep
from lrpcc.problem.claims import OWN_MODEL, SWEEP
from lrpcc.problem.constants import DEFAULT_RESOLUTION
from lrpcc.problem.control import LOAD_CLOCK, Control, log
from lrpcc.problem.errors import InputError
from lrpcc.problem.plan import Front

_OWN_MODEL_ONLY = "What is proven holds for the model that was swept, not for the bare instance."


def sweep(
    model: FrontModel,
    *,
    points: int | None = None,
    resolution: float = DEFAULT_RESOLUTION,
    solver: str | None = None,
    time_limit: float | None = None,
    workers: int | None = None,
    control: Control | None = None,
) -> Front:
    """The front of a `RouteModel` or an `ArcModel`, with any constraints that you have added.

    A `RouteModel` takes the method of `exact` if you have only added linear rows over its
    variables, or fixed or bounded them. Otherwise one MILP is solved for each point, and a note
    says why. Naming a `solver`, even "highs", asks for that too.

    Its proofs hold for that model, not for the bare instance, so it carries no fingerprint:
    it and its plans are `proven_for` "own model".

    Args:
        model: One with no active objective. The other arguments are as in `exact`.

    Raises:
        InputError: The model has an objective, or an argument is wrong.
        SolverError: The MILP solver is missing or has failed.
    """
    goal, control = goal_for(points, resolution), control_for(time_limit, control)
    for objective in model.model.component_data_objects(Objective, active=True):
        raise InputError(
            f"the model has the objective '{objective.name}'; deactivate it: a sweep sets its own"
        )
    method, proof = _prove(model, goal, solver, control, worker_count(workers))
    built = getattr(model, "built_objectives", None)  # a user's own class has none
    if built and proof.plans and (changed := built.changed(model.model)):
        proof = _without_claims(proof, changed[0])
    settings = {
        "method": method,
        "solver": solver,
        "points": points,
        "resolution": resolution,
        "time_limit": time_limit,
    }
    front = model.scorer.front(proof.status, proof.plans, proof.notes, algorithm=SWEEP, **settings)
    plans = tuple(replace(plan, proven_for=OWN_MODEL) for plan in front)
    notes = (*front.notes, *[_OWN_MODEL_ONLY] * (front.status not in ("unknown", "heuristic")))
    return replace(front, fingerprint=None, plans=plans, notes=notes)


def _prove(
    model: FrontModel, goal: Goal, solver: str | None, control: Control, workers: int
) -> tuple[str, Proof]:
    """The name of the method that was taken, and its proof."""
    rows, proof, notes = None, None, []
    try:
        rows = AddedRows(model) if isinstance(model, RouteModel) else None
        proof = _fast_proof(rows, goal, control, workers) if rows and solver is None else None
    except NeedsMilp as reason:
        if solver is None:
            notes.append(f"Each point takes a MILP, which is slow, as {reason}.")
            log.warning("%s", notes[0])
    method = "plain" if proof is None else "fast"
    proof = proof or Sweep(model, solver_named(solver), control).run(goal)
    if rows and control.expired():  # the search knows nothing of the rows
        found = last_resort(model.scorer, proof, control, workers)
        if plans := list(filter(rows.admits, found)):
            proof = proof.with_plans(plans, goal)
    return method, proof._replace(notes=[*proof.notes, *notes])


def _fast_proof(rows: AddedRows, goal: Goal, control: Control, workers: int) -> Proof:
    with LOAD_CLOCK:
        from lrpcc.formulation.fast.presolve import presolved
        from lrpcc.formulation.fast.prover import Prover

    prover = Prover(presolved(rows), goal, control)
    prover.run(workers)
    proof = prover.proof()
    if proof.is_complete or proof.notes:
        return proof
    if not control.expired():
        raise NeedsMilp("the fast method could not settle every point")
    return proof._replace(notes=["The proof ended early: it was stopped, or the time ran out."])


def _without_claims(proof: Proof, objective: str) -> Proof:
    """The solver's bounds are on the changed objective, but plans are scored on the true one."""
    plans = [
        replace(plan, proven=None, cheapest_up_to=None, lower_bound=None) for plan in proof.plans
    ]
    note = f"The model's '{objective}' is not the one that plans are scored by: nothing is proven."
    return Proof("heuristic", plans, [*proof.notes, note])

"""The Pyomo models themselves: to write to a file, or to extend and sweep."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from pyomo.core import Objective

from lrpcc.api.arguments import FORMULATIONS, control_for, goal_for, require_choice
from lrpcc.api.loading import InstanceLike, load
from lrpcc.formulation.abandoning import run_or_abandon
from lrpcc.formulation.arcs.solving import ArcModel
from lrpcc.formulation.errors import OutOfTime
from lrpcc.formulation.milp import MODEL_SUFFIXES, solver_named, write_milp
from lrpcc.formulation.route_model import RouteModel
from lrpcc.formulation.routes.listing import list_routes
from lrpcc.formulation.sweep import FrontModel, Sweep, minimising
from lrpcc.io.files import PathLike, check_writable, replacing
from lrpcc.problem.claims import OWN_MODEL, SWEEP
from lrpcc.problem.constants import DEFAULT_RESOLUTION, MAX_NUMBER
from lrpcc.problem.control import Control
from lrpcc.problem.errors import InputError, OutputError
from lrpcc.problem.plan import Front
from lrpcc.problem.scorer import Scorer

_OWN_MODEL_ONLY = "What is proven holds for the model that was swept, not for the bare instance."


def sweep(
    model: FrontModel,
    *,
    points: int | None = None,
    resolution: float = DEFAULT_RESOLUTION,
    solver: str | None = None,
    time_limit: float | None = None,
    control: Control | None = None,
) -> Front:
    """The front of a `RouteModel` or an `ArcModel`, with any constraints that you have added.

    Its proofs hold for that model, not for the bare instance, so it carries no fingerprint:
    it and its plans are `proven_for` "own model".
    """
    goal, control = goal_for(points, resolution), control_for(time_limit, control)
    for objective in model.model.component_data_objects(Objective, active=True):
        raise InputError(
            f"the model has the objective '{objective.name}'; deactivate it: a sweep sets its own"
        )
    proof = Sweep(model, solver_named(solver), control).run(goal)
    settings = {
        "solver": solver,
        "points": points,
        "resolution": resolution,
        "time_limit": time_limit,
    }
    front = model.scorer.front(proof.status, proof.plans, proof.notes, algorithm=SWEEP, **settings)
    plans = tuple(replace(plan, proven_for=OWN_MODEL) for plan in front)
    notes = (*front.notes, *[_OWN_MODEL_ONLY] * (front.status != "unknown"))
    return replace(front, fingerprint=None, plans=plans, notes=notes)


def write_model(
    instance: InstanceLike,
    path: PathLike,
    *,
    formulation: str = "routes",
    control: Control | None = None,
) -> None:
    """Write the MILP of the cheapest plan as `.lp` or `.mps`. Its ε row is there, but slack."""
    require_choice("formulation", formulation, FORMULATIONS)
    target = Path(path)
    if target.suffix.lower() not in MODEL_SUFFIXES:
        raise OutputError(f"{target}: a model is written as .lp or .mps")
    check_writable(target)
    model = model_of(Scorer(load(instance)), formulation, control or Control()).model
    with minimising(model, model.cost, MAX_NUMBER), replacing(target) as draft:
        write_milp(model, draft)


def model_of(
    scorer: Scorer, formulation: str, control: Control, budget: int | None = None
) -> FrontModel:
    """The model to solve as it stands: the route model leaves dominated routes out."""
    subject: FrontModel | None
    if formulation == "arcs":
        subject = run_or_abandon(lambda: ArcModel(scorer.instance, control), control)
    else:
        table = list_routes(scorer, control, budget=budget)
        numbers = np.arange(len(table))
        subject = run_or_abandon(lambda: RouteModel.over(table, numbers, control), control)
    if subject is None:
        raise OutOfTime("The time ran out while the model was being built.")
    return subject

"""The Pyomo models themselves: to solve as they stand, or to write to a file."""

from pathlib import Path

import numpy as np

from lrpcc.api.arguments import FORMULATIONS, require_choice
from lrpcc.api.loading import InstanceLike, load
from lrpcc.formulation.abandoning import run_or_abandon
from lrpcc.formulation.arcs.solving import ArcModel
from lrpcc.formulation.errors import OutOfTime
from lrpcc.formulation.front_model import FrontModel, minimising
from lrpcc.formulation.milp import MODEL_SUFFIXES, write_milp
from lrpcc.formulation.route_model import RouteModel
from lrpcc.formulation.routes.listing import list_routes
from lrpcc.io.files import PathLike, check_writable, replacing
from lrpcc.problem.constants import MAX_NUMBER
from lrpcc.problem.control import Control
from lrpcc.problem.errors import OutputError
from lrpcc.problem.scorer import Scorer


def write_model(
    instance: InstanceLike,
    path: PathLike,
    *,
    formulation: str = "routes",
    control: Control | None = None,
) -> None:
    """Write the MILP of the cheapest plan. Its row for a limit on damage is there, but slack.

    Args:
        instance: An instance or its path.
        path: An .lp or .mps file.
        formulation: "routes" or "arcs".
        control: To watch or stop the work.

    Raises:
        OutputError: The path cannot be written.
        LrpccError: The model is too large, or the control expired.
    """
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

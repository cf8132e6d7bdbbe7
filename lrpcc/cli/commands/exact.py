"""`lrpcc exact`"""

from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lrpcc.cli.job import run_front_job, run_job
from lrpcc.cli.options import FrontOutput, Memory, Source, TimeLimit, Workers, reads_instance
from lrpcc.cli.terminal import say
from lrpcc.problem.constants import DEFAULT_RESOLUTION

if TYPE_CHECKING:
    from lrpcc.problem.control import Control
    from lrpcc.problem.plan import Front

_MODELS = "Models and solvers"

Points = Annotated[
    int | None,
    typer.Option(metavar="K", help="Prove only K points spread along it; 1 is the cheapest plan."),
]
Resolution = Annotated[
    float, typer.Option(metavar="KG", help="The least step of damage between two points.")
]
Start = Annotated[
    Path | None, typer.Option(metavar="FRONT", help="Go on from an earlier front, proven or not.")
]
Formulation = Annotated[
    str,
    typer.Option(
        metavar="routes|priced|arcs",
        help="routes lists or prices them, whichever is quicker; priced always prices them; "
        "arcs is the paper's own model, for tiny instances.",
        rich_help_panel=_MODELS,
    ),
]
Plain = Annotated[
    bool,
    typer.Option(
        "--plain",
        help="Solve one MILP for each point: a slow cross-check.",
        rich_help_panel=_MODELS,
    ),
]
SolverName = Annotated[
    str | None,
    typer.Option(
        metavar="NAME",
        help="A MILP solver that Pyomo knows, such as cbc. Implies --plain.",
        rich_help_panel=_MODELS,
    ),
]
ModelFile = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE.lp|.mps",
        help="Write the model; solve it too only if -o is given.",
        rich_help_panel=_MODELS,
    ),
]


@reads_instance
def exact(
    source: Source,
    output: FrontOutput = None,
    points: Points = None,
    resolution: Resolution = DEFAULT_RESOLUTION,
    time_limit: TimeLimit = None,
    workers: Workers = None,
    start: Start = None,
    memory: Memory = None,
    formulation: Formulation = "routes",
    plain: Plain = False,
    solver: SolverName = None,
    write_model: ModelFile = None,
) -> None:
    """Prove the front: every best trade-off between cost and damage."""
    from lrpcc.cli.summary import show_front

    instance = cache(source.load)

    def write(control: "Control") -> None:
        from lrpcc.api import models

        assert write_model
        limited = control.part(time_limit)
        models.write_model(instance(), write_model, formulation=formulation, control=limited)

    def work(control: "Control") -> "Front":
        from lrpcc.api.exact import exact as prove

        return prove(
            instance(),
            formulation=formulation,
            points=points,
            resolution=resolution,
            time_limit=time_limit,
            workers=workers,
            start=start,
            plain=plain,
            solver=solver,
            memory_gib=memory,
            control=control,
        )

    if write_model:
        run_job(write)
        say(f"Wrote the model to {write_model}")
    if output or not write_model:
        run_front_job(work, output, partial(show_front, load_instance=instance))

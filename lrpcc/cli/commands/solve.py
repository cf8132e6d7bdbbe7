"""`lrpcc solve`"""

from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lrpcc.cli.job import run_front_job
from lrpcc.cli.options import FrontOutput, Seed, Source, TimeLimit, Workers, reads_instance

if TYPE_CHECKING:
    from lrpcc.problem.control import Control
    from lrpcc.problem.plan import Front

_PAPER = "The paper's algorithms"

Algorithm = Annotated[
    str,
    typer.Option(
        metavar="NAME", help="hybrid, or the paper's nsga2, nsga3, spea2, ibea, grea, bige or nsls."
    ),
]
Objective = Annotated[
    str, typer.Option(metavar="both|cost", help="The whole front, or the cheapest plan alone.")
]
Iterations = Annotated[
    int | None,
    typer.Option(metavar="N", help="Stop after this many; with a seed, the run repeats exactly."),
]
Start = Annotated[Path | None, typer.Option(metavar="FRONT", help="Begin from these plans.")]
Population = Annotated[
    int | None,
    typer.Option(metavar="N", help="Plans in the population (100).", rich_help_panel=_PAPER),
]
Mutation = Annotated[
    float | None,
    typer.Option(
        metavar="P",
        help="Probability of mutation (the paper's best for the algorithm).",
        rich_help_panel=_PAPER,
    ),
]
Adaptive = Annotated[
    bool,
    typer.Option(
        "--adaptive",
        help="Choose operators by their recent success for the work spent.",
        rich_help_panel=_PAPER,
    ),
]


@reads_instance
def solve(
    source: Source,
    output: FrontOutput = None,
    algorithm: Algorithm = "hybrid",
    objective: Objective = "both",
    time_limit: TimeLimit = None,
    iterations: Iterations = None,
    seed: Seed = 0,
    workers: Workers = None,
    start: Start = None,
    population: Population = None,
    mutation: Mutation = None,
    adaptive: Adaptive = False,
) -> None:
    """Search for a good front, at any size, with no proof."""
    from lrpcc.cli.summary import show_front

    instance = cache(source.load)

    def work(control: "Control") -> "Front":
        from lrpcc.api.solve import solve as search

        return search(
            instance(),
            algorithm=algorithm,
            objective=objective,
            time_limit=time_limit,
            iterations=iterations,
            seed=seed,
            workers=workers,
            start=start,
            population=population,
            mutation=mutation,
            adaptive=adaptive,
            control=control,
        )

    run_front_job(work, output, partial(show_front, load_instance=instance))

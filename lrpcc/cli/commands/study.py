"""`lrpcc study`"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from lrpcc.cli.job import run_job
from lrpcc.cli.many_runs import RUN_FAILED, ResultFolder, Scheduler, takes_tables
from lrpcc.cli.options import NO_PLAN, Workers
from lrpcc.cli.terminal import note, say, table
from lrpcc.problem.errors import InputError

if TYPE_CHECKING:
    from lrpcc.problem.control import Control
    from lrpcc.studies.outcome import Study

_RANKS_SHOWN = 10

Name = Annotated[
    str,
    typer.Argument(
        metavar="NAME", help="mutation, mixing, cost-model, depot-capacity, windows, fleet or vary."
    ),
]
Instances = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="[INSTANCE]...", help="Files, folders or bundled names (default: the paper's)."
    ),
]
Setting = Annotated[
    str | None,
    typer.Option(metavar="FIELD", help="For vary: such as carbon_price or vehicles.h1.count."),
]
Values = Annotated[
    str | None,
    typer.Option(metavar="A,B,...", help="For vary: such as 0,0.5,1 or -10%,+10% or x2,unlimited."),
]
Quick = Annotated[bool, typer.Option("--quick", help="A small study, of about two minutes.")]
Algorithm = Annotated[
    str,
    typer.Option(
        metavar="NAME", help="auto (proves what is quick to prove), exact, or a search of `solve`."
    ),
]
Seeds = Annotated[int | None, typer.Option(metavar="N", help="Runs of each searched front (4).")]
Iterations = Annotated[int | None, typer.Option(metavar="N", help="Iterations of each search.")]


@takes_tables()
def study(
    tables: dict[str, Any],
    name: Name,
    output: ResultFolder,
    instances: Instances = None,
    setting: Setting = None,
    values: Values = None,
    quick: Quick = False,
    algorithm: Algorithm = "auto",
    seeds: Seeds = None,
    iterations: Iterations = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
) -> None:
    """Run one of the paper's experiments, or vary any setting. Run it again to go on."""

    def work(control: "Control") -> "Study":
        from lrpcc.api.loading import load
        from lrpcc.io.overwriting import mapped_files
        from lrpcc.studies.store import RESULT_FILES, protect_inputs
        from lrpcc.studies.study import study as run_study

        sources: list[str | None] = [*(instances or ())]
        if len(sources) > 1 and tables["clients"]:
            raise InputError("--clients stands for one INSTANCE, so it cannot go with several")
        if not sources and any(tables.values()):
            sources = [None]
        files = [one for one in tables.values() if isinstance(one, Path)]
        inputs = [*sources, *files, *mapped_files(tables["mapping"])]
        protect_inputs(inputs, output, RESULT_FILES)
        loaded = [load(source, **tables) for source in sources]
        return run_study(
            name,
            output,
            loaded,
            setting=setting,
            values=values,
            quick=quick,
            algorithm=algorithm,
            seeds=seeds,
            iterations=iterations,
            workers=workers,
            scheduler=scheduler,
            control=control,
        )

    result = run_job(work)
    _show(result)
    if result.failed:
        note("The same command tries the failed runs again.")
        raise typer.Exit(RUN_FAILED)
    if not any(run["plans"] for run in result.tables["runs"]):
        raise typer.Exit(NO_PLAN)


def _show(result: "Study") -> None:
    from lrpcc.studies.columns import BRIEF, RANKING, shown
    from lrpcc.studies.store import PAGE

    say(result.question, style="bold")
    for answer in result.answers():
        say(answer)
    ranks = result.tables.get("ranking", [])[:_RANKS_SHOWN]
    columns, rows = (
        shown(ranks, RANKING) if ranks else shown(result.tables.get("summary", []), BRIEF)
    )
    if rows:
        say()
        table([column.header for column in columns], rows)
    for problem in result.problems():
        note(f"warning: {problem}", style="yellow")
    say(f"\nSaved to {result.folder}. {PAGE} shows it all, and how the hypervolume is measured.")

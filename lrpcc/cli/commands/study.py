"""`lrpcc study`"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lrpcc.cli.job import run_job
from lrpcc.cli.options import NO_PLAN, Cargo, Columns, Day, MappingFile, Workers, column_pairs
from lrpcc.cli.terminal import note, say, table
from lrpcc.problem.errors import InputError

if TYPE_CHECKING:
    from lrpcc.problem.control import Control
    from lrpcc.studies.outcome import Study

RUN_FAILED = 1

_RANKS_SHOWN = 10

Name = Annotated[
    str,
    typer.Argument(
        metavar="NAME", help="mutation, mixing, cost-model, depot-capacity, windows, fleet or vary."
    ),
]
Folder = Annotated[
    Path, typer.Option("-o", "--output", metavar="DIR", help="The folder for all results.")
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
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
]


def study(
    name: Name,
    output: Folder,
    instances: Instances = None,
    setting: Setting = None,
    values: Values = None,
    quick: Quick = False,
    algorithm: Algorithm = "auto",
    seeds: Seeds = None,
    iterations: Iterations = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    column: Columns = None,
    mapping: MappingFile = None,
    day: Day = None,
    cargo: Cargo = None,
) -> None:
    """Run one of the paper's experiments, or vary any setting. Run it again to go on."""

    def work(control: "Control") -> "Study":
        from lrpcc.api.loading import load
        from lrpcc.studies.study import study as run_study

        if not instances and (column or mapping or day or cargo):
            raise InputError("--column, --mapping, --day and --cargo need an INSTANCE")
        columns = column_pairs(column)
        loaded = [
            load(source, columns=columns, mapping=mapping, day=day, cargo=cargo)
            for source in instances or ()
        ]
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

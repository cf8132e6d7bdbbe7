"""`lrpcc locate`"""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from lrpcc.cli.job import run_job
from lrpcc.cli.many_runs import RUN_FAILED, ResultFolder, Scheduler, takes_tables
from lrpcc.cli.options import NO_PLAN, Seed, TimeLimit, Workers
from lrpcc.cli.terminal import say, table
from lrpcc.problem.errors import InputError

if TYPE_CHECKING:
    from lrpcc.problem.control import Control
    from lrpcc.seasons.outcome import Location

_MOST_ROWS = {"front_sets.csv": 8, "worth.csv": 10, "unserved.csv": 3, "single_days.csv": 4}

DayFiles = Annotated[
    list[str] | None,
    typer.Argument(metavar="DAY...", help="Instances, or a table of orders with a date column."),
]
NamedWeights = Annotated[
    list[str] | None,
    typer.Option(metavar="DAY=N", help="That day stands for N days. May be repeated."),
]
ListedWeights = Annotated[
    str | None, typer.Option(metavar="N,N,...", help="The same for all days, in their order.")
]
Algorithm = Annotated[
    str, typer.Option(metavar="NAME", help="auto (proves small days), exact or hybrid.")
]
Iterations = Annotated[
    int | None, typer.Option(metavar="N", help="Of a day's full search (400 for each client).")
]


@takes_tables(leaving_out=("day",))
def locate(
    tables: dict[str, Any],
    output: ResultFolder,
    days: DayFiles = None,
    weight: NamedWeights = None,
    weights: ListedWeights = None,
    algorithm: Algorithm = "auto",
    time_limit: TimeLimit = None,
    iterations: Iterations = None,
    seed: Seed = 0,
    workers: Workers = None,
    scheduler: Scheduler = None,
) -> None:
    """Choose one set of depots for many days. Run it again to go on."""

    def work(control: "Control") -> "Location":
        from lrpcc.seasons.locate import locate as choose

        return choose(
            days,
            output,
            weights=_weights(weight, weights),
            algorithm=algorithm,
            time_limit=time_limit,
            iterations=iterations,
            seed=seed,
            workers=workers,
            scheduler=scheduler,
            control=control,
            **tables,
        )

    result = run_job(work)
    _show(result)
    if result.failed or not result.choices:
        raise typer.Exit(RUN_FAILED if result.failed else NO_PLAN)


def _weights(named: list[str] | None, listed: str | None) -> dict[str, float] | list[float] | None:
    if named and listed is not None:
        raise InputError("give --weight for some days or --weights for all, not both")
    if listed is not None:
        return [_number(text, "--weights takes numbers, with commas") for text in listed.split(",")]
    weights = {}
    for pair in named or ():
        day, _, number = pair.rpartition("=")
        if not day or day.strip() in weights:
            raise InputError(f"--weight takes DAY=N, once for a day; found '{pair}'")
        weights[day.strip()] = _number(number, f"--weight {day}= takes a number")
    return weights or None


def _number(text: str, rule: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise InputError(f"{rule}; found '{text}'") from None


def _show(result: "Location") -> None:
    from lrpcc.seasons.answers import answer_tables, headline, standing
    from lrpcc.studies.store import PAGE

    say(headline(result), style="bold")
    for title, headers, rows, file in answer_tables(result):
        say(f"\n{title}", style="bold")
        table(headers, rows[: _MOST_ROWS[file]])
        if len(rows) > _MOST_ROWS[file]:
            say(f"and {len(rows) - _MOST_ROWS[file]} more in {file}")
    verdict, *details = standing(result)
    say(f"\n{verdict}", style="bold")
    for sentence in details:
        say(sentence)
    plans = " `lrpcc day-plan` gives a day's plan." * bool(result.choices)
    say(f"Saved to {result.folder}: choices.csv, and {PAGE} with a map.{plans}")

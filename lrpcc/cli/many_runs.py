"""What the commands share that take several instances and make many runs."""

import functools
import inspect
from collections.abc import Callable, Collection
from pathlib import Path
from typing import Annotated, Any

import typer

from lrpcc.cli.options import FROM_TABLES, Source

RUN_FAILED = 1

Command = Callable[..., None]

ResultFolder = Annotated[
    Path, typer.Option("-o", "--output", metavar="DIR", help="The folder for all results.")
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
]


def takes_tables(leaving_out: Collection[str] = ()) -> Callable[[Command], Command]:
    """Turn a command's first parameter into the table options. It gets them as `load` does."""
    _, *options = inspect.signature(Source).parameters.values()
    options = [option for option in options if option.name not in leaving_out]

    def decorate(command: Command) -> Command:
        _, *own = inspect.signature(command).parameters.values()
        parameters = [one.replace(kind=inspect.Parameter.KEYWORD_ONLY) for one in own + options]

        @functools.wraps(command)
        def with_tables(**arguments: Any) -> None:
            given = {option.name: arguments.pop(option.name) for option in options}
            tables = Source(FROM_TABLES, **given).arguments()
            for name in ("source", *leaving_out):
                del tables[name]
            command(tables, **arguments)

        vars(with_tables).update(__signature__=inspect.Signature(parameters))
        with_tables.__annotations__ = {one.name: one.annotation for one in parameters}
        return with_tables

    return decorate

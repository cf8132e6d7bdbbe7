"""Arguments and exit statuses that several commands share."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from lrpcc.cli.terminal import results_clear_of
from lrpcc.problem.errors import InputError

if TYPE_CHECKING:
    from lrpcc.problem.instance import Instance

FAILED_VALIDATION, BAD_INPUT, NO_PLAN = 1, 2, 3

FROM_TABLES = "\0tables"  # stands in for INSTANCE when --clients does; no path holds a NUL

_OUTPUTS = ("output", "write_model")  # the parameters that name what a command writes

FrontOutput = Annotated[
    Path | None, typer.Option("-o", "--output", metavar="FRONT", help="Write the front here.")
]
TimeLimit = Annotated[float | None, typer.Option(metavar="S", help="Stop after this many seconds.")]
Workers = Annotated[int | None, typer.Option(metavar="N", help="Cores to use (default: all).")]
Memory = Annotated[
    float | None, typer.Option(metavar="GIB", help="Memory for the list of routes (default: 2).")
]
Seed = Annotated[int, typer.Option(metavar="N", help="Seed of the random choices.")]


def _table_option(name: str, metavar: str, text: str) -> Any:
    return typer.Option(name, metavar=metavar, help=text, rich_help_panel="Tables")


@dataclass(frozen=True)
class Source:
    """Where a command's instance comes from: INSTANCE, or the options that stand in for it."""

    instance: Annotated[
        str,
        typer.Argument(
            metavar="INSTANCE",
            help="A file, a folder of CSV files, or a bundled name such as C20-4-1.",
        ),
    ]
    clients: Annotated[
        Path | None, _table_option("--clients", "FILE", "Clients, in place of INSTANCE.")
    ] = None
    depots: Annotated[Path | None, _table_option("--depots", "FILE", "Depots, with --clients.")] = (
        None
    )
    vehicles: Annotated[
        Path | None, _table_option("--vehicles", "FILE", "Vehicle types, with --clients.")
    ] = None
    column: Annotated[
        list[str] | None,
        _table_option("--column", "FIELD=HEADER", "Which column holds a field. May be repeated."),
    ] = None

    def arguments(self) -> dict[str, Any]:
        """The arguments of `lrpcc.load`."""
        columns = {}
        for pair in self.column or ():
            field, equals, header = pair.partition("=")
            if not equals:
                raise InputError(f"--column takes FIELD=HEADER; found '{pair}'")
            columns[field.strip()] = header
        return {
            "source": None if self.instance == FROM_TABLES else self.instance,
            "clients": self.clients,
            "depots": self.depots,
            "vehicles": self.vehicles,
            "columns": columns,
        }

    def protect_from(self, outputs: list[Path]) -> None:
        from lrpcc.io.overwriting import refuse_to_replace

        for output in outputs:
            refuse_to_replace(output, self.instance, self.clients, self.depots, self.vehicles)

    def load(self) -> "Instance":
        from lrpcc.api.loading import load

        return load(**self.arguments())


def reads_instance(command: Callable[..., None]) -> Callable[..., None]:
    """Turn a command's first parameter, a `Source`, into INSTANCE and the table options.

    The command then also refuses to write over its instance.
    """
    instance, *table_options = inspect.signature(Source).parameters.values()
    _, *own = inspect.signature(command).parameters.values()
    parameters = [
        parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY)
        for parameter in (instance, *own, *table_options)
    ]

    @functools.wraps(command)
    def with_source(**arguments: Any) -> None:
        given = {option.name: arguments.pop(option.name) for option in (instance, *table_options)}
        source = Source(**given)
        outputs = [arguments[name] for name in _OUTPUTS if arguments.get(name)]
        source.protect_from(outputs)
        with results_clear_of(outputs):
            command(source, **arguments)

    vars(with_source).update(__signature__=inspect.Signature(parameters), reads_instance=True)
    with_source.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return with_source

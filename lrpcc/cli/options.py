"""Arguments and exit statuses that several commands share."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import asdict, dataclass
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
InstanceOutput = Annotated[
    Path, typer.Option("-o", "--output", metavar="FILE", help=".json, .xlsx, or a folder for CSV.")
]
DrawnMap = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE", help="Draw routes along this map (default: the one given to `lrpcc roads`)."
    ),
]
TimeLimit = Annotated[float | None, typer.Option(metavar="S", help="Stop after this many seconds.")]
Workers = Annotated[int | None, typer.Option(metavar="N", help="Cores to use (default: all).")]
Memory = Annotated[
    float | None,
    typer.Option(metavar="GIB", help="Memory for listing or pricing routes (default: 2)."),
]
Seed = Annotated[int, typer.Option(metavar="N", help="Seed of the random choices.")]


def _table_option(name: str, metavar: str, text: str) -> Any:
    return typer.Option(name, metavar=metavar, help=text, rich_help_panel="Tables")


def _file_option(name: str, text: str) -> Any:
    return _table_option(f"--{name}", "FILE", text)


Columns = Annotated[
    list[str] | None,
    _table_option("--column", "FIELD=HEADER", "Which column holds a field. May be repeated."),
]
MappingFile = Annotated[Path | None, _file_option("mapping", "A mapping from `lrpcc import`.")]
Day = Annotated[str | None, _table_option("--day", "DATE", "One day of a table that has several.")]
Cargo = Annotated[
    str | None, _table_option("--cargo", "KIND", "Make every order chilled, frozen or general.")
]


def column_pairs(pairs: list[str] | None) -> dict[str, str]:
    columns = {}
    for pair in pairs or ():
        field, equals, header = pair.partition("=")
        if not equals:
            raise InputError(f"--column takes FIELD=HEADER; found '{pair}'")
        columns[field.strip()] = header
    return columns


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
    clients: Annotated[Path | None, _file_option("clients", "Clients, in place of INSTANCE.")] = (
        None
    )
    depots: Annotated[Path | None, _file_option("depots", "Depots.")] = None
    vehicles: Annotated[Path | None, _file_option("vehicles", "Vehicles, or their types.")] = None
    places: Annotated[Path | None, _file_option("places", "Places that orders point to.")] = None
    distances: Annotated[Path | None, _file_option("distances", "A matrix, or a list.")] = None
    times: Annotated[Path | None, _file_option("times", "Driving times, likewise.")] = None
    speeds: Annotated[Path | None, _file_option("speeds", "Speeds, likewise.")] = None
    settings: Annotated[Path | None, _file_option("settings", "Prices and rules.")] = None
    column: Columns = None
    mapping: MappingFile = None
    day: Day = None
    cargo: Cargo = None

    def arguments(self) -> dict[str, Any]:
        """The arguments of `lrpcc.load`."""
        given = asdict(self)
        source, columns = given.pop("instance"), column_pairs(given.pop("column"))
        return {"source": None if source == FROM_TABLES else source, "columns": columns, **given}

    def protect_from(self, outputs: list[Path]) -> None:
        from lrpcc.io.overwriting import mapped_files, refuse_to_replace

        files = [value for value in vars(self).values() if isinstance(value, Path)]
        for output in outputs:
            refuse_to_replace(output, self.instance, *files, *mapped_files(self.mapping))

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

"""The list of commands, and how errors become exit statuses."""

import logging
from collections.abc import Callable
from typing import Annotated

import typer

from lrpcc.cli.commands.bound import bound
from lrpcc.cli.commands.check import check
from lrpcc.cli.commands.compare import compare
from lrpcc.cli.commands.convert import convert
from lrpcc.cli.commands.day_plan import day_plan
from lrpcc.cli.commands.exact import exact
from lrpcc.cli.commands.export import export
from lrpcc.cli.commands.generate import generate
from lrpcc.cli.commands.import_tables import import_tables
from lrpcc.cli.commands.locate import locate
from lrpcc.cli.commands.report import report
from lrpcc.cli.commands.roads import roads
from lrpcc.cli.commands.solve import solve
from lrpcc.cli.commands.study import study
from lrpcc.cli.commands.template import template
from lrpcc.cli.commands.validate import validate
from lrpcc.cli.help import PlainCommand, PlainGroup
from lrpcc.cli.options import BAD_INPUT, FROM_TABLES, NO_PLAN
from lrpcc.cli.terminal import NoteHandler, note, say
from lrpcc.problem.errors import LrpccError, NoPlanError
from lrpcc.problem.version import VERSION

COMMANDS: dict[str, Callable[..., None]] = {
    "template": template,
    "import": import_tables,
    "check": check,
    "roads": roads,
    "solve": solve,
    "exact": exact,
    "validate": validate,
    "bound": bound,
    "report": report,
    "export": export,
    "compare": compare,
    "convert": convert,
    "generate": generate,
    "study": study,
    "locate": locate,
    "day-plan": day_plan,
}

app = typer.Typer(
    cls=PlainGroup,
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for name, command in COMMANDS.items():
    app.command(name, cls=PlainCommand)(command)


def _show_version(asked: bool) -> None:
    if asked:
        say(f"lrpcc {VERSION}")
        raise typer.Exit


@app.callback()
def _lrpcc(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Cold-chain location-routing: the trade-off between cost and spoiled goods."""


def run_command(arguments: list[str]) -> int:
    """Run one command line, and give its exit status."""
    log, handler = logging.getLogger("lrpcc"), NoteHandler()
    log.setLevel(logging.INFO)
    log.addHandler(handler)
    try:
        app(_with_stand_in(arguments), prog_name="lrpcc")
    except SystemExit as end:
        return int(end.code or 0)
    except (LrpccError, MemoryError, OSError) as error:
        for line in _message(error).splitlines():
            note(f"error: {line}", style="red")
        return NO_PLAN if isinstance(error, NoPlanError) else BAD_INPUT
    finally:
        log.removeHandler(handler)
    return 0


def _message(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "out of memory; close other programs, or try a smaller instance"
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    return str(error)


def _with_stand_in(arguments: list[str]) -> list[str]:
    """Fill INSTANCE's position when tables stand in for it, so that FRONT keeps its own."""
    command = COMMANDS.get(arguments[0]) if arguments else None
    has_tables = any(word.partition("=")[0] == "--clients" for word in arguments)
    if has_tables and hasattr(command, "reads_instance"):
        return [arguments[0], FROM_TABLES, *arguments[1:]]
    return arguments

"""`lrpcc template`"""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from lrpcc.cli.terminal import say


def template(
    output: Annotated[
        Path,
        typer.Option("-o", "--output", metavar="FILE", help=".xlsx, .json, or a folder for CSV."),
    ] = Path("deliveries.xlsx"),
) -> None:
    """Write a small filled-in workbook, to overwrite with your own clients and depots."""
    from lrpcc.api.convert import template as write

    say(str(write(output)))
    say(f"Put in your own rows, then run: lrpcc check {shlex.quote(str(output))}")

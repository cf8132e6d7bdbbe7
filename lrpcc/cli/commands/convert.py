"""`lrpcc convert`"""

from pathlib import Path
from typing import Annotated

import typer

from lrpcc.cli.options import Source, reads_instance
from lrpcc.cli.terminal import say


@reads_instance
def convert(
    source: Source,
    output: Annotated[
        Path,
        typer.Option("-o", "--output", metavar="FILE", help=".json, .xlsx, or a folder for CSV."),
    ],
) -> None:
    """Write any instance as JSON, as a workbook to edit, or as a folder of CSV files."""
    from lrpcc.api.convert import convert as write

    saved = write(source.load(), output)
    say(str(saved))

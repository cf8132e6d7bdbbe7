"""`lrpcc convert`"""

from pathlib import Path
from typing import Annotated

import typer

from lrpcc.cli.options import Source, reads_instance
from lrpcc.cli.terminal import note, say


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
    from lrpcc.api.convert import refuse_overwriting

    for read in (source.arguments()["source"], source.clients, source.depots, source.vehicles):
        if read:
            refuse_overwriting(read, output)
    saved = write(source.load(), output)
    (note if str(output) == "/dev/stdout" else say)(str(saved))

"""`lrpcc report`"""

from pathlib import Path
from typing import Annotated

import typer

from lrpcc.cli.options import NO_PLAN, Source, reads_instance
from lrpcc.cli.terminal import note, say


@reads_instance
def report(
    source: Source,
    fronts: Annotated[
        list[Path],
        typer.Argument(
            metavar="FRONT...", help="Fronts, or edited exports, to lay over each other."
        ),
    ],
    output: Annotated[
        Path, typer.Option("-o", "--output", metavar="FILE.html", help="Write the page here.")
    ],
) -> None:
    """Write one offline page: the trade-off, and each plan's map, timeline and costs."""
    from lrpcc.analysis.picking import NoPlanError
    from lrpcc.report.writing import report

    try:
        report(source.load(), fronts, output)
    except NoPlanError as error:
        note(f"error: {error}", style="red")
        raise typer.Exit(NO_PLAN) from None
    say(f"Wrote {output}. Open it in a browser.")

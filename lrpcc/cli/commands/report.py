"""`lrpcc report`"""

from pathlib import Path
from typing import Annotated

import typer

from lrpcc.cli.job import run_job
from lrpcc.cli.options import DrawnMap, Source, reads_instance
from lrpcc.cli.terminal import say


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
    map: DrawnMap = None,
) -> None:
    """Write one offline page: the trade-off, and each plan's map, timeline and costs."""
    from lrpcc.reports.writing import report as write

    instance = source.load()
    run_job(lambda control: write(instance, fronts, output, map=map, control=control))
    say(f"Wrote {output}. Open it in a browser.")

"""`lrpcc check`"""

import typer

from lrpcc.cli.options import NO_PLAN, Source, reads_instance
from lrpcc.cli.terminal import say


@reads_instance
def check(source: Source) -> None:
    """Show what was read, what looks wrong, and why no plan can exist if none can."""
    from lrpcc.api.check import check as inspect

    inspection = inspect(**source.arguments())
    for number, (heading, lines) in enumerate(inspection.sections().items()):
        say("\n" * bool(number) + heading, style="bold")
        for line in lines:
            say("  " + line.replace("\n", "\\n"))
    if not inspection.ok:
        raise typer.Exit(NO_PLAN)

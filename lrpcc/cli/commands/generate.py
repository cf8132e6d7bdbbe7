"""`lrpcc generate`"""

from pathlib import Path
from typing import Annotated

import typer

from lrpcc.cli.options import NO_PLAN, Seed
from lrpcc.cli.terminal import note, say


def generate(
    clients: Annotated[int, typer.Option(metavar="N", help="The number of clients.")],
    depots: Annotated[
        int, typer.Option(metavar="M", help="The number of depots; one holds about 14 clients.")
    ],
    output: Annotated[
        Path, typer.Option("-o", "--output", metavar="FILE", help="A .json or .xlsx file.")
    ],
    seed: Seed = 0,
    name: Annotated[str | None, typer.Option(metavar="TEXT", help="The instance's name.")] = None,
) -> None:
    """Make a random instance by the paper's recipe, at any size."""
    from lrpcc.api.generate import generate_with_doubts
    from lrpcc.api.loading import save
    from lrpcc.io.files import check_writable

    check_writable(output)
    instance, doubts = generate_with_doubts(clients, depots, seed, name)
    save(instance, output)
    say(f"Saved to {output}." + ("" if doubts else " It has a feasible plan."))
    for doubt in doubts:
        note(f"warning: {doubt}", style="yellow")
    if doubts:
        raise typer.Exit(NO_PLAN)

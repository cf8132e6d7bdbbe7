"""`lrpcc export`"""

from pathlib import Path
from typing import Annotated, Any

import typer

from lrpcc.cli.job import run_job
from lrpcc.cli.options import DrawnMap, Source, reads_instance
from lrpcc.cli.terminal import note, say


@reads_instance
def export(
    source: Source,
    front: Annotated[
        Path, typer.Argument(metavar="FRONT", help="A front, or an export that you have edited.")
    ],
    output: Annotated[
        Path, typer.Option("-o", "--output", metavar="FILE", help="A .xlsx, .csv or .geojson file.")
    ],
    pick: Annotated[
        str | None,
        typer.Option(
            metavar="PLAN",
            help="cheapest, freshest, knee (the default), or a plan's number from 1.",
        ),
    ] = None,
    max_damage: Annotated[
        float | None,
        typer.Option(
            metavar="KG", help="Only plans with at most this damage; alone, the cheapest."
        ),
    ] = None,
    damage_price: Annotated[
        float | None,
        typer.Option(metavar="P", help="The best plan if a kg of spoiled goods costs this much."),
    ] = None,
    map: DrawnMap = None,
) -> None:
    """Write one plan stop by stop: drivers' sheets, CSV or GeoJSON."""
    from lrpcc.analysis.phrases import counted
    from lrpcc.api.export import export as write

    choice: dict[str, Any] = {"pick": pick, "max_damage": max_damage, "damage_price": damage_price}
    instance = source.load()
    plan = run_job(
        lambda control: write(instance, front, output, **choice, map=map, control=control)
    )
    routes = counted(len(plan.routes), "route")
    if len(plan.shifts) < len(plan.routes):
        routes += f" on {counted(len(plan.shifts), 'truck')}"
    if plan.skipped:
        routes += f", {counted(len(plan.skipped), 'order')} skipped"
    say(f"Wrote {output}: {routes}, cost {plan.cost:.2f}, damage {plan.damage:.3f} kg.")
    if output.suffix.lower() != ".geojson":
        where = " of the sheet 'Stops'" * (output.suffix.lower() == ".xlsx")
        note(
            f"To change the plan, edit the columns up to client{where}, then run `lrpcc validate`."
        )

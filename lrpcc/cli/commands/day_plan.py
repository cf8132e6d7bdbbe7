"""`lrpcc day-plan`"""

from pathlib import Path
from typing import Annotated

import typer

from lrpcc.cli.terminal import results_clear_of, say


def day_plan(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder of `lrpcc locate`.")],
    day: Annotated[str, typer.Argument(metavar="DAY", help="Its date, or its file's bare name.")],
    output: Annotated[
        Path, typer.Option("-o", "--output", metavar="FRONT", help="Write the plan here.")
    ],
    pick: Annotated[
        str | None,
        typer.Option(
            metavar="CHOICE",
            help="cheapest (the default), freshest, knee, or a row of choices.csv from 1.",
        ),
    ] = None,
    max_damage: Annotated[
        float | None,
        typer.Option(metavar="KG", help="Only choices with at most this damage over all days."),
    ] = None,
    damage_price: Annotated[
        float | None,
        typer.Option(metavar="P", help="The best choice if a kg of spoiled goods costs this much."),
    ] = None,
) -> None:
    """Write one day's plan of a choice from `locate`, for `validate` and `export`."""
    from lrpcc.api.loading import save
    from lrpcc.seasons.day_plan import day_plan as plan_of
    from lrpcc.seasons.folder import SeasonFolder

    front = plan_of(folder, day, pick, max_damage=max_damage, damage_price=damage_price)
    SeasonFolder(folder).protect_from(output)
    save(front, output)
    with results_clear_of([output]):
        say(f"Wrote {output}: cost {front[0].cost:.2f}, damage {front[0].damage:.3f} kg.")
        say(front.notes[0])

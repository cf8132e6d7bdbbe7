"""`lrpcc compare`"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lrpcc.cli.terminal import note, say, table

if TYPE_CHECKING:
    from lrpcc.api.compare import Comparison

_HEADERS = ("front", "status", "plans", "HV", "HV share", "GD", "IGD", "IGD+", "RNI")


def compare(
    fronts: Annotated[
        list[Path], typer.Argument(metavar="FRONT...", help="Fronts of one instance.")
    ],
    output: Annotated[
        Path | None,
        typer.Option("-o", "--output", metavar="FILE", help="Also write a .json or .csv file."),
    ] = None,
    layout: Annotated[
        str, typer.Option("--format", metavar="table|json|csv", help="What to print.")
    ] = "table",
) -> None:
    """Measure fronts against their merged front: HV, GD, IGD, IGD+ and RNI."""
    from lrpcc.api.arguments import require_choice
    from lrpcc.api.compare import compare as measure
    from lrpcc.io.overwriting import refuse_to_replace

    require_choice("--format", layout, ("table", "json", "csv"))
    if output:
        refuse_to_replace(output, *fronts)
    comparison = measure(fronts)
    if output:
        comparison.save(output)
    if layout == "table":
        _show(comparison)
    else:
        text = comparison.to_json() if layout == "json" else comparison.to_csv()
        say(text.replace("\r\n", "\n").rstrip("\n"))
    if output:
        note(f"Saved to {output}")


def _show(comparison: "Comparison") -> None:
    from lrpcc.analysis.indicators import SCALING

    rows = [
        [label, front.standing, str(len(front))]
        + ["" if value is None else f"{value:.4f}" for value in comparison.indicators[label]]
        for label, front in comparison.fronts.items()
    ]
    table(_HEADERS, rows)
    cost, damage = comparison.reference_point
    say(f"\n{SCALING}")
    say(f"That is a cost of {cost:.2f} and a damage of {damage:.3f} kg.")
    say(f"Plans in the merged front: {comparison.merged_plans}. RNI is a front's share of them.")
    say("Higher is better for HV and RNI, lower for GD, IGD and IGD+.")

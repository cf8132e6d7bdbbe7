"""`lrpcc roads`"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lrpcc.cli.job import run_job
from lrpcc.cli.options import InstanceOutput, Source, reads_instance
from lrpcc.cli.terminal import say
from lrpcc.problem.constants import MAX_SNAP_M, SERVER_TIMEOUT_S

if TYPE_CHECKING:
    from lrpcc.problem.control import Control
    from lrpcc.problem.instance import Instance

Map = Annotated[
    Path | None, typer.Option(metavar="FILE", help="An OpenStreetMap extract: .osm.pbf or .osm.")
]
Server = Annotated[
    str | None, typer.Option(metavar="URL", help="Your own OSRM server, in place of a map.")
]
Weight = Annotated[
    float | None,
    typer.Option(metavar="T", help="The truck's laden weight (default: the heaviest vehicle's)."),
]
Height = Annotated[
    float | None,
    typer.Option(metavar="M", help="The truck's height (default: usual for the heaviest vehicle)."),
]
TimeFactor = Annotated[
    float, typer.Option(metavar="F", help="Multiplies driving times; 1.3 allows 30% for traffic.")
]
MaxSnap = Annotated[
    float, typer.Option(metavar="M", help="Refuse a stop that is farther than this from a road.")
]
Timeout = Annotated[float, typer.Option(metavar="S", help="Seconds to wait for a server's answer.")]


@reads_instance
def roads(
    source: Source,
    output: InstanceOutput,
    map: Map = None,
    server: Server = None,
    weight_t: Weight = None,
    height_m: Height = None,
    time_factor: TimeFactor = 1.0,
    max_snap_m: MaxSnap = MAX_SNAP_M,
    timeout: Timeout = SERVER_TIMEOUT_S,
) -> None:
    """Write the instance with a truck's distances and driving times on real roads."""

    def work(control: "Control") -> "Instance":
        from lrpcc.api.roads import roads as find_roads

        return find_roads(
            source.load(),
            output,
            map=map,
            server=server,
            weight_t=weight_t,
            height_m=height_m,
            time_factor=time_factor,
            max_snap_m=max_snap_m,
            timeout=timeout,
            control=control,
        )

    routed = run_job(work)

    from lrpcc.analysis.overview import road_summary
    from lrpcc.api.convert import SavedInstance

    say(road_summary(routed))
    say(str(SavedInstance(routed, output)))

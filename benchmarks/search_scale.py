"""Whole `solve` commands on a day of 5,000 shops: `python -m benchmarks.search_scale`."""

import itertools
import json
import tempfile
from contextlib import chdir
from pathlib import Path

import lrpcc
from benchmarks.timing import measure, print_header, print_row

TOWN = Path(__file__).resolve().parent.parent / "tests" / "data" / "town" / "T200-8-1.json"
SIDE, APART_KM = 5, 40
OPTIONS = (
    "--iterations 1",
    "--time-limit 10",
    "--time-limit 30",
    "--time-limit 30 --objective cost",
)


def tiled_town() -> dict:
    """The town, with its depots and its fleet, at each point of a square grid."""
    day, tiles = json.loads(TOWN.read_text()), list(itertools.product(range(SIDE), repeat=2))
    for kind in ("depots", "clients"):
        day[kind] = [
            place
            | {"id": f"{place['id']}-{east}{north}"}
            | {"x": place["x"] + APART_KM * east, "y": place["y"] + APART_KM * north}
            for east, north in tiles
            for place in day[kind]
        ]
    for vehicle in day["vehicles"]:
        vehicle["count"] *= len(tiles)
    return day


def main() -> None:
    print_header("`lrpcc solve` …", "whole command, s", "peak MiB", "plans", "least cost")
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        Path("day.json").write_text(json.dumps(tiled_town()))
        measure("solve", str(TOWN), "--iterations", "1000")  # compiles
        for options in OPTIONS:
            run = measure("solve", "day.json", *options.split(), "-o", "front.json")
            front = lrpcc.load_front("front.json")
            figures = f"{run.wall_s:.1f}", f"{run.peak_mib:.0f}", len(front), f"{front[0].cost:.0f}"
            print_row(f"`{options}`", *figures)


if __name__ == "__main__":
    main()

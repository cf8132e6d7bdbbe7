"""The streets of a map, as lines to draw under the routes."""

from array import array
from pathlib import Path
from typing import NamedTuple

import numpy as np
import osmium
from numpy.typing import NDArray

from lrpcc.io.maps.cache import cached
from lrpcc.io.maps.map_file import MapFile
from lrpcc.problem.control import Control
from lrpcc.problem.errors import StoppedError

_RANKS = {
    **dict.fromkeys(("motorway", "trunk", "primary"), 0),
    **dict.fromkeys(("secondary", "tertiary", "motorway_link", "trunk_link", "primary_link"), 1),
    **dict.fromkeys(("secondary_link", "tertiary_link", "unclassified", "residential"), 2),
    **dict.fromkeys(("living_street", "pedestrian", "service"), 3),
}
_UNITS_A_DEGREE = 1e7  # osmium's


class Streets(NamedTuple):
    """Rows of (lon, lat), street after street. Rank 0 is a main road, and 3 a lane."""

    points: NDArray[np.float64]
    lengths: NDArray[np.int32]
    ranks: NDArray[np.int32]


def streets_of(map_file: MapFile, control: Control) -> Streets:
    def keep(folder: Path) -> None:
        np.savez(folder / "streets.npz", *_read(map_file, control))

    with np.load(cached((map_file.digest, _RANKS), keep, control) / "streets.npz") as stored:
        units, lengths, ranks = stored.values()
    return Streets(units.reshape(-1, 2) / _UNITS_A_DEGREE, lengths, ranks)


def _read(map_file: MapFile, control: Control) -> tuple[array, array, array]:
    control.report("Reading the map's streets (first time only)")
    units, lengths, ranks = array("i"), array("i"), array("i")
    source = osmium.io.File(str(map_file.path.resolve()), map_file.format)
    locations = osmium.NodeLocationsForWays(osmium.index.create_map("flex_mem"))
    locations.ignore_errors()
    is_street = osmium.filter.TagFilter(*(("highway", kind) for kind in _RANKS))
    try:
        # Two passes, as a file from Overpass may list its ways before their nodes.
        with osmium.io.Reader(source, osmium.osm.NODE) as nodes:
            osmium.apply(nodes, locations)
        ways = osmium.FileProcessor(source, osmium.osm.WAY)
        for way in ways.with_filter(is_street).with_filter(locations):
            if control.expired():
                raise StoppedError
            # At the edge of an extract, a street may name nodes that were cut away.
            spots = [spot for node in way.nodes if (spot := node.location).valid()]
            if len(spots) > 1:
                units.extend(unit for spot in spots for unit in (spot.x, spot.y))
                lengths.append(len(spots))
                ranks.append(_RANKS[way.tags["highway"]])
    except (RuntimeError, ValueError, osmium.InvalidLocationError) as error:
        raise map_file.broken(str(error)) from None
    return units, lengths, ranks

"""RFC 7946, 3.1.9: a line that crosses longitude 180° is cut there."""

import math
from collections.abc import Sequence

from lrpcc.io.maps.matrices import Point


def cut_at_180(line: Sequence[Point]) -> list[list[Point]]:
    """The parts of a line of (lon, lat), each step of which goes the shorter way round."""
    parts = [[line[0]]]
    for lon, lat in line[1:]:
        last_lon, last_lat = parts[-1][-1]
        if abs(lon - last_lon) <= 180:
            parts[-1].append((lon, lat))
            continue
        edge = math.copysign(180.0, last_lon)
        if abs(lon) == 180:  # on the meridian itself: no need to cross
            parts[-1].append((edge, lat))
            continue
        share = (edge - last_lon) / (lon + 2 * edge - last_lon)
        crossing = last_lat + share * (lat - last_lat)
        if last_lon != edge:
            parts[-1].append((edge, crossing))
        parts.append([(-edge, crossing), (lon, lat)])
    return [part for part in parts if len(part) > 1]

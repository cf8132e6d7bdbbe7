"""Places whose latitude and longitude look swapped."""

import numpy as np

from lrpcc.problem.instance import Instance
from lrpcc.problem.roads import EARTH_RADIUS_KM

_FAR_KM = 150
_TIMES_NEARER = 5


def swap_hints(instance: Instance) -> dict[int, str]:
    """A remark for each node that is far from the others, and near them once swapped."""
    if any(place.lat is None for place in instance.places):
        return {}
    spots = np.array([(place.lat, place.lon) for place in instance.places], float)
    centre = np.median(spots, axis=0)
    as_given, swapped = _km_from(centre, spots), _km_from(centre, spots[:, ::-1])
    odd = (as_given > _FAR_KM) & (as_given > _TIMES_NEARER * swapped) & (abs(spots[:, 1]) <= 90)
    return {
        int(node): f"latitude and longitude look swapped (lat {spots[node, 0]:g}, lon "
        f"{spots[node, 1]:g}, where most places are near lat {centre[0]:.1f}, lon {centre[1]:.1f})"
        for node in np.flatnonzero(odd)
    }


def _km_from(centre: np.ndarray, spots: np.ndarray) -> np.ndarray:
    """Distances on a flat map around the centre: rough, but enough to tell near from far."""
    north, east = np.radians(spots - centre).T
    return EARTH_RADIUS_KM * np.hypot(north, east * np.cos(np.radians(centre[0])))

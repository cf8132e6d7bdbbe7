"""What the classical problems share: cost is distance, and driving time equals it."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from lrpcc.problem.constants import MAX_PLACES
from lrpcc.problem.errors import InputError
from lrpcc.problem.faults import FaultError
from lrpcc.problem.instance import Instance

Fields = dict[str, Any]
Rounding = Callable[[np.ndarray], np.ndarray]

_NOISE = 1e-9  # keeps a length that is whole, but for the last bit, from rounding away


def unrounded(lengths: np.ndarray) -> np.ndarray:
    return lengths


def nearest_whole(lengths: np.ndarray) -> np.ndarray:
    return np.floor(lengths + 0.5)


def rounded_up(lengths: np.ndarray) -> np.ndarray:
    return np.ceil(lengths - _NOISE) + 0.0  # adding zero turns -0.0 into 0.0


def rounded_down(lengths: np.ndarray) -> np.ndarray:
    return np.floor(lengths + _NOISE)


def hundredfold_rounded_up(lengths: np.ndarray) -> np.ndarray:
    return rounded_up(100 * lengths)


def cut_to_one_decimal(lengths: np.ndarray) -> np.ndarray:
    return rounded_down(10 * lengths) / 10


def euclidean(places: Sequence[Fields], rounding: Rounding, path: Path) -> np.ndarray:
    """The arc lengths between places that have `x` and `y`."""
    if len(places) > MAX_PLACES:
        raise InputError(f"{path}: {len(places)} depots and clients; the limit is {MAX_PLACES}")
    x, y = np.array([(place["x"], place["y"]) for place in places], float).T
    return rounding(np.hypot(x[:, None] - x, y[:, None] - y))


def classical_instance(
    path: Path, depots: list[Fields], clients: list[Fields], vehicle: Fields, lengths: np.ndarray
) -> Instance:
    """The instance, named after its file. `lengths` lists depots, then clients."""
    fields = {
        "name": path.stem,
        "depots": depots,
        "clients": clients,
        "vehicles": [{"id": "vehicle", "cost_per_km": 1, **vehicle}],
        "travel": {"distance_km": lengths, "speed_kmh": 60},
        "parameters": {"fuel_price": 0, "carbon_price": 0},
    }
    try:
        return Instance.from_dict(fields)
    except FaultError as error:
        raise FaultError(error.faults, str(path)) from None

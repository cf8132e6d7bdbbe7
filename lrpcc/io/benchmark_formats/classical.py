"""What the classical problems share: cost is distance, and driving time equals it."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from lrpcc.io.tables.findings import Findings
from lrpcc.problem.constants import MAX_PLACES
from lrpcc.problem.errors import InputError
from lrpcc.problem.faults import FaultError
from lrpcc.problem.instance import Instance

Fields = dict[str, Any]

_NOISE = 1e-9  # keeps a length that is whole, but for the last bit, from rounding away


class Rounding(NamedTuple):
    """What a set's published values assume of a Euclidean length."""

    apply: Callable[[np.ndarray], np.ndarray]
    wording: str | None


def _up(lengths: np.ndarray) -> np.ndarray:
    return np.ceil(lengths - _NOISE) + 0.0  # adding zero turns -0.0 into 0.0


def _down(lengths: np.ndarray) -> np.ndarray:
    return np.floor(lengths + _NOISE)


UNROUNDED = Rounding(lambda d: d, None)
NEAREST_WHOLE = Rounding(lambda d: np.floor(d + 0.5), "rounded to the nearest whole number")
ROUNDED_UP = Rounding(_up, "rounded up to a whole number")
ROUNDED_DOWN = Rounding(_down, "rounded down to a whole number")
HUNDREDFOLD_ROUNDED_UP = Rounding(lambda d: _up(100 * d), "multiplied by 100 and rounded up")
CUT_TO_ONE_DECIMAL = Rounding(lambda d: _down(10 * d) / 10, "rounded down to one decimal")


def check_size(places: int, path: Path) -> None:
    if places > MAX_PLACES:
        raise InputError(f"{path}: {places} depots and clients; the limit is {MAX_PLACES}")


def euclidean(
    places: Sequence[Fields], rounding: Rounding, path: Path, findings: Findings
) -> np.ndarray:
    """The arc lengths between places that have `x` and `y`."""
    check_size(len(places), path)
    if rounding.wording:
        findings.notes.append(f"{path}: each distance is {rounding.wording}")
    x, y = np.array([(place["x"], place["y"]) for place in places], float).T
    return rounding.apply(np.hypot(x[:, None] - x, y[:, None] - y))


def classical_instance(
    path: Path,
    depots: list[Fields],
    clients: list[Fields],
    fleet: list[Fields],
    lengths: np.ndarray,
) -> Instance:
    """The instance, named after its file. `lengths` lists depots, then clients."""
    fields = {
        "name": path.stem,
        "depots": depots,
        "clients": clients,
        "vehicles": [{"id": "vehicle", "cost_per_km": 1, **vehicle} for vehicle in fleet],
        "travel": {"distance_km": lengths, "speed_kmh": 60},
        "parameters": {"fuel_price": 0, "carbon_price": 0},
    }
    try:
        return Instance.from_dict(fields)
    except FaultError as error:
        raise FaultError(error.faults, str(path)) from None

"""Random instances by the recipe of the paper's section 5.2, with the readings of docs/model.md."""

import math
from typing import NamedTuple

import numpy as np

from lrpcc.problem.constants import CARGO_KINDS
from lrpcc.problem.instance import Instance

# The ready times of the 100 customers of C101, from M. M. Solomon, Operations Research 35 (1987).
# Past 100 clients they repeat.
# fmt: off
_C101_READY_TIMES = (
    912, 825, 65, 727, 15, 621, 170, 255, 534, 357, 448, 652, 30, 567, 384, 475, 99, 179, 278, 10,
    914, 812, 732, 65, 169, 622, 261, 546, 358, 449, 200, 31, 87, 751, 283, 665, 383, 479, 567, 264,
    166, 68, 16, 359, 541, 448, 1054, 632, 1001, 815, 725, 912, 286, 186, 95, 385, 35, 471, 651,
    562, 531, 262, 171, 632, 76, 826, 12, 734, 916, 387, 293, 450, 478, 353, 997, 203, 574, 109,
    668, 769, 47, 369, 265, 458, 555, 173, 85, 645, 737, 20, 836, 368, 475, 285, 196, 95, 561, 30,
    743, 647,
)
# fmt: on

_SIDE_KM = 50
_LOAD_KG = (100, 1600)
_CAPACITY_KG = (10_000, 15_000)
_FEE = (500, 1000)
_SPEED_KMH = (30, 60)
_MEAN_SERVICE_MIN = 30  # the 1800 s of (43)
_CLOSES_MIN = 720

_LOAD_DRAWS = 200  # cheap, so many
_MAP_DRAWS = 5
_PACKING_MARGIN = 1.05


class Drawn(NamedTuple):
    """An instance, and a depot for each client such that serving each client alone is feasible.

    `homes` is `None` if no such plan was found.
    """

    instance: Instance
    homes: list[int] | None


class _Demand(NamedTuple):
    loads: np.ndarray  # a row of (delivery, pickup) for each client
    capacities: np.ndarray
    earliest: np.ndarray
    service: np.ndarray


def draw_instance(clients: int, depots: int, seed: int, name: str) -> Drawn:
    """Draw again where a draw has no plan: first the loads and capacities, then the map."""
    rng = np.random.default_rng(seed)
    for _ in range(_MAP_DRAWS):
        demand = _draw_demand(rng, clients, depots)
        speeds = np.triu(_whole(rng, _SPEED_KMH, (clients + depots,) * 2).astype(np.uint8))
        speeds += np.triu(speeds, 1).T
        spots, reach = _draw_spots(rng, demand, speeds[depots:, :depots])
        homes = _assign(demand, reach)
        if homes is not None or not _may_fit(demand):
            break
    return Drawn(_instance(rng, demand, spots, speeds).replace(name=name), homes)


def depots_needed(clients: int) -> int:
    """About how many depots hold the mean load of this many clients."""
    return math.ceil(_PACKING_MARGIN * clients * sum(_LOAD_KG) / sum(_CAPACITY_KG))


def _whole(rng: np.random.Generator, limits: tuple[int, int], shape: tuple[int, ...]) -> np.ndarray:
    return rng.integers(*limits, shape, endpoint=True)


def _may_fit(demand: _Demand) -> bool:
    return bool(demand.loads.sum(axis=0).max() <= demand.capacities.sum())


def _draw_demand(rng: np.random.Generator, clients: int, depots: int) -> _Demand:
    earliest = np.resize(_C101_READY_TIMES, clients) / 2
    for _ in range(_LOAD_DRAWS):
        loads = _whole(rng, _LOAD_KG, (clients, 2))
        handled = loads.sum(axis=1)
        service = np.round(_MEAN_SERVICE_MIN * handled / handled.mean(), 2)  # (43)
        demand = _Demand(loads, _whole(rng, _CAPACITY_KG, (depots,)), earliest, service)
        if _may_fit(demand):
            break
    return demand


def _draw_spots(
    rng: np.random.Generator, demand: _Demand, speeds: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Coordinates, and which depots can serve each client alone. A client whom none can, as some
    windows close within minutes of the start, is placed again."""
    clients, depots = speeds.shape
    spots = np.round(rng.uniform(0, _SIDE_KM, (depots + clients, 2)), 2)
    reach = np.zeros((clients, depots), bool)
    while len(stranded := np.flatnonzero(~reach.any(axis=1))):
        spots[depots + stranded] = np.round(rng.uniform(0, _SIDE_KM, (len(stranded), 2)), 2)
        km = np.linalg.norm(spots[depots + stranded, None] - spots[:depots], axis=2)
        minutes = 60 * km / speeds[stranded]
        earliest, service = demand.earliest[stranded, None], demand.service[stranded, None]
        back = np.maximum(minutes, earliest) + service + minutes
        reach[stranded] = (minutes <= earliest + service) & (back <= _CLOSES_MIN)
    return spots, reach


def _assign(demand: _Demand, reach: np.ndarray) -> list[int] | None:
    """Each client to the depot in reach that is left with most room: first those with few depots
    in reach, and then the heavy ones."""
    room = np.column_stack([demand.capacities, demand.capacities])
    homes = [0] * len(reach)
    for client in np.lexsort((-demand.loads.max(axis=1), reach.sum(axis=1))):
        left = np.where(reach[client], (room - demand.loads[client]).min(axis=1), -1)
        homes[client] = int(left.argmax())
        if left.max() < 0:
            return None
        room[homes[client]] -= demand.loads[client]
    return homes


def _instance(
    rng: np.random.Generator, demand: _Demand, spots: np.ndarray, speeds: np.ndarray
) -> Instance:
    places = [{"x": x, "y": y} for x, y in spots.tolist()]
    fees = _whole(rng, _FEE, demand.capacities.shape).tolist()
    depots = [
        {"id": f"D{index + 1}", **places[index], "capacity_kg": capacity}
        | {"fee": fees[index], "closes_min": _CLOSES_MIN}
        for index, capacity in enumerate(demand.capacities.tolist())
    ]
    rows = np.column_stack([demand.loads, demand.earliest, demand.service]).tolist()
    clients = [
        {
            "id": f"C{index + 1}",
            **places[len(depots) + index],
            "delivery_kg": delivery,
            "pickup_kg": pickup,
            "cargo": CARGO_KINDS[rng.integers(len(CARGO_KINDS))],
            "earliest_min": earliest,
            "latest_min": round(earliest + service, 2),
            "service_min": service,
        }
        for index, (delivery, pickup, earliest, service) in enumerate(rows)
    ]
    return Instance.from_dict(
        {
            "rules": {"departure": "opening"},
            "depots": depots,
            "clients": clients,
            "travel": {"speed_kmh": speeds},
        }
    )

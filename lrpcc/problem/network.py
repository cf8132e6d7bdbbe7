"""An instance as the arrays that compiled code reads. Nodes are depots first, then clients."""

import math
from typing import NamedTuple

import numpy as np

STOP = np.int32  # the type of node numbers in a sequence; one type means one compilation
RELOAD = 0  # in a sequence, a return to its depot between two trips. No client has this number.

# A depot's opening hours are its `earliest` and `latest`. No limit is infinity.
NODE = np.dtype(
    [
        ("delivery", "f8"),
        ("pickup", "f8"),
        ("earliest", "f8"),
        ("latest", "f8"),
        ("service", "f8"),
        ("cargo", "i8"),
        ("open_door_loss", "f8", 3),  # 1 − exp(−a2·service), by cargo kind
        ("capacity", "f8"),
        ("fee", "f8"),
        ("always_open", "?"),
    ],
    align=True,
)
ARC = np.dtype([("km", "f8"), ("minutes", "f8"), ("drag", "f8")], align=True)  # drag is D·v², SI
VEHICLE = np.dtype(
    [
        ("payload", "f8"),
        ("count", "i8"),  # no limit is one for each client
        ("max_duration", "f8"),
        ("carries", "i8"),  # a mask of cargo kinds
        ("has_compartments", "?"),
        ("fixed_cost", "f8"),
        ("cost_per_km", "f8"),
        ("cost_per_min", "f8"),
        ("curb", "f8"),
        ("engine_litres_per_min", "f8"),  # λ·k·N·T
        ("cooling_litres_per_min", "f8", 3),  # λ·P/η, by cargo kind
        ("litres_per_drag", "f8"),  # λ·γ·β
    ],
    align=True,
)


def or_unlimited(limit: float | None) -> float:
    return math.inf if limit is None else limit


class RuleData(NamedTuple):
    """The fields that `rules/` read, under their own names. No limit is infinity."""

    clients: np.ndarray  # by node; a depot has a client's defaults
    vehicles: np.ndarray
    loads: np.ndarray  # by node and `Load`: the delivery and the pickup
    capacities: np.ndarray  # by vehicle type and `Load`
    client_depots: np.ndarray  # by node and depot, whether they may go together
    client_vehicles: np.ndarray
    vehicle_depots: np.ndarray
    break_after_min: float
    break_min: float
    active_rules: int  # a bit for each of `RULES`
    active_limits: int  # and of `LIMITS`

    def by_node(self) -> tuple[np.ndarray, ...]:
        return self.clients, self.loads, self.client_depots, self.client_vehicles


class Network(NamedTuple):
    """All that the evaluator needs, in kg, km and minutes.

    With only the paper's rules, `rules` is `None`. Numba drops a branch on an argument that is
    `None`, so such an instance neither compiles nor runs the code of any other rule.
    """

    nodes: np.ndarray
    arcs: np.ndarray
    vehicles: np.ndarray
    depot_count: int
    litre_price: float  # fuel and carbon together
    litres_per_kg_km: float  # λ·γ·ω
    spoilage_per_min: tuple[float, float, float]  # a1, by cargo kind
    just_in_time: bool
    mixes_chilled: bool
    rules: RuleData | None


class NodeRoute(NamedTuple):
    """A truck's whole shift by numbers. `stops` are nodes, with `RELOAD` between its trips."""

    depot: int
    vehicle: int
    stops: tuple[int, ...]

    @property
    def clients(self) -> tuple[int, ...]:
        return tuple(stop for stop in self.stops if stop != RELOAD)


class Shift(NamedTuple):
    """The same for compiled code."""

    depot: int
    vehicle: int
    stops: np.ndarray

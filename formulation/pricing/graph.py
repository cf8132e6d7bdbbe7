"""The network as labelling reads it.

A subproblem is the routes of one depot, one vehicle type and one cargo class: the kinds that may
share a shift. If it has both cold kinds, its arcs and rates are the lesser of the two.
"""

from typing import NamedTuple

import numpy as np

from lrpcc.problem.constants import TOLERANCE
from lrpcc.problem.network import RuleData

SLACK = 1.001 * TOLERANCE  # sums here round otherwise than the evaluator's, which has the last word

NODE = np.dtype(
    [
        *((name, "f8") for name in ("earliest", "latest", "service", "delivery", "pickup")),
        ("cold_delivery", "f8"),
        ("cold_pickup", "f8"),
        ("door", "f8"),  # the share of the cold load that its open door spoils
        ("twin", "i8"),  # the identical client before it, or −1
        ("first_twin", "i8"),  # of all that are identical to it, itself included
    ]
)
SHIFT_NODE = np.dtype(
    [
        ("release", "f8"),  # one of the releases
        ("kind", "i8"),  # 0 if chilled, 1 if frozen, −1 if general
        ("class_bit", "i8"),  # a trip has at most one bit
        ("doors", "f8", 2),
    ]
)
# `spoil` is the share of the cold load that spoils on the drive and in the service at its end.
ARC = np.dtype([(name, "f8") for name in ("km", "minutes", "drag", "spoil")])
# What holds of every route of a subproblem as it leaves a client.
LEAVING = np.dtype(
    [
        ("soonest", "f8"),
        ("put_off", "f8"),  # it can leave this late, or later, with no more waiting
        ("least_busy", "f8"),
        ("least_spoil", "f8"),
        ("km_home", "f8"),  # at least
    ]
)


class Rates(NamedTuple):
    """A vehicle type's prices, with fuel and carbon folded in, and its cargo class's spoilage."""

    fixed: float
    per_km: float
    per_kg_km: float
    per_drag: float
    per_min: float  # of the whole duration
    engine: float  # a minute of driving, or of standing with cold cargo
    cooling: float  # a minute with cold cargo
    spoilage: float  # a1, per minute
    least_spoilage: float  # the least that a minute of waiting adds to 1 − exp(−a1·t)
    most_spoilage: float  # a1 + a2, of one kind


class Limits(NamedTuple):
    payload: float
    duration: float
    work: float  # the driving, service and reloading that fit in it, beside the breaks
    opens: float
    leaves_by: float  # infinite if the departure may be put off
    closes: float
    last_opening: float  # nobody waits after this
    cold_deliveries: float  # the most that one route can have
    pickups: float
    cold_pickups: float
    reloads: int
    has_breaks: bool


class ShiftTerms(NamedTuple):
    """What a subproblem needs for rules beyond the paper's. Pairs are chilled, then frozen."""

    data: RuleData
    clients: np.ndarray  # of SHIFT_NODE
    releases: np.ndarray  # the times at which goods become ready, rising from the opening
    reload_min: float
    cooling: tuple[float, float]  # the cost of a minute with that cargo
    spoilage: tuple[float, float]
    longest_leg: float
    last_wait: float  # a break that falls due after this is followed by no wait
    has_due_times: bool
    reads_trip_min: bool  # some limit does


class Subproblem(NamedTuple):
    nodes: np.ndarray  # of NODE: its clients, then the depot
    arcs: np.ndarray  # of ARC, with infinite minutes where no route can go
    leaving: np.ndarray  # of LEAVING, by client
    rates: Rates
    limits: Limits
    places: np.ndarray  # by node, its number in the network
    vehicle: int
    shift: ShiftTerms | None  # with only the paper's rules, none of their code is compiled

"""A truck makes up to `max_trips` trips, with `reload_min` at the depot between two."""

import numpy as np

from lrpcc.problem.jit import inlined
from lrpcc.problem.network import RELOAD, RuleData, Shift
from lrpcc.problem.rule import Drive, Limit, Rule


@inlined
def trip_end(rules: RuleData | None, stops: np.ndarray, first: int) -> int:
    """The position of the return that ends the trip from this position on."""
    if rules is None:
        return len(stops)
    end = first
    while end < len(stops) and stops[end] != RELOAD:
        end += 1
    return end


@inlined
def reloading(rules: RuleData | None, shift: Shift, position: int) -> float:
    """The minutes of it at this position."""
    if rules is None:
        return 0.0
    is_reload = position < len(shift.stops) and shift.stops[position] == RELOAD
    return rules.vehicles[shift.vehicle].reload_min if is_reload else 0.0


def most_trips(rules: RuleData | None, types: int) -> np.ndarray:
    """By vehicle type."""
    if rules is None:
        return np.ones(types, np.int64)
    return np.minimum(rules.vehicles["max_trips"], len(rules.clients)).astype(np.int64)


@inlined
def _extend(rules: RuleData, drive: Drive, returns: np.ndarray) -> tuple[float, float]:
    trips = returns[0] + 1
    returns[0] += drive.head == drive.depot
    return trips, rules.vehicles[drive.vehicle].max_trips


_WORDING = "a shift through it has at least {used} trips, but the truck may make {allowed}"
_LIMIT = Limit("trips", _extend, _WORDING)

RULE = Rule("trips", vehicle_fields=("max_trips", "reload_min"), limits=(_LIMIT,))

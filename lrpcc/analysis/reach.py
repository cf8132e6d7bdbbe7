"""Bounds on any trip's way from a depot to a client and home again.

Roads need not obey the triangle inequality, so every bound allows a path through other clients.
Each drops rules and adds none: what fails a bound fails in every plan. A later trip of a shift is
such a path too, and leaves no sooner than a first.
"""

from collections.abc import Iterable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lrpcc.analysis.depot_roads import DepotRoads
from lrpcc.problem.constants import TOLERANCE
from lrpcc.problem.instance import Instance
from lrpcc.problem.network import or_unlimited
from lrpcc.problem.shortest_paths import least_labels

Floats = NDArray[np.float64]

SLACK = 2 * TOLERANCE  # the model's tolerance, and as much again for the order of our sums
_MOST_ARCS_SCANNED = 2e7  # past this, depots are bounded in sets, which is weaker but as sound


class Reach(NamedTuple):
    """Least values over the trips from one depot, or one set of depots, to one client."""

    drive_out: float  # driving and service on the way there; infinite with no road
    drive_home: float
    arrival: float  # infinite if every way there misses another client's window
    km_out: float  # 0 under the paper's rules, which never limit it
    km_home: float
    longest_leg: float  # 0 with no breaks


def is_past(value: Any, limit: Any) -> Any:
    """Whether a number or an array passes the limit by more than tolerance and rounding explain."""
    return limit is not None and value > limit * (1 + 1e-12) + SLACK


def limits_of(limits: Iterable[float | None]) -> Floats:
    return np.array([or_unlimited(limit) for limit in limits], float)


class Paths:
    """The ways among the depots and clients that may share a trip. Each search is made once."""

    def __init__(self, instance: Instance, roads: DepotRoads, is_member: np.ndarray) -> None:
        self.members: list[int] = np.flatnonzero(is_member).tolist()
        depots, clients = instance.depots, [instance.clients[index] for index in self.members]
        self.roads, self.nodes = roads, np.array(self.members) + len(depots)
        self.opens = np.array([depot.opens_min for depot in depots])
        self.closes = limits_of(depot.closes_min for depot in depots)
        self.out, self.home = roads.out.minutes[:, self.nodes], roads.home.minutes[:, self.nodes]
        self.earliest = np.array([client.earliest_min for client in clients])
        self.latest = limits_of(client.latest_min for client in clients)
        self.service = np.array([client.service_min for client in clients])
        self._leaves_at_opening = instance.rules.departure == "opening"
        self._has_breaks = instance.rules.break_after_min is not None
        self._is_straight = roads.is_straight  # then no detour is shorter
        affordable = _MOST_ARCS_SCANNED // max(len(clients), 500) ** 2
        parts = np.array_split(np.arange(len(depots)), int(np.clip(affordable, 1, len(depots))))
        self.depot_sets = [tuple(part.tolist()) for part in parts]
        self._set_of = [part for part in self.depot_sets for _ in part]
        self._times: dict[tuple[int, ...], Floats] = {}
        self._lengths: dict[tuple[int, ...], Floats] = {}

    def served_directly(self, longest: Floats) -> NDArray[np.bool_]:
        """Under the paper's rules, by a trip straight out and back within `longest` minutes."""
        arrival = self.opens[:, None] + self.out
        back = np.maximum(arrival, self.earliest) + self.service + self.home
        busy = self.out + self.service + self.home
        duration = back - self.opens[:, None] if self._leaves_at_opening else busy
        in_time = (arrival <= self.latest) & (back <= self.closes[:, None])
        return np.asarray((np.isfinite(back) & in_time & (duration <= longest)).any(axis=0))

    def direct(self, depot: int, member: int) -> Reach:
        """The trip straight out and back. It is no bound."""
        out, home = self.out.item(depot, member), self.home.item(depot, member)
        km = [
            way.km.item(depot, self.nodes.item(member)) for way in (self.roads.out, self.roads.home)
        ]
        leg = max(out + self.service.item(member), home) if self._has_breaks else 0.0
        arrival = self.opens.item(depot) + out
        return Reach(out, home, arrival, km[0], km[1], leg)

    def least_times(self, depots: tuple[int, ...], member: int) -> Reach:
        """For one of the `depot_sets`, with only the bounds that the paper's rules need."""
        if depots not in self._times:
            self._times[depots] = self._search_times(list(depots))
        out, home, arrival = self._times[depots][member].tolist()
        return Reach(out, home, arrival, 0.0, 0.0, 0.0)

    def least(self, depot: int, member: int) -> Reach:
        depots = self._set_of[depot]
        if depots not in self._lengths:
            self._lengths[depots] = self._search_lengths(list(depots))
        km_out, km_home, leg = self._lengths[depots][member].tolist()
        if self._is_straight:
            return self.direct(depot, member)._replace(longest_leg=leg)
        times = self.least_times(depots, member)
        return times._replace(km_out=km_out, km_home=km_home, longest_leg=leg)

    @cached_property
    def _between(self) -> Floats:
        return self.roads.whole.minutes[np.ix_(self.nodes, self.nodes)]

    def _search_times(self, depots: list[int]) -> Floats:
        out, home = self.out[depots].min(axis=0), self.home[depots].min(axis=0)
        arrival = (self.opens[depots, None] + self.out[depots]).min(axis=0)
        if not self._is_straight:
            between, service = self._between, self.service
            out = least_labels(out, lambda stop, at: at + service[stop] + between[stop])
            home = least_labels(home, lambda stop, at: at + service[stop] + between[:, stop])
            arrival = least_labels(arrival, self._arrivals_after)
        return np.column_stack([out, home, arrival])

    def _arrivals_after(self, stop: int, arrival: float) -> Floats | float:
        """Dijkstra's method holds with windows, as arriving later never helps."""
        if is_past(arrival, self.latest[stop]):
            return np.inf
        return max(arrival, self.earliest[stop]) + self.service[stop] + self._between[stop]

    def _search_lengths(self, depots: list[int]) -> Floats:
        km_out = km_home = leg = np.zeros(len(self.nodes))
        if not self._is_straight:
            km = self.roads.whole.km[np.ix_(self.nodes, self.nodes)]
            out, home = (
                way.km[np.ix_(depots, self.nodes)].min(axis=0)
                for way in (self.roads.out, self.roads.home)
            )
            km_out = least_labels(out, lambda stop, at: at + km[stop])
            km_home = least_labels(home, lambda stop, at: at + km[:, stop])
        if self._has_breaks:
            between, service = self._between, self.service
            leg_out = least_labels(
                self.out[depots].min(axis=0) + service,
                lambda stop, at: np.maximum(at, between[stop] + service),
            )
            leg_home = least_labels(
                self.home[depots].min(axis=0),
                lambda stop, at: np.maximum(at, between[:, stop] + service[stop]),
            )
            leg = np.maximum(leg_out, leg_home)
        return np.column_stack([km_out, km_home, leg])

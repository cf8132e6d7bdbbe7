"""Bounds on when any route could reach a client and be home again.

Driving times need not obey the triangle inequality, so every bound allows a path through other
clients. Each drops rules and adds none: what fails a bound fails in every plan.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lrpcc.problem.constants import TOLERANCE
from lrpcc.problem.instance import Instance

Floats = NDArray[np.float64]

SLACK = 2 * TOLERANCE  # the model's tolerance, and as much again for the order of our sums
_MOST_ARCS_SCANNED = 2e7  # past this, depots are bounded in groups, which is weaker but as sound


class Reach(NamedTuple):
    """Least values over the routes from one depot, or one group of depots, to one client."""

    depots: tuple[int, ...]
    drive_out: float  # driving and service on the way there; infinite with no road
    drive_home: float
    arrival: float  # infinite if every way there misses another client's window
    back: float
    closes: float
    duration: float


class _Stops(NamedTuple):
    earliest: Floats
    latest: Floats
    service: Floats


def is_past(value: float, limit: float | None) -> bool:
    """Whether the value passes the limit by more than tolerance and rounding can explain."""
    return limit is not None and value > limit * (1 + 1e-12) + SLACK


def mixing_groups(instance: Instance) -> list[tuple[str, ...]]:
    """The sets of cargo kinds that may share a route."""
    if instance.rules.mixing == "none":
        return [("general",), ("chilled",), ("frozen",)]
    return [("general", "chilled"), ("frozen",)]


def doubtful_reaches(
    instance: Instance, minutes: Floats, longest: Sequence[float]
) -> Iterator[tuple[int, list[Reach]]]:
    """The bounds of each client that no trip straight out and back serves in `longest` minutes."""
    for kinds in mixing_groups(instance):
        members = [index for index, stop in enumerate(instance.clients) if stop.cargo in kinds]
        if not members:
            continue
        group = _Group(instance, minutes, members)
        doubtful = np.flatnonzero(~group.served_directly(np.array(longest)[members]))
        if len(doubtful):
            bounds = [(depots, group.bounds(depots)) for depots in group.depot_sets()]
            for at in doubtful:
                yield members[at], [Reach(depots, *table[at].tolist()) for depots, table in bounds]


class _Group:
    """Clients that may share a route, and the driving times among them and the depots."""

    def __init__(self, instance: Instance, minutes: Floats, members: Sequence[int]) -> None:
        depots, clients = instance.depots, [instance.clients[index] for index in members]
        self.minutes, self.nodes = minutes, np.array(members) + len(depots)
        self.out, self.home = (
            minutes[: len(depots), self.nodes],
            minutes.T[: len(depots), self.nodes],
        )
        self.opens = np.array([depot.opens_min for depot in depots])
        self.closes = _limits([depot.closes_min for depot in depots])
        self.leaves_at_opening = instance.rules.departure == "opening"
        self.stops = _Stops(
            np.array([client.earliest_min for client in clients]),
            _limits([client.latest_min for client in clients]),
            np.array([client.service_min for client in clients]),
        )

    def served_directly(self, longest: Floats) -> NDArray[np.bool_]:
        arrival = self.opens[:, None] + self.out
        back = np.maximum(arrival, self.stops.earliest) + self.stops.service + self.home
        duration = self._duration(back - self.opens[:, None], self.out, self.home)
        in_time = (arrival <= self.stops.latest) & (back <= self.closes[:, None])
        return np.asarray((np.isfinite(back) & in_time & (duration <= longest)).any(axis=0))

    def depot_sets(self) -> list[tuple[int, ...]]:
        affordable = _MOST_ARCS_SCANNED // max(len(self.nodes), 500) ** 2
        parts = int(np.clip(affordable, 1, len(self.opens)))
        return [tuple(part.tolist()) for part in np.array_split(np.arange(len(self.opens)), parts)]

    def bounds(self, depots: Sequence[int]) -> Floats:
        """One row for each client, with the numbers of a `Reach`."""
        rows, stops = list(depots), self.stops
        between = self.minutes[np.ix_(self.nodes, self.nodes)]
        any_time = _Stops(0 * stops.service, np.full(len(between), np.inf), stops.service)
        out = _arrivals(self.out[rows].min(axis=0), between, any_time)
        home = _arrivals(self.home[rows].min(axis=0), between.T, any_time)
        arrival = _arrivals((self.opens[rows, None] + self.out[rows]).min(axis=0), between, stops)
        back = np.maximum(arrival, stops.earliest) + stops.service + home
        closes = np.full(len(back), self.closes[rows].max())
        duration = self._duration(back - self.opens[rows].max(), out, home)
        return np.column_stack([out, home, arrival, back, closes, duration])

    def _duration(self, since_opening: Floats, out: Floats, home: Floats) -> Floats:
        busy = out + self.stops.service + home
        return np.maximum(busy, since_opening) if self.leaves_at_opening else busy


def _limits(limits: Sequence[float | None]) -> Floats:
    return np.array([np.inf if limit is None else limit for limit in limits])


def _arrivals(direct: Floats, between: Floats, stops: _Stops) -> Floats:
    """Dijkstra's earliest arrivals. It holds with windows, as arriving later never helps."""
    arrival, settled = direct.copy(), np.zeros(len(direct), bool)
    for _ in range(len(direct)):
        here = int(np.where(settled, np.inf, arrival).argmin())
        if settled[here] or arrival[here] == np.inf:
            break
        settled[here] = True
        if not is_past(arrival[here], stops.latest[here]):
            leaves = max(arrival[here], stops.earliest[here]) + stops.service[here]
            np.minimum(arrival, leaves + between[here], out=arrival)
    return arrival

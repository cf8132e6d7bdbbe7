"""The graph that a solver gets: every arc but those that no feasible plan can use."""

from collections.abc import Iterator
from itertools import product

from lrpcc.formulation.arcs.build import Poll
from lrpcc.formulation.arcs.graph import Graph
from lrpcc.formulation.arcs.places import Arc, Link, Places, allowance
from lrpcc.formulation.errors import ModelTooLarge

MOST_ROWS = 250_000  # about 120 clients by the paper's recipe, and far past what can be proven
_ROWS_FOR_EACH_ARC, _ROWS_FOR_EACH_LINK = 5, 10  # roughly; (31) or (41) adds one for each depot
_ROUNDING = 1e-9  # an arc on the very edge of a limit stays in, for the rows to judge


def usable_graph(places: Places, poll: Poll) -> Graph:
    """Raises `ModelTooLarge` as soon as the count of rows passes `MOST_ROWS`."""
    arcs: list[Arc] = []
    rows = len(places.clients) * len(places.depots)
    for i in places.node:
        poll()
        for link in _usable_links(places, i):
            if by_type := list(_usable_arcs(places, link)):
                arcs += by_type
                rows += _ROWS_FOR_EACH_ARC * len(by_type) + _ROWS_FOR_EACH_LINK + len(places.depots)
        if rows > MOST_ROWS:
            raise ModelTooLarge(
                f"The arc model of {len(places.clients)} clients and {len(places.depots)} depots "
                f"would have over {MOST_ROWS:,} rows."
            )
    return Graph(places, arcs, product(places.clients, places.depots))


def _usable_links(places: Places, i: str) -> Iterator[Link]:
    """The roads out of a place that can be driven in time."""
    ready = places.depots[i].opens_min if i in places.depots else places.clients[i].earliest_min
    for j in places.clients if i in places.depots else places.node:
        closes = places.depots[j].closes_min if j in places.depots else places.clients[j].latest_min
        arrival = ready + places.service(i) + places.minutes(i, j)
        if i != j and arrival < allowance(closes) + _ROUNDING:
            yield i, j


def _usable_arcs(places: Places, link: Link) -> Iterator[Arc]:
    """The link by each vehicle type that can serve both its ends."""
    i, j = link
    ends = [places.clients[place] for place in link if place in places.clients]
    heaviest = max(
        sum(client.delivery_kg for client in ends),
        sum(client.pickup_kg for client in ends),
        ends[0].pickup_kg + ends[1].delivery_kg if len(ends) == 2 else 0.0,
    )
    for h, vehicle in places.vehicles.items():
        fits = heaviest < allowance(vehicle.payload_kg) + _ROUNDING
        takes_both = places.carries(h, i) and places.carries(h, j) and places.may_follow(i, j, h)
        if fits and takes_both and vehicle.count != 0:
            yield i, j, h

"""An instance by ids, as the arc model reads it."""

import math
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from lrpcc.problem.constants import TOLERANCE
from lrpcc.problem.instance import Instance
from lrpcc.problem.places import Client
from lrpcc.problem.roads import roads_of

Link = tuple[str, str]  # from i to j
Arc = tuple[str, str, str]  # from i to j by vehicle type h
Reload = tuple[str, str, str, str]  # a truck of type h ends a trip i, k and begins the next k, j

COLD_KINDS = ("chilled", "frozen")


def allowance(limit: float | None) -> float:
    """The most that a limit lets pass: infinite if there is none."""
    return math.inf if limit is None else limit + TOLERANCE


def sums_before(amounts: Sequence[float]) -> list[float]:
    return list(accumulate(amounts, initial=0.0))


def sums_from(amounts: Sequence[float]) -> list[float]:
    """Added from the far end, so that the sum is exactly 0 once nothing is left."""
    return sums_before(amounts[::-1])[::-1]


class ColdLoad(NamedTuple):
    """Cold goods that the model follows as one load: the kg above 0, by client."""

    kind: str  # "" for both kinds together
    deliveries: dict[str, float]
    pickups: dict[str, float]

    def on_arcs(self, clients: Sequence[str]) -> list[tuple[float, float]]:
        """The deliveries and the pickups aboard on each arc of a trip."""
        to_drop = sums_from([self.deliveries.get(j, 0.0) for j in clients])
        taken = sums_before([self.pickups.get(j, 0.0) for j in clients])
        return list(zip(to_drop, taken, strict=True))


class Places:
    """Depots and clients by label. A label is the id, but `depot:ID` if a client has that id."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.clients = {client.id: client for client in instance.clients}
        self.vehicles = {vehicle.id: vehicle for vehicle in instance.vehicles}
        self.depot_label = _depot_labels(instance)
        self.depots = {self.depot_label[depot.id]: depot for depot in instance.depots}
        self.node = {label: node for node, label in enumerate([*self.depots, *self.clients])}
        self.just_in_time = instance.rules.departure == "just_in_time"
        self.roads = roads_of(instance)

        self.break_after = instance.rules.break_after_min
        self.break_min = instance.rules.break_min or 0.0
        self.last_ready = max(  # after this, only its depot or an earlier trip holds a trip back
            *(client.ready_min for client in instance.clients),
            *(vehicle.starts_min for vehicle in instance.vehicles),
        )
        self.optional = {j: one for j, one in self.clients.items() if one.skip_cost is not None}
        self.total_deliveries, self.total_pickups = _total_kg(instance.clients)
        self.least_goods = max(_total_kg([c for c in instance.clients if c.skip_cost is None]))

        mixing = instance.rules.mixing
        self._mixes_with = {
            j: client.cargo if mixing == "none" or client.cargo == "frozen" else mixing
            for j, client in self.clients.items()
        }
        self._cargo_kinds = {h: vehicle.cargo_kinds for h, vehicle in self.vehicles.items()}
        self._frozen = {j for j, client in self.clients.items() if client.cargo == "frozen"}
        has_compartments = any(one.compartment_kg is not None for one in instance.vehicles)
        # No route has clients of two groups.
        self.group = dict.fromkeys(self.clients, "any") if has_compartments else self._mixes_with
        # All cold goods together keep the engine running. Cooling and damage go by kind, which
        # takes a load for each only where the two may share a truck.
        self.cold = self._cold_load("")
        by_kind = [self._cold_load(kind) for kind in COLD_KINDS] if has_compartments else []
        self.cold_loads, self.cooled_loads = [self.cold, *by_kind], by_kind or [self.cold]

    def id_of(self, label: str) -> str:
        return self.depots[label].id if label in self.depots else label

    def km(self, i: str, j: str) -> float:
        return self.roads.km.item(self.node[i], self.node[j])

    def minutes(self, i: str, j: str) -> float:
        """The driving time: infinite where there is no road."""
        return self.roads.minutes.item(self.node[i], self.node[j])

    def service(self, place: str) -> float:
        return self.clients[place].service_min if place in self.clients else 0.0

    def cold_kind(self, load: ColdLoad, *places: str) -> str:
        """The kind of a load at these places. With no compartments frozen cargo rides alone."""
        return load.kind or ("chilled" if self._frozen.isdisjoint(places) else "frozen")

    def may_follow(self, i: str, j: str, h: str) -> bool:
        """Whether the cargo of two places may share a vehicle of this type."""
        if i in self.depots or j in self.depots or self._mixes_with[i] == self._mixes_with[j]:
            return True
        return self.vehicles[h].compartment_kg is not None

    def carries(self, h: str, place: str) -> bool:
        return place in self.depots or self.clients[place].cargo in self._cargo_kinds[h]

    def _cold_load(self, kind: str) -> ColdLoad:
        kinds = (kind,) if kind else COLD_KINDS
        clients = [client for client in self.instance.clients if client.cargo in kinds]
        deliveries = {one.id: one.delivery_kg for one in clients if one.delivery_kg > 0}
        pickups = {one.id: one.pickup_kg for one in clients if one.pickup_kg > 0}
        return ColdLoad(kind, deliveries, pickups)


def _total_kg(clients: Sequence[Client]) -> tuple[float, float]:
    deliveries = math.fsum(client.delivery_kg for client in clients)
    return deliveries, math.fsum(client.pickup_kg for client in clients)


def _depot_labels(instance: Instance) -> dict[str, str]:
    client_ids = {client.id for client in instance.clients}
    taken = client_ids | {depot.id for depot in instance.depots}
    labels = {}
    for depot in instance.depots:
        label = depot.id
        while depot.id in client_ids and label in taken:
            label = f"depot:{label}"
        taken.add(label)
        labels[depot.id] = label
    return labels

"""An instance by ids, as the arc model reads it."""

import math

from lrpcc.problem.constants import TOLERANCE
from lrpcc.problem.instance import Instance
from lrpcc.problem.roads import roads_of

Link = tuple[str, str]  # from i to j
Arc = tuple[str, str, str]  # from i to j by vehicle type h


def allowance(limit: float | None) -> float:
    """The most that a limit lets pass: infinite if there is none."""
    return math.inf if limit is None else limit + TOLERANCE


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

        mixing = instance.rules.mixing
        self.group = {  # clients may share a route if they are of one group
            j: client.cargo if mixing == "none" or client.cargo == "frozen" else mixing
            for j, client in self.clients.items()
        }
        cold = [client for client in instance.clients if client.cargo != "general"]
        self.cold_delivery = {one.id: one.delivery_kg for one in cold if one.delivery_kg > 0}
        self.cold_pickup = {one.id: one.pickup_kg for one in cold if one.pickup_kg > 0}
        self.total_deliveries = math.fsum(client.delivery_kg for client in instance.clients)
        self.total_pickups = math.fsum(client.pickup_kg for client in instance.clients)
        self._frozen = {client.id for client in cold if client.cargo == "frozen"}

    def id_of(self, label: str) -> str:
        return self.depots[label].id if label in self.depots else label

    def km(self, i: str, j: str) -> float:
        return self.roads.km.item(self.node[i], self.node[j])

    def minutes(self, i: str, j: str) -> float:
        """The driving time: infinite where there is no road."""
        return self.roads.minutes.item(self.node[i], self.node[j])

    def service(self, place: str) -> float:
        return self.clients[place].service_min if place in self.clients else 0.0

    def cold_kind(self, *places: str) -> str:
        """The kind of any cold cargo near these places. Frozen cargo rides alone, so they tell."""
        return "chilled" if self._frozen.isdisjoint(places) else "frozen"

    def may_follow(self, i: str, j: str) -> bool:
        """Whether the cargo of two places may share a route."""
        return i in self.depots or j in self.depots or self.group[i] == self.group[j]

    def carries(self, h: str, place: str) -> bool:
        return place in self.depots or self.clients[place].cargo in self.vehicles[h].carries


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

"""What every reason for infeasibility starts from, and what it gives."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lrpcc.analysis.depot_roads import DepotRoads
from lrpcc.analysis.reach import Paths, is_past, limits_of
from lrpcc.analysis.rules_in_use import rules_in_use
from lrpcc.problem.constants import CARGO_KINDS
from lrpcc.problem.fleet import Vehicle
from lrpcc.problem.instance import Client, Instance
from lrpcc.problem.network import RuleData
from lrpcc.problem.rule import Load

WEIGHT = Load(
    "weight",
    "kg",
    amounts=lambda client: (client.delivery_kg, client.pickup_kg),
    capacity=lambda vehicle: vehicle.payload_kg,
)


class Reason(NamedTuple):
    """A proof that no plan exists. With no `clients`, it is about totals."""

    sentence: str
    clients: tuple[Client, ...] = ()  # no plan serves any of them
    is_late: bool = False  # whether the end of that client's window is a cause


class Facts:
    """An instance, with what several reasons derive from it. Arrays are by client, not by node."""

    def __init__(self, instance: Instance, roads: DepotRoads) -> None:
        self.instance, self.roads = instance, roads
        self.rules = rules_in_use(instance)
        self.loads = [WEIGHT, *(load for rule in self.rules for load in rule.loads)]
        self.on_hand = [vehicle for vehicle in instance.vehicles if vehicle.count != 0]
        self.cargo = np.array([client.cargo for client in instance.clients])
        self.is_required = np.array([client.skip_cost is None for client in instance.clients])

    def clients(self, chosen: np.ndarray) -> list[Client]:
        return [self.instance.clients[index] for index in np.flatnonzero(chosen).tolist()]

    def mixing_groups(self, vehicles: list[Vehicle]) -> list[tuple[str, ...]]:
        """Sets of cargo kinds, such that no trip of these vehicles has kinds from two."""
        if any(vehicle.compartment_kg is not None for vehicle in vehicles):
            return [CARGO_KINDS]
        if self.instance.rules.mixing == "none":
            return [("general",), ("chilled",), ("frozen",)]
        return [("general", "chilled"), ("frozen",)]

    @cached_property
    def paths(self) -> list[Paths]:
        """For each mixing group. An optional order may lie on the way like any other."""
        groups = (np.isin(self.cargo, kinds) for kinds in self.mixing_groups(self.on_hand))
        return [Paths(self.instance, self.roads, group) for group in groups if group.any()]

    @cached_property
    def last_ready(self) -> float:
        """The latest time at which a first trip may leave, as far as goods and rules decide."""
        if self.instance.rules.departure != "opening":
            return math.inf
        return max(client.ready_min for client in self.instance.clients)

    @cached_property
    def rule_data(self) -> RuleData | None:
        """Fit for calling a limit from Python."""
        if not self.rules:
            return None
        from lrpcc.problem.rule_data import rule_data_of

        data = rule_data_of(self.instance)
        return data and data._replace(
            clients=data.clients.view(np.recarray), vehicles=data.vehicles.view(np.recarray)
        )

    @cached_property
    def amounts(self) -> np.ndarray:
        """By load and client: the delivery and the pickup."""
        return np.array([list(map(load.amounts, self.instance.clients)) for load in self.loads])

    @cached_property
    def capacities(self) -> np.ndarray:
        """By load and vehicle type."""
        trucks = self.instance.vehicles
        return np.array([limits_of(map(load.capacity, trucks)) for load in self.loads])

    @cached_property
    def carries(self) -> np.ndarray:
        """By client and vehicle type, whether one is on hand and takes that kind of cargo."""
        trucks = self.instance.vehicles
        takes = [
            [truck.count != 0 and k in truck.cargo_kinds for truck in trucks] for k in CARGO_KINDS
        ]
        return np.array(takes)[list(map(CARGO_KINDS.index, self.cargo.tolist()))]

    def fits(self, load: int) -> np.ndarray:
        """By client and vehicle type, whether there is room for the order alone."""
        return ~is_past(self.amounts[load].max(axis=1)[:, None], self.capacities[load])

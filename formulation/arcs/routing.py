"""Rows that make routes of arcs, and give each a vehicle type."""

import math
from collections.abc import Collection
from typing import Any

from pyomo.core import ConcreteModel

from lrpcc.formulation.arcs.family import Rows, family
from lrpcc.formulation.arcs.graph import Graph
from lrpcc.formulation.arcs.places import allowance
from lrpcc.formulation.arcs.variables import total, used


@family("(16)")
def visit_once(m: ConcreteModel, g: Graph) -> Rows:
    """Σ_i X[i,j] = 1 for each client j"""
    for j in g.clients:
        yield j, total(m.x, g.into[j]) == 1


@family("(17)")
def leave_again(m: ConcreteModel, g: Graph) -> Rows:
    """Σ_i X[i,j] = Σ_i X[j,i] for each client j"""
    for j in g.clients:
        yield j, total(m.x, g.into[j]) == total(m.x, g.out_of[j])


@family("(33)")
def same_vehicle(m: ConcreteModel, g: Graph) -> Rows:
    """Σ_i x[i,j,h] + Σ_i Σ_{p≠h} x[j,i,p] ≤ 1 for each client j and type h"""
    for (j, h), (arriving, _) in g.visits.items():
        by_others = [arc for arc in g.out_of[j] if arc[2] != h]
        if arriving and by_others:
            yield (j, h), total(m.x, arriving + by_others) <= 1


@family("(36)")
def no_two_cycle(m: ConcreteModel, g: Graph) -> Rows:
    """X[i,j] + X[j,i] ≤ 1 for clients i and j"""
    for i, j in g.client_links:
        if i < j and (j, i) in g.links:
            yield (i, j), used(m, g, (i, j)) + used(m, g, (j, i)) <= 1


def subtour_row(m: ConcreteModel, g: Graph, cycle: Collection[str]) -> Any:
    """(36) Σ_{i,j∈S} X[i,j] ≤ |S| − 1, added for each cycle S that a solution holds"""
    inside = (arc for i in cycle for arc in g.out_of[i] if arc[1] in cycle)
    return total(m.x, inside) <= len(cycle) - 1


@family("(39)")
def route_count(m: ConcreteModel, g: Graph) -> Rows:
    """⌈max(Σd, Σp) / max CV⌉ ≤ Σ_k Σ_j X[k,j] ≤ the number of clients"""
    goods = max(g.places.total_deliveries, g.places.total_pickups)
    largest = max(allowance(vehicle.payload_kg) for vehicle in g.vehicles.values())
    routes = total(m.x, (arc for k in g.depots for arc in g.out_of[k]))
    yield "least", routes >= math.ceil(goods / largest - 1e-9)  # not lifted by rounding noise
    yield "most", routes <= len(g.clients)


@family("(rule 5)")
def cargo_mixing(m: ConcreteModel, g: Graph) -> Rows:
    """X[i,j] = 0 for clients i and j whose cargo may not share a route"""
    for link in g.client_links:
        if not g.places.may_follow(*link):
            yield link, used(m, g, link) == 0


@family("(rule 5)")
def cargo_carried(m: ConcreteModel, g: Graph) -> Rows:
    """Σ_i x[i,j,h] = 0 where type h does not carry the cargo of client j"""
    for (j, h), (arriving, _) in g.visits.items():
        if not g.places.carries(h, j):
            yield (j, h), total(m.x, arriving) == 0


@family("(rule 7)")
def fleet_count(m: ConcreteModel, g: Graph) -> Rows:
    """Σ_k Σ_j x[k,j,h] ≤ count[h] for each type h"""
    leaving = [arc for k in g.depots for arc in g.out_of[k]]
    for h, vehicle in g.vehicles.items():
        if vehicle.count is not None:
            yield h, total(m.x, (arc for arc in leaving if arc[2] == h)) <= vehicle.count

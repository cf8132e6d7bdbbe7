"""Rows that make routes of arcs, and give each a vehicle type."""

import math
from collections.abc import Collection
from typing import Any

from pyomo.core import ConcreteModel

from lrpcc.formulation.arcs.driven_plan import DrivenPlan, DrivenVisit
from lrpcc.formulation.arcs.family import Rows, family
from lrpcc.formulation.arcs.graph import Graph
from lrpcc.formulation.arcs.places import Link, allowance
from lrpcc.formulation.arcs.variables import reloading, skipped, total, used


@family("(16)")
def visit_once(m: ConcreteModel, g: Graph) -> Rows:
    """Σ_i X[i,j] + skipped[j] = 1 for each client j"""
    for j in g.clients:
        yield j, total(m.x, g.into[j]) + skipped(m, g, j) == 1


@visit_once.explained_by
def _not_once(plan: DrivenPlan, j: str) -> str | None:
    if j in plan.routed_clients:
        return None
    if j in plan.plan.skipped:
        return f"client {j} is listed as skipped, but has no skip_cost"
    advice = '; to leave it out, list it under "skipped" in the plan'
    return f"client {j} is on no route{advice if j in plan.places.optional else ''}"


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
    goods = g.places.least_goods
    largest = max(allowance(vehicle.payload_kg) for vehicle in g.vehicles.values())
    routes = total(m.x, (arc for k in g.depots for arc in g.out_of[k]))
    yield "least", routes >= math.ceil(goods / largest - 1e-9)  # not lifted by rounding noise
    yield "most", routes <= len(g.clients)


@family("(rule 5)")
def cargo_mixing(m: ConcreteModel, g: Graph) -> Rows:
    """x[i,j,h] = 0 for clients i and j whose cargo may not share a vehicle of type h"""
    for link in g.client_links:
        if arcs := [arc for arc in g.links[link] if not g.places.may_follow(*arc)]:
            yield link, total(m.x, arcs) == 0


@cargo_mixing.explained_by
def _mixed(plan: DrivenPlan, link: Link) -> str:
    first, second = (f"{plan.places.clients[j].cargo} client {j}" for j in link)
    return f"{plan.visits[link[0]].route} has {first} and {second}, which may not share it"


@family("(rule 5)")
def cargo_carried(m: ConcreteModel, g: Graph) -> Rows:
    """Σ_i x[i,j,h] = 0 where type h does not carry the cargo of client j"""
    for (j, h), (arriving, _) in g.visits.items():
        if not g.places.carries(h, j):
            yield (j, h), total(m.x, arriving) == 0


@cargo_carried.explained_at_client
def _not_carried(visit: DrivenVisit) -> str:
    j, kind, vehicle = visit.client.id, visit.client.cargo, visit.vehicle
    cause = f"has no {kind} compartment" if kind in vehicle.carries else f"carries no {kind} cargo"
    return f"{visit.route} serves {kind} client {j}; {vehicle.id} {cause}"


@family("(rule 7)")
def fleet_count(m: ConcreteModel, g: Graph) -> Rows:
    """Σ_k Σ_j (x[k,j,h] − R[k,j,h]) ≤ count[h] for each type h"""
    leaving = [arc for k in g.depots for arc in g.out_of[k]]
    for h, vehicle in g.vehicles.items():
        if vehicle.count is not None:
            trips = [arc for arc in leaving if arc[2] == h]
            yield h, total(m.x, trips) - reloading(m, g, trips) <= vehicle.count


@fleet_count.explained_by
def _too_many_trucks(plan: DrivenPlan, h: str) -> str:
    shifts = [shift for shift in plan.plan.shifts if shift[0].vehicle == h]
    routes, trucks, vehicle = sum(map(len, shifts)), len(shifts), plan.places.vehicles[h]
    work = f"{routes} route{'s' * (routes > 1)}"
    if routes > trucks or vehicle.max_trips > 1:
        work += f" with {trucks} truck{'s' * (trucks > 1)}"
    return f"vehicle type {h} drives {work}; the fleet has {vehicle.count}"

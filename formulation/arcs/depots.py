"""Rows that open depots, and tie clients and routes to them."""

import math
from collections import defaultdict
from typing import Any

from pyomo.core import ConcreteModel

from lrpcc.formulation.arcs.driven_plan import DrivenPlan
from lrpcc.formulation.arcs.family import Rows, family
from lrpcc.formulation.arcs.graph import Graph
from lrpcc.formulation.arcs.places import allowance
from lrpcc.formulation.arcs.variables import skipped, total, used
from lrpcc.formulation.arcs.wording import apart


@family("(17)")
def depot_balance(m: ConcreteModel, g: Graph) -> Rows:
    """Σ_{j∈G} x[k,j,h] = Σ_{j∈G} x[j,k,h] for each depot k, type h and cargo group G"""
    group = g.places.group
    for k in g.depots:
        surplus: dict[tuple[str, str], Any] = defaultdict(int)
        for _, j, h in g.out_of[k]:
            surplus[h, group[j]] += m.x[k, j, h]
        for j, _, h in g.into[k]:
            surplus[h, group[j]] -= m.x[j, k, h]
        for kind, routes in surplus.items():
            yield (k, *kind), routes == 0


@family("(18)")
def depot_capacity(m: ConcreteModel, g: Graph) -> Rows:
    """Σ_i d[i]·z[i,k] ≤ CD[k]·y[k], and the same for p, for each depot k"""
    for k, depot in g.depots.items():
        capacity, served = allowance(depot.capacity_kg), g.clients_of[k]
        if capacity < g.places.total_deliveries:
            sent = sum(g.clients[i].delivery_kg * m.z[i, k] for i in served)
            yield (k, "deliveries"), sent <= capacity * m.y[k]
        if capacity < g.places.total_pickups:
            received = sum(g.clients[i].pickup_kg * m.z[i, k] for i in served)
            yield (k, "pickups"), received <= capacity * m.y[k]


@depot_capacity.explained_by
def _depot_overfull(plan: DrivenPlan, index: tuple[str, str]) -> str:
    k, goods = index
    depot, field = plan.places.depots[k], "delivery_kg" if goods == "deliveries" else "pickup_kg"
    clients = [visit.client for visit in plan.visits.values() if visit.trip.depot == k]
    kg, capacity = apart(math.fsum(getattr(one, field) for one in clients), depot.capacity_kg or 0)
    return f"depot {depot.id} handles {kg} kg of {goods}; its capacity is {capacity}"


@family("(29)")
def return_to_own_depot(m: ConcreteModel, g: Graph) -> Rows:
    """X[i,k] ≤ z[i,k] for each client i and depot k"""
    for k in g.depots:
        for i in g.before[k]:
            yield (i, k), used(m, g, (i, k)) <= m.z[i, k]


@family("(30)")
def leave_from_own_depot(m: ConcreteModel, g: Graph) -> Rows:
    """X[k,j] ≤ z[j,k] for each depot k and client j"""
    for k in g.depots:
        for j in g.after[k]:
            yield (k, j), used(m, g, (k, j)) <= m.z[j, k]


@family("(31)")
def neighbours_share_depot(m: ConcreteModel, g: Graph) -> Rows:
    """X[i,j] + z[i,k] − z[j,k] ≤ 1 for clients i and j and each depot k

    By (32), the paper's Σ_{m≠k} z[j,m] is 1 − z[j,k].
    """
    for i, j in g.client_links:
        for k in g.depots_of[i]:
            yield (i, j, k), used(m, g, (i, j)) + m.z[i, k] - total(m.z, [(j, k)]) <= 1


@family("(32)")
def one_depot(m: ConcreteModel, g: Graph) -> Rows:
    """Σ_k z[i,k] + skipped[i] = 1 for each client i"""
    for i in g.clients:
        yield i, sum(m.z[i, k] for k in g.depots_of[i]) + skipped(m, g, i) == 1


@family("(34)")
def assign_to_open_depot(m: ConcreteModel, g: Graph) -> Rows:
    """z[i,k] ≤ y[k] for each client i and depot k"""
    for i, k in g.assignments:
        yield (i, k), m.z[i, k] <= m.y[k]


@family("(35)")
def open_depot_has_client(m: ConcreteModel, g: Graph) -> Rows:
    """Σ_i z[i,k] ≥ y[k] for each depot k that is not always open"""
    for k, depot in g.depots.items():
        if not depot.always_open:
            yield k, sum(m.z[i, k] for i in g.clients_of[k]) >= m.y[k]


@family("(35)")
def always_open(m: ConcreteModel, g: Graph) -> Rows:
    """y[k] = 1 for each depot k that is always open"""
    for k, depot in g.depots.items():
        if depot.always_open:
            yield k, m.y[k] == 1


@family("(37)")
def leave_open_depot(m: ConcreteModel, g: Graph) -> Rows:
    """x[k,j,h] ≤ y[k] for each arc out of a depot k"""
    for k in g.depots:
        for arc in g.out_of[k]:
            yield arc, m.x[arc] <= m.y[k]


@family("(38)")
def open_depot_has_route(m: ConcreteModel, g: Graph) -> Rows:
    """Σ_j X[k,j] ≥ y[k] for each depot k that is not always open"""
    for k, depot in g.depots.items():
        if not depot.always_open:
            yield k, total(m.x, g.out_of[k]) >= m.y[k]


@family("(38)")
def client_has_route(m: ConcreteModel, g: Graph) -> Rows:
    """Σ_{j∈G} X[k,j] ≥ z[i,k] for each depot k and client i, whose cargo group is G"""
    group = g.places.group
    for i, k in g.assignments:
        yield (
            (i, k),
            total(m.x, (arc for arc in g.out_of[k] if group[arc[1]] == group[i])) >= m.z[i, k],
        )


@family("(40)")
def enough_capacity(m: ConcreteModel, g: Graph) -> Rows:
    """Σ_k CD[k]·y[k] ≥ max(Σd, Σp)"""
    goods = g.places.least_goods
    room = {k: min(goods, allowance(depot.capacity_kg)) for k, depot in g.depots.items()}
    if goods > 0:
        yield "all", sum(room[k] * m.y[k] for k in g.depots) >= goods


@family("(41)")
def lone_client_one_depot(m: ConcreteModel, g: Graph) -> Rows:
    """X[k,i] + X[i,l] ≤ 1 for each client i and depots k ≠ l"""
    for k in g.depots:
        for i in g.after[k]:
            for other in g.after[i]:
                if other in g.depots and other != k:
                    yield (k, i, other), used(m, g, (k, i)) + used(m, g, (i, other)) <= 1

"""Rows on loads. Deliveries and pickups are two flows, so that no load moves between routes."""

from pyomo.core import ConcreteModel, Var

from lrpcc.formulation.arcs.driven_plan import DrivenVisit
from lrpcc.formulation.arcs.family import Rows, family
from lrpcc.formulation.arcs.graph import Graph
from lrpcc.formulation.arcs.places import allowance
from lrpcc.formulation.arcs.variables import load, total
from lrpcc.formulation.arcs.wording import apart


def _payloads(g: Graph) -> dict[str, float]:
    """CV by type; a payload beyond all the goods there are would only loosen the rows."""
    goods = g.places.total_deliveries + g.places.total_pickups + 1
    return {h: min(allowance(vehicle.payload_kg), goods) for h, vehicle in g.vehicles.items()}


@family("(19)")
def depot_sends(m: ConcreteModel, g: Graph) -> Rows:
    """Σ_j Σ_h L[k,j,h] = Σ_i d[i]·z[i,k] for each depot k"""
    for k in g.depots:
        ordered = sum(g.clients[i].delivery_kg * m.z[i, k] for i in g.clients_of[k])
        yield k, total(m.deliveries, g.out_of[k]) == ordered


@family("(20)")
def depot_receives(m: ConcreteModel, g: Graph) -> Rows:
    """Σ_j Σ_h L[j,k,h] = Σ_i p[i]·z[i,k] for each depot k"""
    for k in g.depots:
        returned = sum(g.clients[i].pickup_kg * m.z[i, k] for i in g.clients_of[k])
        yield k, total(m.pickups, g.into[k]) == returned


@family("(21)")
def payload(m: ConcreteModel, g: Graph) -> Rows:
    """L[i,j,h] ≤ CV[h]·x[i,j,h] for each arc"""
    payloads = _payloads(g)
    for arc in g.arcs:
        yield arc, load(m, arc) <= payloads[arc[2]] * m.x[arc]


@family("(22)")
def room_at_client(m: ConcreteModel, g: Graph) -> Rows:
    """L[i,j,h] ≤ (CV[h] − max(0, p[j] − d[j]))·x[i,j,h] for each arc into a client j"""
    payloads = _payloads(g)
    for j, client in g.clients.items():
        gain = max(0.0, client.pickup_kg - client.delivery_kg)
        for arc in g.into[j]:
            yield arc, load(m, arc) <= (payloads[arc[2]] - gain) * m.x[arc]


@room_at_client.explained_at_client
def _overloaded(visit: DrivenVisit) -> str:
    heaviest = max(visit.trip.arcs, key=lambda arc: arc.deliveries + arc.pickups)
    kg, most = apart(heaviest.deliveries + heaviest.pickups, visit.vehicle.payload_kg)
    place = visit.places.id_of(heaviest.link[0])
    return f"{visit.route} leaves {place} with {kg} kg; {visit.vehicle.id} carries {most}"


@family("(22)")
def delivery_aboard(m: ConcreteModel, g: Graph) -> Rows:
    """deliveries[i,j,h] ≥ d[j]·x[i,j,h] for each arc into a client j"""
    for j, client in g.clients.items():
        for arc in g.into[j] if client.delivery_kg > 0 else ():
            yield arc, m.deliveries[arc] >= client.delivery_kg * m.x[arc]


@family("(22)")
def pickup_aboard(m: ConcreteModel, g: Graph) -> Rows:
    """pickups[i,j,h] ≥ p[i]·x[i,j,h] for each arc out of a client i"""
    for i, client in g.clients.items():
        for arc in g.out_of[i] if client.pickup_kg > 0 else ():
            yield arc, m.pickups[arc] >= client.pickup_kg * m.x[arc]


@family("(23)")
def type_sends(m: ConcreteModel, g: Graph) -> Rows:
    """Σ_k Σ_j L[k,j,h] = Σ_i Σ_j d[i]·x[i,j,h] for each type h"""
    return _totals_by_type(m, g, m.deliveries, depot_end=0, goods="delivery_kg")


@family("(24)")
def type_brings_back(m: ConcreteModel, g: Graph) -> Rows:
    """Σ_i Σ_k L[i,k,h] = Σ_i Σ_j p[i]·x[i,j,h] for each type h"""
    return _totals_by_type(m, g, m.pickups, depot_end=1, goods="pickup_kg")


def _totals_by_type(m: ConcreteModel, g: Graph, flow: Var, depot_end: int, goods: str) -> Rows:
    for h in g.vehicles:
        arcs = [arc for arc in g.arcs if arc[2] == h]
        moved = total(flow, (arc for arc in arcs if arc[depot_end] in g.depots))
        served = (arc for arc in arcs if arc[0] in g.clients)
        yield h, moved == sum(getattr(g.clients[arc[0]], goods) * m.x[arc] for arc in served)


@family("(25)")
def delivery_balance(m: ConcreteModel, g: Graph) -> Rows:
    """Σ_i deliveries[i,j,h] − d[j]·Σ_i x[i,j,h] = Σ_i deliveries[j,i,h] for each j and h"""
    for (j, h), (arriving, leaving) in g.visits.items():
        dropped = g.clients[j].delivery_kg * total(m.x, arriving)
        yield (j, h), total(m.deliveries, arriving) - dropped == total(m.deliveries, leaving)


@family("(25)")
def pickup_balance(m: ConcreteModel, g: Graph) -> Rows:
    """Σ_i pickups[i,j,h] + p[j]·Σ_i x[i,j,h] = Σ_i pickups[j,i,h] for each j and h"""
    for (j, h), (arriving, leaving) in g.visits.items():
        taken = g.clients[j].pickup_kg * total(m.x, arriving)
        yield (j, h), total(m.pickups, arriving) + taken == total(m.pickups, leaving)

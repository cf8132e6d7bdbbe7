"""The variables, and the sums of them that many rows share."""

from collections.abc import Iterable
from typing import Any

from pyomo.core import Binary, ConcreteModel, NonNegativeReals, Set, UnitInterval, Var

from lrpcc.formulation.arcs.graph import Graph
from lrpcc.formulation.arcs.places import Arc, Link


def add_variables(m: ConcreteModel, g: Graph) -> None:
    m.clients = Set(initialize=list(g.clients))
    m.depots = Set(initialize=list(g.depots))
    m.vehicles = Set(initialize=list(g.vehicles))
    m.arcs = Set(initialize=g.arcs, dimen=3)
    m.x = Var(m.arcs, domain=Binary, doc="type h drives from i to j")
    m.y = Var(m.depots, domain=Binary, doc="depot k is open")
    m.z = Var(g.assignments, domain=Binary, doc="client i is served from depot k")
    m.zero = Var(bounds=(0, 0), doc="stands in a row that has no other variable")
    m.deliveries = _amount(
        (arc for arc in g.arcs if arc[1] in g.clients), "kg aboard that are still to be delivered"
    )
    m.pickups = _amount(
        (arc for arc in g.arcs if arc[0] in g.clients), "kg aboard that have been picked up"
    )
    _add_times(m, g)
    _add_cold(m, g)


def _add_times(m: ConcreteModel, g: Graph) -> None:
    windows = g.windows
    m.arrival = Var(
        m.clients,
        bounds=lambda _, j: (windows.first_arrival[j], windows.last_arrival[j]),
        doc="the minute of arrival at j",
    )
    m.wait = _amount(
        (visit for visit in g.visits if visit[0] in windows.longest_wait),
        "minutes that type h waits at j",
    )
    m.early = Var(list(windows.longest_wait), domain=Binary, doc="the vehicle waits at j")
    limited = any(vehicle.max_duration_min is not None for vehicle in g.vehicles.values())
    m.elapsed = _amount(g.clients if limited else (), "minutes from departure to service at j")


def _add_cold(m: ConcreteModel, g: Graph) -> None:
    drops, takes = g.places.cold_delivery, g.places.cold_pickup
    to_clients = [link for link in g.links if drops and link[1] in g.clients]
    from_clients = [link for link in g.links if takes and link[0] in g.clients]
    m.cold_deliveries = _amount(to_clients, "the chilled or frozen part of the deliveries")
    m.cold_pickups = _amount(from_clients, "the chilled or frozen part of the pickups")
    m.cold_ahead = _flag(
        (link for link in to_clients if link[1] not in drops), "a cold delivery is still aboard"
    )
    m.cold_behind = _flag(
        (link for link in from_clients if link[0] not in takes), "a cold pickup is aboard"
    )
    m.cooling = _flag(
        (arc for arc in g.arcs if (drops or takes) and not _surely_cold(g, arc)),
        "type h drives from i to j with cold cargo",
    )
    m.cold_wait = _amount(m.wait if drops or takes else (), "the wait, if with cold cargo")
    waiting = g.clients if g.windows.longest_wait else ()
    m.waits_up_to = _amount(waiting if drops else (), "minutes waited up to service at j")
    m.waits_after = _amount(waiting if takes else (), "minutes waited after service at j")


def _amount(indices: Iterable[Any], doc: str) -> Var:
    return Var(list(indices), domain=NonNegativeReals, doc=doc)


def _flag(indices: Iterable[Any], doc: str) -> Var:
    """The rows make a flag 0 or 1 once x is whole, so it need not be binary."""
    return Var(list(indices), domain=UnitInterval, doc=doc)


def _surely_cold(g: Graph, arc: Arc) -> bool:
    return arc[0] in g.places.cold_pickup or arc[1] in g.places.cold_delivery


def total(variable: Var, indices: Iterable[Any]) -> Any:
    """The sum over those of the indices that the variable has."""
    return sum(variable[index] for index in indices if index in variable)


def used(m: ConcreteModel, g: Graph, link: Link) -> Any:
    """X[i,j] = Σ_h x[i,j,h]"""
    return sum(m.x[arc] for arc in g.links[link])


def load(m: ConcreteModel, arc: Arc) -> Any:
    """L[i,j,h] = deliveries + pickups"""
    return total(m.deliveries, [arc]) + total(m.pickups, [arc])


def cold_load(m: ConcreteModel, link: Link) -> Any:
    """L*[i,j] = cold_deliveries + cold_pickups"""
    return total(m.cold_deliveries, [link]) + total(m.cold_pickups, [link])


def cooled(m: ConcreteModel, g: Graph, arc: Arc) -> Any:
    """C[i,j,h]: 1 if the arc is driven with cold cargo, the paper's dv2."""
    return m.x[arc] if _surely_cold(g, arc) else total(m.cooling, [arc])


def wait_at(m: ConcreteModel, g: Graph, j: str) -> Any:
    """W[j] = Σ_h wait[j,h]"""
    return total(m.wait, ((j, h) for h in g.vehicles)) if j in g.windows.longest_wait else 0

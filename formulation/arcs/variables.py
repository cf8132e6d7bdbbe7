"""The variables, and the sums of them that many rows share."""

from collections.abc import Iterable
from typing import Any

from pyomo.core import Binary, Block, ConcreteModel, NonNegativeReals, Set, UnitInterval, Var

from lrpcc.formulation.arcs.graph import Graph
from lrpcc.formulation.arcs.places import Arc, ColdLoad, Link


def add_variables(m: ConcreteModel, g: Graph) -> None:
    m.clients = Set(initialize=list(g.clients))
    m.depots = Set(initialize=list(g.depots))
    m.vehicles = Set(initialize=list(g.vehicles))
    m.arcs = Set(initialize=g.arcs, dimen=3)
    m.x = Var(m.arcs, domain=Binary, doc="type h drives from i to j")
    m.y = Var(m.depots, domain=Binary, doc="depot k is open")
    m.z = Var(g.assignments, domain=Binary, doc="client i is served from depot k")
    m.skipped = Var(list(g.places.optional), domain=Binary, doc="client j is left out")
    m.zero = Var(bounds=(0, 0), doc="stands in a row that has no other variable")
    m.deliveries = _amount(
        (arc for arc in g.arcs if arc[1] in g.clients), "kg aboard that are still to be delivered"
    )
    m.pickups = _amount(
        (arc for arc in g.arcs if arc[0] in g.clients), "kg aboard that have been picked up"
    )
    _add_times(m, g)
    for cold in g.places.cold_loads:
        if cold.kind:
            m.add_component(cold.kind, Block())
        _add_cold(m, g, cold)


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
    m.elapsed = _amount(g.clients if limited else (), "minutes of the shift up to service at j")
    waiting, cold = g.clients if windows.longest_wait else (), g.places.cold
    m.waits_up_to = _amount(waiting if cold.deliveries else (), "minutes waited up to service at j")
    m.waits_after = _amount(waiting if cold.pickups else (), "minutes waited after service at j")


def _add_cold(m: ConcreteModel, g: Graph, cold: ColdLoad) -> None:
    block, drops, takes = block_of(m, cold), cold.deliveries, cold.pickups
    to_clients = [link for link in g.links if drops and link[1] in g.clients]
    from_clients = [link for link in g.links if takes and link[0] in g.clients]
    arcs = g.arcs if drops or takes else []
    block.cold_deliveries = _amount(to_clients, "the chilled or frozen part of the deliveries")
    block.cold_pickups = _amount(from_clients, "the chilled or frozen part of the pickups")
    block.cold_ahead = _flag(
        (link for link in to_clients if link[1] not in drops), "a cold delivery is still aboard"
    )
    block.cold_behind = _flag(
        (link for link in from_clients if link[0] not in takes), "a cold pickup is aboard"
    )
    block.cooling = _flag(
        (arc for arc in arcs if not _surely_cold(cold, arc)),
        "type h drives from i to j with cold cargo",
    )
    block.cold_wait = _amount(m.wait if arcs else (), "the wait, if with cold cargo")
    block.cold_rest = _flag(
        (arc for arc in arcs if g.places.break_min and arc[0] in g.clients),
        "the driver rests before the arc, with cold cargo",
    )


def _amount(indices: Iterable[Any], doc: str) -> Var:
    return Var(list(indices), domain=NonNegativeReals, doc=doc)


def _flag(indices: Iterable[Any], doc: str) -> Var:
    """The rows make a flag 0 or 1 once x is whole, so it need not be binary."""
    return Var(list(indices), domain=UnitInterval, doc=doc)


def _surely_cold(cold: ColdLoad, arc: Arc) -> bool:
    return arc[0] in cold.pickups or arc[1] in cold.deliveries


def block_of(m: ConcreteModel, cold: ColdLoad) -> Any:
    """Where the variables of a cold load are: `m` itself, `m.chilled` or `m.frozen`."""
    return m.component(cold.kind) if cold.kind else m


def total(variable: Var, indices: Iterable[Any]) -> Any:
    """The sum over those of the indices that the variable has."""
    return sum(variable[index] for index in indices if index in variable)


def used(m: ConcreteModel, g: Graph, link: Link) -> Any:
    """X[i,j] = Σ_h x[i,j,h]"""
    return sum(m.x[arc] for arc in g.links[link])


def load(m: ConcreteModel, arc: Arc) -> Any:
    """L[i,j,h] = deliveries + pickups"""
    return total(m.deliveries, [arc]) + total(m.pickups, [arc])


def cooled(m: ConcreteModel, cold: ColdLoad, arc: Arc) -> Any:
    """C[i,j,h]: 1 if the arc is driven with this cold load, the paper's dv2."""
    return m.x[arc] if _surely_cold(cold, arc) else total(block_of(m, cold).cooling, [arc])


def wait_at(m: ConcreteModel, g: Graph, j: str) -> Any:
    """W[j] = Σ_h wait[j,h]"""
    return total(m.wait, ((j, h) for h in g.vehicles)) if j in g.windows.longest_wait else 0


def start_at(m: ConcreteModel, g: Graph, j: str) -> Any:
    """S[j] = arrival[j] + W[j]"""
    return m.arrival[j] + wait_at(m, g, j)


def skipped(m: ConcreteModel, g: Graph, j: str) -> Any:
    """skipped[j], which is 0 for a client that must be served"""
    return m.skipped[j] if j in g.places.optional else 0


def break_before(m: ConcreteModel, g: Graph, arcs: Iterable[Arc]) -> Any:
    """B: the minutes of a break before one of these arcs"""
    return g.places.break_min * total(m.rest, arcs) if g.places.break_min else 0


def reloading(m: ConcreteModel, g: Graph, arcs: Iterable[Arc]) -> Any:
    """R: how many of these arcs come just before a reload, or just after one"""
    return sum(m.reload[reload] for arc in arcs for reload in g.reloads_at.get(arc, ()))

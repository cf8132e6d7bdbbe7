"""Rows that limit time: windows, closing times and the length of a shift."""

from pyomo.core import ConcreteModel

from lrpcc.formulation.arcs.driven_plan import DrivenVisit
from lrpcc.formulation.arcs.family import Rows, family
from lrpcc.formulation.arcs.graph import Graph
from lrpcc.formulation.arcs.places import allowance
from lrpcc.formulation.arcs.variables import break_before, skipped, start_at, used, wait_at
from lrpcc.formulation.arcs.windows import big_m
from lrpcc.formulation.arcs.wording import past, time_past


@family("(27)")
def arrive_in_time(m: ConcreteModel, g: Graph) -> Rows:
    """arrival[j] ≤ l[j] for each client j that is served"""
    for j, client in g.clients.items():
        if client.latest_min is not None:
            lifted = big_m(g.windows.first_start[j] - client.latest_min) * skipped(m, g, j)
            yield j, m.arrival[j] <= allowance(client.latest_min) + lifted


@arrive_in_time.explained_at_client
def _late(visit: DrivenVisit) -> str | None:
    if not (times := time_past(visit.arc.arrival, visit.client.latest_min)):
        return None
    late = f"{visit.route} reaches {visit.client.id} at {times[0]}; its window ends at {times[1]}"
    return late + visit.delays(visit.arc)


@family("(28)")
def return_in_time(m: ConcreteModel, g: Graph) -> Rows:
    """S[i] + s[i] + B[i,k] + t[i,k] ≤ closes[k] + M·(1 − X[i,k]) for each client i and depot k"""
    for k, depot in g.depots.items():
        for i in g.before[k] if depot.closes_min is not None else ():
            latest_start = allowance(depot.closes_min) - g.places.minutes(i, k)
            latest_start -= g.places.service(i)
            excess = big_m(g.windows.last_start[i] - latest_start)
            start = start_at(m, g, i) + break_before(m, g, g.links[i, k])
            yield (i, k), start <= latest_start + excess * (1 - used(m, g, (i, k)))


@return_in_time.explained_at_client
def _back_late(visit: DrivenVisit) -> str | None:
    if not (times := time_past(visit.trip.back, visit.depot.closes_min)):
        return None
    late = f"{visit.route} is back at {visit.depot.id} at {times[0]}"
    return f"{late}; the depot closes at {times[1]}{visit.delays(visit.trip.arcs[-1])}"


@family("(rule 4)")
def elapsed_at_least(m: ConcreteModel, g: Graph) -> Rows:
    """elapsed[j] ≥ Σ_i (s[i] + t[i,j])·X[i,j] + W[j] for each client j"""
    for j in m.elapsed:
        last_step = sum(_serve_and_drive(g, i, j) * used(m, g, (i, j)) for i in g.before[j])
        yield j, m.elapsed[j] >= last_step + wait_at(m, g, j)


@family("(rule 4)")
def elapsed_follows(m: ConcreteModel, g: Graph) -> Rows:
    """elapsed[j] ≥ elapsed[i] + s[i] + B[i,j] + t[i,j] + W[j] − M·(1 − X[i,j]) for clients"""
    for i, j in g.client_links if len(m.elapsed) else ():
        step = _serve_and_drive(g, i, j)
        lifted = big_m(_longest_elapsed(g, i) + step) * (1 - used(m, g, (i, j)))
        idle = break_before(m, g, g.links[i, j]) + wait_at(m, g, j)
        yield (i, j), m.elapsed[j] >= m.elapsed[i] + step + idle - lifted


@family("(rule 4)")
def route_duration(m: ConcreteModel, g: Graph) -> Rows:
    """elapsed[i] + s[i] + B[i,k] + t[i,k] ≤ duration[h] + M·(1 − x[i,k,h]) for each arc home"""
    for arc in (arc for k in g.depots for arc in g.into[k]):
        i, k, h = arc
        if (duration := g.vehicles[h].max_duration_min) is not None:
            limit = allowance(duration) - _serve_and_drive(g, i, k)
            excess = big_m(_longest_elapsed(g, i) - limit)
            yield arc, m.elapsed[i] + break_before(m, g, [arc]) <= limit + excess * (1 - m.x[arc])


@route_duration.explained_at_client
def _too_long(visit: DrivenVisit) -> str | None:
    trips, vehicle = visit.shift.trips, visit.vehicle
    if not (minutes := past(trips[-1].back - trips[0].departure, vehicle.max_duration_min)):
        return None
    return f"{visit.truck} takes {minutes[0]} minutes; {vehicle.id} may be out for {minutes[1]}"


def _serve_and_drive(g: Graph, i: str, j: str) -> float:
    return g.places.service(i) + g.places.minutes(i, j)


def _longest_elapsed(g: Graph, j: str) -> float:
    return g.windows.last_start[j] - g.windows.first_opening

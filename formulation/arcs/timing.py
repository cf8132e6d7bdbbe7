"""Rows on time. The waits are pinned: a longer one than rule 3 allows could lower the damage."""

from typing import Any

from pyomo.core import ConcreteModel

from lrpcc.formulation.arcs.family import Rows, family
from lrpcc.formulation.arcs.graph import Graph
from lrpcc.formulation.arcs.places import allowance
from lrpcc.formulation.arcs.variables import total, used, wait_at
from lrpcc.formulation.arcs.windows import big_m


def _start(m: ConcreteModel, g: Graph, j: str) -> Any:
    """S[j] = arrival[j] + W[j]"""
    return m.arrival[j] + wait_at(m, g, j)


@family("(26)")
def arrival_follows(m: ConcreteModel, g: Graph) -> Rows:
    """−M·(1 − X[i,j]) ≤ arrival[j] − (S[i] + s[i] + t[i,j]) ≤ M·(1 − X[i,j]) for clients i, j"""
    windows = g.windows
    for i, j in g.client_links:
        drive, unused = g.places.minutes(i, j), 1 - used(m, g, (i, j))
        gap = m.arrival[j] - _start(m, g, i) - (g.places.service(i) + drive)
        below = big_m(windows.last_leave[i] + drive - windows.first_arrival[j])
        above = big_m(windows.last_arrival[j] - windows.first_leave[i] - drive)
        yield (i, j, "least"), gap + below * unused >= 0
        yield (i, j, "most"), gap - above * unused <= 0


@family("(26)")
def arrival_range(m: ConcreteModel, g: Graph) -> Rows:
    """Σ_i (first[i] + t[i,j])·X[i,j] ≤ arrival[j] ≤ Σ_i (last[i] + t[i,j])·X[i,j] for each j

    A vehicle leaves i between first[i] and last[i]. For a depot both are its opening time, which
    pins the first arrival of a route; just in time, last[i] is the horizon, which frees it.
    """
    windows = g.windows
    for j in g.clients:
        least = most = 0
        for i in g.before[j]:
            drive, taken = g.places.minutes(i, j), used(m, g, (i, j))
            least += (windows.first_leave[i] + drive) * taken
            most += min(windows.last_leave[i] + drive, windows.last_arrival[j]) * taken
        yield (j, "least"), m.arrival[j] >= least
        yield (j, "most"), m.arrival[j] <= most


@family("(26)")
def wait_until_open(m: ConcreteModel, g: Graph) -> Rows:
    """e[j] ≤ S[j] ≤ e[j] + M·(1 − early[j]) for each client j that may be reached early"""
    for j in m.early:
        earliest = g.clients[j].earliest_min
        span = big_m(g.windows.last_start[j] - earliest)
        yield (j, "least"), _start(m, g, j) >= earliest
        yield (j, "most"), _start(m, g, j) <= earliest + span * (1 - m.early[j])


@family("(26)")
def wait_only_if_early(m: ConcreteModel, g: Graph) -> Rows:
    """W[j] ≤ M·early[j] for each client j that may be reached early"""
    for j, longest in g.windows.longest_wait.items():
        yield j, wait_at(m, g, j) <= longest * m.early[j]


@family("(26)")
def wait_by_visitor(m: ConcreteModel, g: Graph) -> Rows:
    """wait[j,h] ≤ M·Σ_i x[i,j,h] for each client j and type h"""
    for j, h in m.wait:
        arriving, _ = g.visits[j, h]
        yield (j, h), m.wait[j, h] <= g.windows.longest_wait[j] * total(m.x, arriving)


@family("(26)")
def wait_at_least(m: ConcreteModel, g: Graph) -> Rows:
    """wait[j,h] ≥ Σ_i max(0, e[j] − last[i] − t[i,j])·x[i,j,h] for each client j and type h"""
    for (j, h), wait in m.wait.items():
        arriving, _ = g.visits[j, h]
        yield (j, h), wait >= sum(g.windows.least_wait(arc[0], j) * m.x[arc] for arc in arriving)


@family("(27)")
def arrive_in_time(m: ConcreteModel, g: Graph) -> Rows:
    """arrival[j] ≤ l[j] for each client j"""
    for j, client in g.clients.items():
        if client.latest_min is not None:
            yield j, m.arrival[j] <= allowance(client.latest_min)


@family("(28)")
def return_in_time(m: ConcreteModel, g: Graph) -> Rows:
    """S[i] + s[i] + t[i,k] ≤ closes[k] + M·(1 − X[i,k]) for each client i and depot k"""
    for k, depot in g.depots.items():
        for i in g.before[k] if depot.closes_min is not None else ():
            latest_start = allowance(depot.closes_min) - g.places.minutes(i, k)
            latest_start -= g.places.service(i)
            excess = big_m(g.windows.last_start[i] - latest_start)
            yield (i, k), _start(m, g, i) <= latest_start + excess * (1 - used(m, g, (i, k)))


@family("(rule 4)")
def elapsed_at_least(m: ConcreteModel, g: Graph) -> Rows:
    """elapsed[j] ≥ Σ_i (s[i] + t[i,j])·X[i,j] + W[j] for each client j"""
    for j in m.elapsed:
        last_leg = sum(_leg_minutes(g, i, j) * used(m, g, (i, j)) for i in g.before[j])
        yield j, m.elapsed[j] >= last_leg + wait_at(m, g, j)


@family("(rule 4)")
def elapsed_follows(m: ConcreteModel, g: Graph) -> Rows:
    """elapsed[j] ≥ elapsed[i] + s[i] + t[i,j] + W[j] − M·(1 − X[i,j]) for clients i and j"""
    for i, j in g.client_links if len(m.elapsed) else ():
        leg = _leg_minutes(g, i, j)
        lifted = big_m(_longest_elapsed(g, i) + leg) * (1 - used(m, g, (i, j)))
        yield (i, j), m.elapsed[j] >= m.elapsed[i] + leg + wait_at(m, g, j) - lifted


@family("(rule 4)")
def route_duration(m: ConcreteModel, g: Graph) -> Rows:
    """elapsed[i] + s[i] + t[i,k] ≤ duration[h] + M·(1 − x[i,k,h]) for each arc into a depot k"""
    for arc in (arc for k in g.depots for arc in g.into[k]):
        i, k, h = arc
        if (duration := g.vehicles[h].max_duration_min) is not None:
            limit = allowance(duration) - _leg_minutes(g, i, k)
            excess = big_m(_longest_elapsed(g, i) - limit)
            yield arc, m.elapsed[i] <= limit + excess * (1 - m.x[arc])


def _leg_minutes(g: Graph, i: str, j: str) -> float:
    return g.places.service(i) + g.places.minutes(i, j)


def _longest_elapsed(g: Graph, j: str) -> float:
    return g.windows.last_start[j] - g.windows.dawn

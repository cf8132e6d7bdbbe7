"""Rows on time. The waits are pinned: a longer one than rule 3 allows could lower the damage."""

from pyomo.core import ConcreteModel

from lrpcc.formulation.arcs.family import Rows, family
from lrpcc.formulation.arcs.graph import Graph
from lrpcc.formulation.arcs.variables import break_before, skipped, start_at, total, used, wait_at
from lrpcc.formulation.arcs.windows import big_m


@family("(26)")
def arrival_follows(m: ConcreteModel, g: Graph) -> Rows:
    """−M·(1 − X[i,j]) ≤ arrival[j] − (S[i] + s[i] + B[i,j] + t[i,j]) ≤ M·(1 − X[i,j])"""
    windows = g.windows
    for i, j in g.client_links:
        drive, unused = g.places.minutes(i, j), 1 - used(m, g, (i, j))
        gap = m.arrival[j] - start_at(m, g, i) - (g.places.service(i) + drive)
        gap -= break_before(m, g, g.links[i, j])
        below = big_m(windows.last_leave[i] + drive - windows.first_arrival[j])
        above = big_m(windows.last_arrival[j] - windows.first_leave[i] - drive)
        yield (i, j, "least"), gap + below * unused >= 0
        yield (i, j, "most"), gap - above * unused <= 0


@family("(26)")
def arrival_range(m: ConcreteModel, g: Graph) -> Rows:
    """Σ_i (first[i] + t[i,j])·X[i,j] ≤ arrival[j] ≤ Σ_i (last[i] + t[i,j])·X[i,j] for each j

    A vehicle leaves i between first[i] and last[i]. For a depot both are its opening time, which
    pins the first arrival of a route; just in time, last[i] is the horizon, which frees it. A
    skipped client gets the first minute at which it could have been served.
    """
    windows = g.windows
    for j in g.clients:
        least = most = windows.first_start[j] * skipped(m, g, j)
        for i in g.before[j]:
            drive, taken = g.places.minutes(i, j), used(m, g, (i, j))
            least = least + (windows.first_leave[i] + drive) * taken
            most = most + min(windows.last_leave[i] + drive, windows.last_arrival[j]) * taken
        yield (j, "least"), m.arrival[j] >= least
        yield (j, "most"), m.arrival[j] <= most


@family("(26)")
def wait_until_open(m: ConcreteModel, g: Graph) -> Rows:
    """e[j] ≤ S[j] ≤ e[j] + M·(1 − early[j]) for each client j that may be reached early"""
    for j in m.early:
        earliest = g.clients[j].earliest_min
        span = big_m(g.windows.last_start[j] - earliest)
        yield (j, "least"), start_at(m, g, j) >= earliest
        yield (j, "most"), start_at(m, g, j) <= earliest + span * (1 - m.early[j])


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

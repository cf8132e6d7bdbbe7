"""Rows that give the objectives what they need to know of cold cargo: how much, where, how long."""

import math
from collections.abc import Callable
from functools import wraps
from itertools import product

from pyomo.core import ConcreteModel

from lrpcc.formulation.arcs.family import RowMaker, Rows, family
from lrpcc.formulation.arcs.graph import Graph
from lrpcc.formulation.arcs.places import COLD_KINDS, ColdLoad
from lrpcc.formulation.arcs.variables import (
    block_of,
    cooled,
    skipped,
    start_at,
    total,
    used,
    wait_at,
)
from lrpcc.formulation.arcs.windows import big_m
from lrpcc.problem.constants import TOLERANCE


def _for_each_load(rows: Callable[[ConcreteModel, Graph, ColdLoad], Rows]) -> RowMaker:
    """The rows of all cold goods together, and with compartments those of each kind too."""

    @wraps(rows)
    def each(m: ConcreteModel, g: Graph) -> Rows:
        for cold in g.places.cold_loads:
            for index, row in rows(m, g, cold):
                yield (index, cold.kind) if cold.kind else index, row

    return each


@family("(25)")
@_for_each_load
def cold_delivery_balance(m: ConcreteModel, g: Graph, cold: ColdLoad) -> Rows:
    """Σ_i cold_deliveries[i,j] − d*[j] = Σ_i cold_deliveries[j,i] for each client j served"""
    flow = block_of(m, cold).cold_deliveries
    for j in g.clients if cold.deliveries else ():
        arriving = total(flow, ((i, j) for i in g.before[j]))
        leaving = total(flow, ((j, i) for i in g.after[j]))
        yield j, arriving - cold.deliveries.get(j, 0) * (1 - skipped(m, g, j)) == leaving


@family("(25)")
@_for_each_load
def cold_pickup_balance(m: ConcreteModel, g: Graph, cold: ColdLoad) -> Rows:
    """Σ_i cold_pickups[i,j] + p*[j] = Σ_i cold_pickups[j,i] for each client j served"""
    flow = block_of(m, cold).cold_pickups
    for j in g.clients if cold.pickups else ():
        arriving = total(flow, ((i, j) for i in g.before[j]))
        leaving = total(flow, ((j, i) for i in g.after[j]))
        yield j, arriving + cold.pickups.get(j, 0) * (1 - skipped(m, g, j)) == leaving


@family("(25)")
@_for_each_load
def cold_part_of_load(m: ConcreteModel, g: Graph, cold: ColdLoad) -> Rows:
    """cold_deliveries[i,j] ≤ Σ_h deliveries[i,j,h], and the same for pickups"""
    block = block_of(m, cold)
    for part, whole in ((block.cold_deliveries, m.deliveries), (block.cold_pickups, m.pickups)):
        for link, kg in part.items():
            yield (*link, whole.local_name), kg <= total(whole, g.links[link])


@family("(22)")
@_for_each_load
def cold_load_range(m: ConcreteModel, g: Graph, cold: ColdLoad) -> Rows:
    """d*[j]·X[i,j] ≤ cold_deliveries[i,j] ≤ (Σ_G d* − d*[i])·X[i,j], mirrored for pickups

    G is the cargo group of the arc. Without these, the relaxation sends cold goods home on a
    sliver of an arc.
    """
    group, block = g.places.group, block_of(m, cold)
    for flow, kg, own_end in (
        (block.cold_deliveries, cold.deliveries, 1),
        (block.cold_pickups, cold.pickups, 0),
    ):
        in_group = dict.fromkeys(group.values(), 0.0)
        for j, amount in kg.items():
            in_group[group[j]] += amount
        for link, aboard in flow.items():
            own, other, taken = link[own_end], link[1 - own_end], used(m, g, link)
            if own in kg:
                yield (*link, flow.local_name, "least"), aboard >= kg[own] * taken
            most = math.ceil(in_group[group[own]] - kg.get(other, 0.0) + TOLERANCE)
            yield (*link, flow.local_name, "most"), aboard <= most * taken


@family("(9)")
@_for_each_load
def cold_ahead_follows(m: ConcreteModel, g: Graph, cold: ColdLoad) -> Rows:
    """Σ_i cold_ahead[i,j] = Σ_i cold_ahead[j,i] for each client j with no cold delivery

    Into a client with one, the flag is X. Flags, not kg, switch the cooling on: under a big M a
    solver would take a few grams for nothing.
    """
    drops, flags = cold.deliveries, block_of(m, cold).cold_ahead
    for j in (j for j in g.clients if drops and j not in drops):
        leaving = total(flags, ((j, i) for i in g.after[j]))
        leaving += sum(used(m, g, (j, i)) for i in g.after[j] if i in drops)
        yield j, total(flags, ((i, j) for i in g.before[j])) == leaving


@family("(9)")
@_for_each_load
def cold_behind_follows(m: ConcreteModel, g: Graph, cold: ColdLoad) -> Rows:
    """Σ_i cold_behind[i,j] = Σ_i cold_behind[j,i] for each client j with no cold pickup

    Out of a client with one, the flag is X.
    """
    takes, flags = cold.pickups, block_of(m, cold).cold_behind
    for j in (j for j in g.clients if takes and j not in takes):
        arriving = total(flags, ((i, j) for i in g.before[j]))
        arriving += sum(used(m, g, (i, j)) for i in g.before[j] if i in takes)
        yield j, total(flags, ((j, i) for i in g.after[j])) == arriving


@family("(9)")
@_for_each_load
def cooling_when_cold(m: ConcreteModel, g: Graph, cold: ColdLoad) -> Rows:
    """cold_ahead[i,j] ≤ Σ_h C[i,j,h], and the same for cold_behind"""
    block = block_of(m, cold)
    for flags in (block.cold_ahead, block.cold_behind):
        for link, flag in flags.items():
            is_cooled = sum(cooled(m, cold, arc) for arc in g.links[link])
            yield (*link, flags.local_name), flag <= is_cooled


@family("(9)")
@_for_each_load
def cooling_on_used_arc(m: ConcreteModel, g: Graph, cold: ColdLoad) -> Rows:
    """cooling[i,j,h] ≤ x[i,j,h] for each arc"""
    for arc, cooling in block_of(m, cold).cooling.items():
        yield arc, cooling <= m.x[arc]


@family("(8)")
@_for_each_load
def cooling_while_waiting(m: ConcreteModel, g: Graph, cold: ColdLoad) -> Rows:
    """cold_wait[j,h] ≥ wait[j,h] − M·Σ_i (x[i,j,h] − C[i,j,h]) for each client j and type h"""
    block = block_of(m, cold)
    for (j, h), cold_wait in block.cold_wait.items():
        arriving, _ = g.visits[j, h]
        warm = sum(m.x[arc] - block.cooling[arc] for arc in arriving if arc in block.cooling)
        yield (j, h), cold_wait >= m.wait[j, h] - g.windows.longest_wait[j] * warm


@family("(11)")
def waits_add_up(m: ConcreteModel, g: Graph) -> Rows:
    """waits_up_to[j] ≥ waits_up_to[i] + W[j] − M·(1 − X[i,j]), and ≥ W[j], for clients i and j"""
    for j, waited in m.waits_up_to.items():
        yield (j, j), waited >= wait_at(m, g, j)
    for i, j in g.client_links if len(m.waits_up_to) else ():
        most = min(g.windows.most_waiting, big_m(g.windows.last_start[i] - g.windows.first_opening))
        lifted = most * (1 - used(m, g, (i, j)))
        yield (i, j), m.waits_up_to[j] >= m.waits_up_to[i] + wait_at(m, g, j) - lifted


@family("(11)")
def waits_add_down(m: ConcreteModel, g: Graph) -> Rows:
    """waits_after[i] ≥ W[j] + waits_after[j] − M·(1 − X[i,j]) for clients i and j"""
    for i, j in g.client_links if len(m.waits_after) else ():
        lifted = g.windows.most_waiting * (1 - used(m, g, (i, j)))
        yield (i, j), m.waits_after[i] >= wait_at(m, g, j) + m.waits_after[j] - lifted


@family("(11)")
def waiting_of_deliveries(m: ConcreteModel, g: Graph) -> Rows:
    """Σ_j d*[j]·(S[j] + s[j] − last[k] − waits_up_to[j]) ≤ Σ (t + s)·cold_deliveries, by kind

    A delivery from depot k is aboard from the departure on, and what is not driving or service is
    waiting. Without this the relaxation sees no waits. It says nothing if the departure is free.
    """
    places, windows = g.places, g.windows
    if places.just_in_time or places.break_min or not len(m.waits_up_to):
        return
    for cold, kind in product(places.cooled_loads, COLD_KINDS):
        rides = 0
        for j, kg in cold.deliveries.items():
            if g.clients[j].cargo == kind:
                start = start_at(m, g, j) - windows.first_start[j] * skipped(m, g, j)
                end = start + places.service(j) * (1 - skipped(m, g, j))
                departure = sum(windows.last_leave[k] * m.z[j, k] for k in g.depots_of[j])
                rides += kg * (end - departure - m.waits_up_to[j])
        busy = sum(
            (places.minutes(*link) + places.service(link[1])) * kg
            for link, kg in block_of(m, cold).cold_deliveries.items()
            if places.cold_kind(cold, *link) == kind
        )
        if cold.kind in ("", kind):
            yield kind, rides <= busy + TOLERANCE

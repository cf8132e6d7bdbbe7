"""Rows that give the objectives what they need to know of cold cargo: how much, where, how long."""

import math

from pyomo.core import ConcreteModel

from lrpcc.formulation.arcs.family import Rows, family
from lrpcc.formulation.arcs.graph import Graph
from lrpcc.formulation.arcs.variables import cooled, total, used, wait_at
from lrpcc.formulation.arcs.windows import big_m
from lrpcc.problem.constants import TOLERANCE


@family("(25)")
def cold_delivery_balance(m: ConcreteModel, g: Graph) -> Rows:
    """Σ_i cold_deliveries[i,j] − d*[j] = Σ_i cold_deliveries[j,i] for each client j"""
    for j in g.clients if g.places.cold_delivery else ():
        arriving = total(m.cold_deliveries, ((i, j) for i in g.before[j]))
        leaving = total(m.cold_deliveries, ((j, i) for i in g.after[j]))
        yield j, arriving - g.places.cold_delivery.get(j, 0) == leaving


@family("(25)")
def cold_pickup_balance(m: ConcreteModel, g: Graph) -> Rows:
    """Σ_i cold_pickups[i,j] + p*[j] = Σ_i cold_pickups[j,i] for each client j"""
    for j in g.clients if g.places.cold_pickup else ():
        arriving = total(m.cold_pickups, ((i, j) for i in g.before[j]))
        leaving = total(m.cold_pickups, ((j, i) for i in g.after[j]))
        yield j, arriving + g.places.cold_pickup.get(j, 0) == leaving


@family("(25)")
def cold_part_of_load(m: ConcreteModel, g: Graph) -> Rows:
    """cold_deliveries[i,j] ≤ Σ_h deliveries[i,j,h], and the same for pickups"""
    for part, whole in ((m.cold_deliveries, m.deliveries), (m.cold_pickups, m.pickups)):
        for link, cold in part.items():
            yield (*link, whole.local_name), cold <= total(whole, g.links[link])


@family("(22)")
def cold_load_range(m: ConcreteModel, g: Graph) -> Rows:
    """d*[j]·X[i,j] ≤ cold_deliveries[i,j] ≤ (Σ_G d* − d*[i])·X[i,j], mirrored for pickups

    G is the cargo group of the arc. Without these, the relaxation sends cold goods home on a
    sliver of an arc.
    """
    places = g.places
    for flow, kg, own_end in (
        (m.cold_deliveries, places.cold_delivery, 1),
        (m.cold_pickups, places.cold_pickup, 0),
    ):
        in_group = dict.fromkeys(places.group.values(), 0.0)
        for j, amount in kg.items():
            in_group[places.group[j]] += amount
        for link, cold in flow.items():
            own, other, taken = link[own_end], link[1 - own_end], used(m, g, link)
            if own in kg:
                yield (*link, flow.local_name, "least"), cold >= kg[own] * taken
            most = math.ceil(in_group[places.group[own]] - kg.get(other, 0.0) + TOLERANCE)
            yield (*link, flow.local_name, "most"), cold <= most * taken


@family("(9)")
def cold_ahead_follows(m: ConcreteModel, g: Graph) -> Rows:
    """Σ_i cold_ahead[i,j] = Σ_i cold_ahead[j,i] for each client j with no cold delivery

    Into a client with one, the flag is X. Flags, not kg, switch the cooling on: under a big M a
    solver would take a few grams for nothing.
    """
    drops = g.places.cold_delivery
    for j in (j for j in g.clients if drops and j not in drops):
        leaving = total(m.cold_ahead, ((j, i) for i in g.after[j]))
        leaving += sum(used(m, g, (j, i)) for i in g.after[j] if i in drops)
        yield j, total(m.cold_ahead, ((i, j) for i in g.before[j])) == leaving


@family("(9)")
def cold_behind_follows(m: ConcreteModel, g: Graph) -> Rows:
    """Σ_i cold_behind[i,j] = Σ_i cold_behind[j,i] for each client j with no cold pickup

    Out of a client with one, the flag is X.
    """
    takes = g.places.cold_pickup
    for j in (j for j in g.clients if takes and j not in takes):
        arriving = total(m.cold_behind, ((i, j) for i in g.before[j]))
        arriving += sum(used(m, g, (i, j)) for i in g.before[j] if i in takes)
        yield j, total(m.cold_behind, ((j, i) for i in g.after[j])) == arriving


@family("(9)")
def cooling_when_cold(m: ConcreteModel, g: Graph) -> Rows:
    """cold_ahead[i,j] ≤ Σ_h C[i,j,h], and the same for cold_behind"""
    for flags in (m.cold_ahead, m.cold_behind):
        for link, flag in flags.items():
            yield (*link, flags.local_name), flag <= sum(cooled(m, g, arc) for arc in g.links[link])


@family("(9)")
def cooling_on_used_arc(m: ConcreteModel, g: Graph) -> Rows:
    """cooling[i,j,h] ≤ x[i,j,h] for each arc"""
    for arc, cooling in m.cooling.items():
        yield arc, cooling <= m.x[arc]


@family("(8)")
def cooling_while_waiting(m: ConcreteModel, g: Graph) -> Rows:
    """cold_wait[j,h] ≥ wait[j,h] − M·Σ_i (x[i,j,h] − C[i,j,h]) for each client j and type h"""
    for (j, h), cold_wait in m.cold_wait.items():
        arriving, _ = g.visits[j, h]
        warm = sum(m.x[arc] - m.cooling[arc] for arc in arriving if arc in m.cooling)
        yield (j, h), cold_wait >= m.wait[j, h] - g.windows.longest_wait[j] * warm


@family("(11)")
def waits_add_up(m: ConcreteModel, g: Graph) -> Rows:
    """waits_up_to[j] ≥ waits_up_to[i] + W[j] − M·(1 − X[i,j]), and ≥ W[j], for clients i and j"""
    for j, waited in m.waits_up_to.items():
        yield (j, j), waited >= wait_at(m, g, j)
    for i, j in g.client_links if len(m.waits_up_to) else ():
        most = min(g.windows.most_waiting, big_m(g.windows.last_start[i] - g.windows.dawn))
        lifted = most * (1 - used(m, g, (i, j)))
        yield (i, j), m.waits_up_to[j] >= m.waits_up_to[i] + wait_at(m, g, j) - lifted


@family("(11)")
def waits_add_down(m: ConcreteModel, g: Graph) -> Rows:
    """waits_after[i] ≥ W[j] + waits_after[j] − M·(1 − X[i,j]) for clients i and j"""
    for i, j in g.client_links if len(m.waits_after) else ():
        lifted = g.windows.most_waiting * (1 - used(m, g, (i, j)))
        yield (i, j), m.waits_after[i] >= wait_at(m, g, j) + m.waits_after[j] - lifted

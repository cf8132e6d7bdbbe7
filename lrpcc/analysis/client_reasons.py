"""Clients that no plan serves, whichever vehicles and depots the rules of real fleets allow."""

from collections.abc import Iterator

import numpy as np

from lrpcc.analysis.facts import Facts, Reason
from lrpcc.analysis.misses import ANY_WAY, TIME_CAUSES, Hours, Miss, time_miss
from lrpcc.analysis.phrases import called, some
from lrpcc.analysis.reach import Paths, is_past, limits_of
from lrpcc.analysis.swaps import swap_hints
from lrpcc.problem.constants import CARGO_KINDS
from lrpcc.problem.wording import figure

_CUT_OFF = {
    "no way out": f"cut off: no road leads to it from any depot, {ANY_WAY}",
    "no way home": f"cut off: no road leads from it back to a depot that can reach it, {ANY_WAY}",
}


def not_carried(facts: Facts) -> Iterator[Reason]:
    is_left = facts.is_required & ~facts.carries.any(axis=1)
    for kind in CARGO_KINDS:
        if clients := facts.clients(is_left & (facts.cargo == kind)):
            sentence = f"no vehicle carries {kind} cargo, ordered by {some(clients)}"
            yield Reason(sentence, tuple(clients))


def too_heavy(facts: Facts) -> Iterator[Reason]:
    payloads = {
        kind: max(
            (truck.payload_kg for truck in facts.on_hand if kind in truck.cargo_kinds),
            default=np.inf,
        )
        for kind in CARGO_KINDS
    }
    capacity = limits_of(depot.capacity_kg for depot in facts.instance.depots).max().item()
    for client in facts.clients(facts.is_required):
        for load, kg in (("delivery", client.delivery_kg), ("pickup", client.pickup_kg)):
            if is_past(kg, payload := payloads[client.cargo]):
                limit = f"the largest payload for {client.cargo} cargo is {figure(payload)} kg"
            elif is_past(kg, capacity):
                limit = f"the largest depot's capacity is {figure(capacity)} kg"
            else:
                continue
            sentence = f"{called(client)} is too heavy: its {load} is {figure(kg)} kg, but {limit}"
            yield Reason(sentence, (client,))


def out_of_reach(facts: Facts) -> Iterator[Reason]:
    instance, hints = facts.instance, swap_hints(facts.instance)
    odd_depots = [node for node in hints if node < len(instance.depots)]
    for index, miss in sorted(_misses(facts)):
        client, node = instance.clients[index], len(instance.depots) + index
        home = "no vehicle gets home in time; " * (miss.cause == "back")
        cause = _CUT_OFF.get(miss.cause) or f"out of reach: {home}{miss.words()}"
        if node in hints:
            cause += f"; its {hints[node]}"
        elif odd_depots:
            cause += f"; at {called(instance.depots[odd_depots[0]])}, {hints[odd_depots[0]]}"
        yield Reason(f"{called(client)} is {cause}", (client,), miss.cause == "window")


def _misses(facts: Facts) -> Iterator[tuple[int, Miss]]:
    """Where every depot misses: the nearest miss of the limit that comes last."""
    instance, longest = facts.instance, _longest_routes(facts)
    for paths in facts.paths:
        is_doubtful = ~paths.served_directly(longest[paths.members])
        hours = {depots: _hours(facts, paths, depots) for depots in paths.depot_sets}
        for member in np.flatnonzero(is_doubtful & facts.is_required[paths.members]).tolist():
            index, misses = paths.members[member], []
            for depots, of_depots in hours.items():
                reach = paths.least_times(depots, member)
                limits = of_depots._replace(longest=longest.item(index))
                if not (miss := time_miss(instance.rules, instance.clients[index], reach, limits)):
                    break
                misses.append(miss)
            else:
                yield (
                    index,
                    max(misses, key=lambda one: (TIME_CAUSES.index(one.cause), -one.excess)),
                )


def _longest_routes(facts: Facts) -> np.ndarray:
    """For each client, the longest route allowed to a vehicle that could take its weight."""
    durations = limits_of(truck.max_duration_min for truck in facts.instance.vehicles)
    takes = facts.carries & facts.fits(0)
    return np.where(takes.any(axis=1), np.where(takes, durations, 0).max(axis=1), np.inf)


def _hours(facts: Facts, paths: Paths, depots: tuple[int, ...]) -> Hours:
    opens, closes = paths.opens[list(depots)].tolist(), paths.closes[list(depots)].tolist()
    begun_by = max(*opens, facts.last_ready, *(truck.starts_min for truck in facts.on_hand))
    depot = called(facts.instance.depots[depots[0]]) if len(depots) == 1 else "its depot"
    return Hours(min(opens), begun_by, max(closes), np.inf, f"{depot} closes")

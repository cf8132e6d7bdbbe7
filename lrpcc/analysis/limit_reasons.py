"""Clients for whom every choice of a depot and a vehicle type passes some limit.

Each of `LIMITS` is given the least that any shift through the client has: the client alone, by the
shortest ways out and home. It runs as plain Python, so nothing is compiled.
"""

import math
from collections.abc import Collection, Iterator

import numpy as np

from lrpcc.analysis.facts import Facts, Reason
from lrpcc.analysis.misses import Hours, Miss, least_drive, time_miss
from lrpcc.analysis.phrases import by_id, called, moment
from lrpcc.analysis.reach import Paths, Reach, is_past
from lrpcc.problem.network import RuleData, or_unlimited
from lrpcc.problem.rule import Drive, Limit
from lrpcc.problem.rule_catalogue import LIMITS
from lrpcc.problem.wording import figure

_MOST_MISSES = 20_000  # a few seconds; the clients after that are not examined

_Choice = tuple[int, int]  # a depot and a vehicle type


def past_limits(facts: Facts, named: Collection[str]) -> Iterator[Reason]:
    """For the clients that are not `named` by another reason."""
    if facts.rule_data is None:
        return
    trial, found = _LoneTrips(facts, facts.rule_data), {}
    for paths in facts.paths:
        for member, index in enumerate(paths.members):
            is_open = facts.is_required[index] and facts.instance.clients[index].id not in named
            if is_open and (reason := trial.reason(paths, member)):
                found[index] = reason
    yield from (found[index] for index in sorted(found))


class _LoneTrips:
    def __init__(self, facts: Facts, data: RuleData) -> None:
        self.facts, self.instance, self.data = facts, facts.instance, data
        self.limits = [one for bit, one in enumerate(LIMITS) if data.active_limits >> bit & 1]
        self.misses_left = _MOST_MISSES
        self.last_served_by = 0  # the type to try first

    def reason(self, paths: Paths, member: int) -> Reason | None:
        index = paths.members[member]
        client, direct, misses = self.instance.clients[index], {}, {}
        for choice in self._choices(paths, member):
            direct[choice] = paths.direct(choice[0], member)
            if self.misses_left <= 0 or not (miss := self._miss(index, choice, direct[choice])):
                self.last_served_by = choice[1]
                return None
            misses[choice] = miss
        for choice, straight in direct.items():
            if (reach := paths.least(choice[0], member)) != straight:
                if not (miss := self._miss(index, choice, reach)):
                    return None
                misses[choice] = miss
        cause = self._nearest_misses(misses) if misses else self._no_choice(index)
        is_late = any(miss.cause == "window" for miss in misses.values())
        return Reason(f"{called(client)} cannot be served: {cause}", (client,), is_late)

    def _vehicles(self, index: int) -> list[int]:
        allowed = self.data.client_vehicles[len(self.instance.depots) + index]
        return list(np.flatnonzero(self.facts.carries[index] & allowed).tolist())

    def _choices(self, paths: Paths, member: int) -> Iterator[_Choice]:
        """Those that may serve the client, the likeliest to do so first."""
        vehicles = sorted(self._vehicles(paths.members[member]), key=self.last_served_by.__ne__)
        depots = np.flatnonzero(self.data.client_depots[paths.nodes[member]])
        for depot in depots[paths.out[depots, member].argsort(kind="stable")].tolist():
            yield from ((depot, one) for one in vehicles if self.data.vehicle_depots[one, depot])

    def _no_choice(self, index: int) -> str:
        instance, client = self.instance, self.instance.clients[index]
        if not (vehicles := self._vehicles(index)):
            allowed = [truck for truck in instance.vehicles if truck.id in (client.vehicles or ())]
            return (
                f"it allows only {by_id('vehicle', allowed)}, "
                f"and none of these is on hand and carries {client.cargo} cargo"
            )
        bases = np.flatnonzero(self.data.vehicle_depots[vehicles].any(axis=0))
        depots = [depot for depot in instance.depots if depot.id in (client.depots or ())]
        return (
            f"it allows only {by_id('depot', depots)}, and only "
            f"{by_id('vehicle', [instance.vehicles[one] for one in vehicles])} may take it, "
            f"based at {by_id('depot', [instance.depots[one] for one in bases])}"
        )

    def _nearest_misses(self, misses: dict[_Choice, Miss]) -> str:
        by_cause: dict[str, list[tuple[float, _Choice]]] = {}
        for choice, miss in sorted(misses.items()):
            by_cause.setdefault(miss.cause, []).append((miss.excess, choice))
        depots, vehicles, parts = self.instance.depots, self.instance.vehicles, []
        for alike in by_cause.values():
            depot, vehicle = choice = min(alike)[1]
            base = f" from depot '{depots[depot].id}'" * (len(depots) > 1)
            best = f" (the best of {len(alike)} choices)" * (len(alike) > 1)
            words = misses[choice].words()
            parts.append(f"with vehicle '{vehicles[vehicle].id}'{base}{best}, {words}")
        if len(misses) < len(depots) * len(vehicles):
            parts.append("no other choice of vehicle and depot may serve it")
        return "; ".join(parts)

    def _miss(self, index: int, choice: _Choice, reach: Reach) -> Miss | None:
        miss = self._weight_miss(index, choice) or self._way_miss(index, choice, reach)
        self.misses_left -= miss is not None
        return miss

    def _weight_miss(self, index: int, choice: _Choice) -> Miss | None:
        client, instance = self.instance.clients[index], self.instance
        kg = max(client.delivery_kg, client.pickup_kg)
        if is_past(kg, most := instance.vehicles[choice[1]].payload_kg):
            holder = "the truck's payload"
        elif is_past(kg, most := or_unlimited(instance.depots[choice[0]].capacity_kg)):
            holder = "the depot's capacity"
        else:
            return None
        return Miss(
            holder, kg - most, lambda: f"it has {figure(kg)} kg, but {holder} is {figure(most)} kg"
        )

    def _way_miss(self, index: int, choice: _Choice, reach: Reach) -> Miss | None:
        client, rules = self.instance.clients[index], self.instance.rules
        depot, truck = self.instance.depots[choice[0]], self.instance.vehicles[choice[1]]
        opens = max(depot.opens_min, truck.starts_min)
        closes, ends = or_unlimited(depot.closes_min), or_unlimited(truck.ends_min)
        hours = Hours(
            leaves=max(opens, client.ready_min),
            begun_by=max(opens, self.facts.last_ready),
            closes=min(closes, ends),
            longest=or_unlimited(truck.max_duration_min),
            closing="the truck's hours end" if ends < closes else "the depot closes",
        )
        if miss := time_miss(rules, client, reach, hours):
            if miss.cause not in ("window", "back") or hours.leaves == depot.opens_min:
                return miss
            start = "its goods are ready" if hours.leaves > opens else "the truck's hours start"
            words = miss.words
            return miss._replace(words=lambda: f"{start} at {moment(hours.leaves)} and {words()}")
        # A later trip may leave at any time, and so need not wait for the window.
        left_by = hours.begun_by if truck.max_trips == 1 else math.inf
        served = max(reach.arrival, client.earliest_min)
        there = max(least_drive(rules, client, reach), served - left_by)
        back = there + client.service_min + reach.drive_home
        drives = (
            Drive(*choice, len(self.instance.depots) + index, reach.km_out, reach.drive_out, there),
            Drive(*choice, choice[0], reach.km_home, reach.drive_home, back),
        )
        return next(
            filter(None, (_limit_miss(one, self.data, drives) for one in self.limits)), None
        )


def _limit_miss(limit: Limit, data: RuleData, drives: tuple[Drive, Drive]) -> Miss | None:
    state = np.zeros(limit.state_size)
    passed = [use for drive in drives if is_past(*(use := limit.extend(data, drive, state)))]
    if not passed:
        return None
    used, allowed = max(passed, key=lambda use: use[0] - use[1])
    decimals = 2 if used - allowed > 0.01 else 6
    return Miss(
        limit.name,
        used - allowed,
        lambda: limit.wording.format(used=figure(used, decimals), allowed=figure(allowed)),
    )

"""Proofs that a set of depots cannot serve a day. Each holds for its subsets too."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from lrpcc.analysis.phrases import rounded
from lrpcc.analysis.reach import SLACK, is_past
from lrpcc.problem.instance import Instance
from lrpcc.seasons.season import DepotSet, Season, is_within


class Obstacle(NamedTuple):
    kind: str  # capacity, reach, or rules for any other proof
    reason: str


class Obstacles:
    """Days are known by their index."""

    def __init__(self, season: Season) -> None:
        self.season = season
        self.loads = [_required_load(day.instance) for day in season.days]
        self._peak = max(self.loads)
        # By the largest set that is known to fail, and then by day.
        self._proofs: dict[DepotSet, dict[int, Obstacle]] = {}

    def add(self, depots: DepotSet, day: int, obstacle: Obstacle) -> None:
        self._proofs.setdefault(depots, {}).setdefault(day, obstacle)

    def add_reach(self, day: int, clients_by_depot: Mapping[str, Sequence[str]]) -> None:
        """A route has one depot, so what no member of a set reaches, the set does not."""
        failing: dict[str, DepotSet] = {}
        for depot, clients in clients_by_depot.items():
            for client in clients:
                failing[client] = failing.get(client, 0) | self.season.set_of([depot])
        for client, depots in failing.items():
            self.add(depots, day, Obstacle("reach", f"no depot can serve client '{client}'"))

    def rule_out(self, depots: DepotSet) -> bool:
        return self._lacks_room(depots, self._peak) or any(self._holding_for(depots))

    def by_day(self, depots: DepotSet) -> dict[int, Obstacle]:
        """The days that the set provably cannot serve, in order."""
        found = {day: one for proofs in self._holding_for(depots) for day, one in proofs.items()}
        if self._lacks_room(depots, self._peak):
            room = self._capacity(depots)
            for day, load in enumerate(self.loads):
                if is_past(load, room + SLACK * depots.bit_count()):
                    reason = f"{rounded(load)} kg to handle, with room for {rounded(room)} kg"
                    found[day] = Obstacle("capacity", reason)
        return dict(sorted(found.items()))

    def _holding_for(self, depots: DepotSet) -> Iterator[dict[int, Obstacle]]:
        return (proofs for failing, proofs in self._proofs.items() if is_within(depots, failing))

    def _capacity(self, depots: DepotSet) -> float:
        limits = [depot.capacity_kg for depot in self.season.members(depots)]
        return math.fsum(math.inf if limit is None else limit for limit in limits)

    def _lacks_room(self, depots: DepotSet, load: float) -> bool:
        return bool(is_past(load, self._capacity(depots) + SLACK * depots.bit_count()))


def _required_load(day: Instance) -> float:
    required = [client for client in day.clients if client.skip_cost is None]
    return max(
        math.fsum(client.delivery_kg for client in required),
        math.fsum(client.pickup_kg for client in required),
    )

"""Random feasible plans, for the first population.

Clients go to random feasible places. Tight fleets and depots, or missing roads, can leave some with
none. Then parts of the plan are taken out and put back, hardest clients first, until all are
served: the absence counts of Christiaens and Vanden Berghe (2020). Optional clients come last,
where there is room.
"""

import math
from collections.abc import Iterator

import numpy as np

from lrpcc.heuristics.paper.draft import Draft, copy_of, empty_draft
from lrpcc.heuristics.paper.insertion import InsertionPolicy, insert_clients, remove_around
from lrpcc.heuristics.paper.mutations import reassign
from lrpcc.problem.control import Control
from lrpcc.problem.network import STOP, Network
from lrpcc.problem.rules.optional import skips_of

# What repairs may spend on one population, counted so that a seed repeats the run.
_REPAIR_ROUNDS = 20_000
_REPAIR_WORK = 2_000_000_000

_FIRST_PLAN_ROUNDS = 200  # for each client, so that a small day with no plan ends soon
_RESTART_AFTER = 20  # rounds for each client, in which the fewest unserved did not fall
_NEIGHBOURS = 15
_MOST_REMOVALS = 4
_LONGEST_REACH = 6
_REPAIR_NEW_ROUTE_PERCENT = 5


class RandomStart:
    """Makes random feasible drafts. `hardest` is the node that has most often found no place."""

    def __init__(
        self,
        network: Network,
        control: Control,
        rng: np.random.Generator,
        rounds: int = _REPAIR_ROUNDS,
    ) -> None:
        self._network, self._control, self._rng = network, control, rng
        self._absences = np.zeros(len(network.nodes))
        self._rounds_left, self._work_left = rounds, _REPAIR_WORK
        clients = len(network.nodes) - network.depot_count
        self._reserved_rounds = max(0, rounds - _FIRST_PLAN_ROUNDS * clients)
        self._has_plan = False
        self._empty = empty_draft(network, rng)
        self._is_required = ~skips_of(network).is_optional

    @property
    def hardest(self) -> int | None:
        return int(self._absences.argmax()) if self._absences.any() else None

    def drafts(self, count: int, *, have_plan: bool) -> Iterator[Draft]:
        """Up to `count` drafts. While there is no plan at all, a time limit is used in full."""
        self._has_plan = have_plan
        while count > 0 and self._may_go_on():
            draft, policy = copy_of(self._empty, self._rng), self._random_policy()
            self._insert(draft, self._rng.permutation(self._unserved(draft)), policy)
            draft = self._repaired(draft)
            if not len(self._unserved(draft)):
                self._insert(draft, self._optional_to_serve(draft), policy)
                for _ in range(draft.tally["routes"][0]):  # each gets its cheapest vehicle
                    reassign(self._network, draft, 0, draft.routes["depot"][0])
                self._has_plan, count = True, count - 1
                yield draft

    def _may_go_on(self) -> bool:
        reserved = 0 if self._has_plan else self._reserved_rounds
        within_budget = self._rounds_left > reserved and self._work_left > 0
        persists = not self._has_plan and math.isfinite(self._control.remaining())
        return (within_budget or persists) and not self._control.expired()

    def _random_policy(self) -> InsertionPolicy:
        """Drafts differ in their depots and their numbers of routes, to span the front."""
        rng, depots = self._rng, self._network.depot_count
        favoured, new_routes = rng.integers([1, 0], [depots + 1, 100]).tolist()
        return InsertionPolicy(
            rng.permutation(depots),
            favoured,
            new_routes,
            reloads_first=rng.random() < 0.5,
            shortest=False,
        )

    def _optional_to_serve(self, draft: Draft) -> np.ndarray:
        """All of them for every other draft, and for the rest a random share."""
        clients = self._rng.permutation(draft.optional["client"]).astype(STOP)
        return clients[: self._rng.integers(2 * len(clients) + 1)]

    def _repaired(self, draft: Draft) -> Draft:
        unserved = self._unserved(draft)
        fewest, idle_rounds = len(unserved), 0
        most_idle = _RESTART_AFTER * len(self._network.nodes)
        while len(unserved) and idle_rounds < most_idle and self._may_go_on():
            trial = self._rebuilt(draft, self._rng.choice(unserved))
            left = self._unserved(trial)
            easier = self._absences[left].sum() <= self._absences[unserved].sum()
            if easier or len(left) < len(unserved):
                draft, unserved = trial, left
            self._absences[left] += 1
            fewest, idle_rounds = (
                (len(left), 0) if len(left) < fewest else (fewest, idle_rounds + 1)
            )
        return draft

    def _rebuilt(self, draft: Draft, client: int) -> Draft:
        """A copy in which some stops, near this client or anywhere, have been placed anew."""
        network, rng, depots = self._network, self._rng, self._network.depot_count
        trial = copy_of(draft, rng)
        minutes = network.arcs["minutes"]
        nearness = np.minimum(minutes[client, depots:], minutes[depots:, client])
        targets = nearness.argsort(kind="stable")[: _NEIGHBOURS if rng.random() < 0.5 else None]
        for target in rng.choice(targets, rng.integers(_MOST_REMOVALS) + 1):
            remove_around(network, trial, depots + target, int(rng.integers(_LONGEST_REACH)))
        waiting = self._unserved(trial)
        urgency = (1 + self._absences[waiting]) * rng.random(len(waiting))
        policy = InsertionPolicy(
            rng.permutation(depots),
            depots,
            _REPAIR_NEW_ROUTE_PERCENT,
            reloads_first=rng.random() < 0.5,
            shortest=True,
        )
        self._insert(trial, waiting[np.argsort(-urgency)], policy)
        self._rounds_left -= 1
        self._work_left -= trial.tally["work"][0]
        return trial

    def _insert(self, draft: Draft, clients: np.ndarray, policy: InsertionPolicy) -> None:
        while len(clients) and not self._control.expired():
            clients = clients[insert_clients(self._network, draft, clients, policy) :]

    def _unserved(self, draft: Draft) -> np.ndarray:
        """The clients that must be served, and are not."""
        depots = self._network.depot_count
        is_missing = np.isnan(draft.visits["leave"][depots:]) & self._is_required
        return (np.flatnonzero(is_missing) + depots).astype(STOP)

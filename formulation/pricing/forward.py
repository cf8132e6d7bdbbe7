"""Forward labelling: grows real routes from the depot, one stop at a time.

Prefixes are compared only with those at the same client that have the same clients left to visit.
"""

from typing import NamedTuple

import numpy as np

from lrpcc.formulation.pricing.budget import DONE, FULL, PAUSED, Budget, enlarged
from lrpcc.formulation.pricing.completion import Completions, may_complete
from lrpcc.formulation.pricing.duals import LocalDuals
from lrpcc.formulation.pricing.graph import SLACK, Subproblem
from lrpcc.formulation.pricing.labels import dominates, extend, label_type, releases_of, start
from lrpcc.formulation.routes.batch import as_words
from lrpcc.problem.jit import inlined, inner, kernel

_FIRST_ROOM = 2**11
_STATE = np.dtype([(name, "i8") for name in ("next", "count", "linked", "work", "pause_at")])


# What is kept of the routes within a gap:
PARETO = 0  # for each set of clients, all that no other dominates in cost and damage
EACH_SET = 1  # for each set of clients, one of least reduced cost
LEAST = 2  # one of least reduced cost, among others


class Query(NamedTuple):
    kept: int
    gap: float
    completions: Completions


class _PrefixLabels(NamedTuple):
    prefixes: np.ndarray  # by number of stops; those back at the depot are routes
    visited: np.ndarray  # beside them, words with a bit for each client
    lasts: np.ndarray  # a hash table of the lists that `rival` links
    minded: np.ndarray  # by node, the visits that still matter there
    twins: np.ndarray  # by node, the others that are identical to it
    releases: np.ndarray
    state: np.ndarray


def label_forward(
    problem: Subproblem, duals: LocalDuals, query: Query, budget: Budget
) -> tuple[np.ndarray, bool]:
    """The prefixes, with the routes among them; and whether the budget was enough for all."""
    nodes = problem.nodes
    is_open = nodes["latest"] + 2 * SLACK >= (nodes["earliest"] + nodes["service"])[:, None]
    is_open[-1] = True
    is_twin = (nodes["first_twin"] == nodes["first_twin"][:, None]) & ~np.eye(
        len(nodes), dtype=bool
    )
    twins = as_words(is_twin)
    labels = _PrefixLabels(
        prefixes=np.empty(_FIRST_ROOM + len(nodes), label_type(problem)),
        visited=np.zeros((_FIRST_ROOM + len(nodes), twins.shape[1]), np.uint64),
        lasts=np.full(_FIRST_ROOM, -1, np.int32),
        minded=as_words(is_open | (query.kept != LEAST)),
        twins=twins,
        releases=releases_of(problem),
        state=np.zeros(1, _STATE),
    )
    state = labels.state[0]
    event = PAUSED
    while event != DONE and budget.next_slice(state):
        event = _label(problem, duals, query, labels)
        if event == FULL:
            if not budget.has_room(3 * (labels.prefixes.nbytes + labels.visited.nbytes)):
                break
            lasts, state["linked"] = np.full(2 * len(labels.lasts), -1, np.int32), 0
            labels = labels._replace(
                prefixes=enlarged(labels.prefixes), visited=enlarged(labels.visited), lasts=lasts
            )
    budget.charge(state)
    return labels.prefixes[: state["count"]], event == DONE


@kernel
def _label(problem: Subproblem, duals: LocalDuals, query: Query, labels: _PrefixLabels) -> int:
    state = labels.state[0]
    if state.count == 0:
        start(problem.shift, problem, duals, labels.prefixes[0])
        state.count = 1
    for number in range(max(state.linked, state.next), state.count):
        _link(labels, _slot(labels, number), number)
    while state.next < state.count:
        state.linked = state.count
        if state.work > state.pause_at:
            return PAUSED
        if state.count + len(problem.nodes) * len(labels.releases) >= len(labels.prefixes):
            return FULL
        prefix = labels.prefixes[state.next]
        if state.next == 0 or not (prefix.is_dominated or prefix.node == len(problem.leaving)):
            is_at_depot = prefix.node >= len(problem.leaving)
            for release in labels.releases if is_at_depot else labels.releases[:1]:
                _extend_all(problem, duals, query, labels, release)
        state.next += 1
    return DONE


@inner
def _extend_all(
    problem: Subproblem, duals: LocalDuals, query: Query, labels: _PrefixLabels, release: float
) -> None:
    state = labels.state[0]
    prefix, visited = labels.prefixes[state.next], labels.visited[state.next]
    depot = len(problem.leaving)
    for target in range(depot + 1 + (problem.limits.reloads > 0)):
        head, longer = min(target, depot), labels.prefixes[state.count]
        state.work += 3
        if _has(visited, head) or _skips_twin(problem, labels, visited, head):
            continue
        if not extend(problem.shift, problem, duals, prefix, (target, release), longer):
            continue
        if target == depot:
            if longer.reduced > query.gap:
                continue
        elif head != depot and len(query.completions.starts):
            memory = np.uint32(0)
            for bit in range(query.completions.nearest.shape[1]):
                memory |= np.uint32(_has(visited, query.completions.nearest[head, bit])) << bit
            state.work += 5
            if not may_complete(
                problem, duals, query.completions, longer, memory, query.gap, state
            ):
                continue
        longer.parent, mask = state.next, labels.visited[state.count]
        for word in range(len(mask)):
            mask[word] = visited[word] & labels.minded[head, word]
        if head != depot:
            mask[head >> 6] |= np.uint64(1) << np.uint64(head & 63)
        state.count += _admit(problem, duals, query, labels)


@inlined
def _has(mask: np.ndarray, node: int) -> bool:
    return bool(mask[node >> 6] >> np.uint64(node & 63) & np.uint64(1))


@inlined
def _skips_twin(problem: Subproblem, labels: _PrefixLabels, visited: np.ndarray, head: int) -> bool:
    """Whether the route has a twin of `head`, but not the one just before it."""
    shared, before = np.uint64(0), problem.nodes[head].twin
    for word in range(len(visited)):
        shared |= visited[word] & labels.twins[head, word]
    return bool(shared) and not (before >= 0 and _has(visited, before))


@inlined
def _slot(labels: _PrefixLabels, number: int) -> int:
    key = np.uint64(labels.prefixes[number].node + 1)
    for word in range(labels.visited.shape[1]):
        key = (key * np.uint64(0x9E3779B97F4A7C15)) ^ labels.visited[number, word]
        key ^= key >> np.uint64(29)
    key *= np.uint64(0xBF58476D1CE4E5B9)
    return int(np.int64(key >> np.uint64(32))) & (len(labels.lasts) - 1)


@inlined
def _link(labels: _PrefixLabels, slot: int, number: int) -> None:
    labels.prefixes[number].rival, labels.lasts[slot] = labels.lasts[slot], number


@inner
def _admit(problem: Subproblem, duals: LocalDuals, query: Query, labels: _PrefixLabels) -> bool:
    """Whether the newest prefix is kept. Those that it dominates are marked, and unlinked."""
    state = labels.state[0]
    new, slot = labels.prefixes[state.count], _slot(labels, state.count)
    number, before = labels.lasts[slot], -1
    state.work += 20
    while number >= 0:
        old = labels.prefixes[number]
        state.work += 4
        if old.node == new.node and _have_same_visits(labels, number, state.count):
            if _beats(problem, duals, query, old, new):
                return False
            old.is_dominated = _beats(problem, duals, query, new, old)
        if not old.is_dominated:
            before = number
        elif before < 0:
            labels.lasts[slot] = old.rival
        else:
            labels.prefixes[before].rival = old.rival
        number = old.rival
    _link(labels, slot, state.count)
    return True


@inlined
def _have_same_visits(labels: _PrefixLabels, old: int, new: int) -> bool:
    differences = np.uint64(0)
    for word in range(labels.visited.shape[1]):
        differences |= labels.visited[old, word] ^ labels.visited[new, word]
    return not differences


@inner
def _beats(
    problem: Subproblem, duals: LocalDuals, query: Query, one: np.record, other: np.record
) -> bool:
    if one.node == len(problem.leaving):
        if query.kept == PARETO:
            return bool(one.cost <= other.cost and one.damage <= other.damage)
        return bool(one.reduced <= other.reduced)
    return dominates(problem.shift, problem, duals, (one, other), query.kept == PARETO)

"""Backward labelling: finds, at each client, the suffixes that no other dominates.

Suffixes are made in order of size, a whole number that grows with the load. So those that could
dominate a new one exist already, and a cycle of light clients cannot go on for ever.
"""

import math
from typing import NamedTuple

import numpy as np

from lrpcc.formulation.pricing.budget import DONE, FULL, PAUSED, Budget, enlarged
from lrpcc.formulation.pricing.cutoffs import (
    Cutoffs,
    arc_terms,
    cutoffs_for,
    is_cut_off,
    lower_cutoffs,
)
from lrpcc.formulation.pricing.duals import LocalDuals
from lrpcc.formulation.pricing.graph import ShiftTerms, Subproblem
from lrpcc.formulation.pricing.neighbours import Neighbours, remembered
from lrpcc.formulation.pricing.rivals import Rivals, add_rival, is_dominated, no_rivals
from lrpcc.formulation.pricing.suffixes import (
    SUFFIX,
    coarsen,
    dominates,
    finish,
    include,
    precede,
    reload_for,
)
from lrpcc.problem.jit import inlined, inner, kernel
from lrpcc.problem.stack_records import blank

_SIZES_PER_CLIENT, _MOST_SIZES = 6, 400  # in a payload
_FIRST_ROOM = 2**12

_STATE = np.dtype([(name, "i8") for name in ("size", "tail", "count", "work", "pause_at")])


class _SuffixLabels(NamedTuple):
    suffixes: np.ndarray  # by size, then client
    included: np.ndarray  # beside them: each as it is on arrival at its client
    starts: np.ndarray  # by size and client, flat
    rivals: Rivals
    sizes: np.ndarray  # by client
    most_size: int
    is_coarse: bool
    has_cutoffs: bool
    cutoffs: Cutoffs
    state: np.ndarray


def all_suffixes(
    problem: Subproblem, duals: LocalDuals, neighbours: Neighbours, is_coarse: bool, budget: Budget
) -> np.ndarray | None:
    """`None` if the budget is too small."""
    clients = problem.nodes[:-1]
    loads = max(clients["delivery"], clients["pickup"], key=np.sum)
    full = min(_SIZES_PER_CLIENT * len(clients), _MOST_SIZES)
    sizes = (loads * (full / problem.limits.payload)).astype(np.int64)
    most_size = int(
        min(full * (problem.limits.reloads + 1) + (sizes == 0).sum(), np.maximum(sizes, 1).sum())
    )
    has_cutoffs = is_coarse and not problem.limits.reloads  # the table knows nothing of trips
    labels = _SuffixLabels(
        suffixes=np.empty(_FIRST_ROOM, SUFFIX),
        included=np.empty(_FIRST_ROOM, SUFFIX),
        starts=np.zeros((most_size + 1) * len(clients) + 1, np.int64),
        rivals=no_rivals(len(clients)),
        sizes=np.maximum(sizes, 1),
        most_size=most_size,
        is_coarse=is_coarse,
        has_cutoffs=has_cutoffs,
        cutoffs=cutoffs_for(problem, duals, neighbours.nearest.shape[1] if has_cutoffs else None),
        state=np.zeros(1, _STATE),
    )
    state = labels.state[0]
    while budget.next_slice(state):
        event = _label(problem, duals, neighbours, labels)
        if event == DONE:
            budget.charge(state)
            found = labels.suffixes[: state["count"]]
            return found[found["least"] < math.inf]
        if event == FULL:
            if not budget.has_room(4 * labels.suffixes.nbytes):
                break
            labels = labels._replace(
                suffixes=enlarged(labels.suffixes), included=enlarged(labels.included)
            )
    budget.charge(state)
    return None


@kernel
def _label(
    problem: Subproblem, duals: LocalDuals, neighbours: Neighbours, labels: _SuffixLabels
) -> int:
    state, clients = labels.state[0], len(labels.sizes)
    while state.size < labels.most_size:
        if state.work > state.pause_at:
            return PAUSED
        if len(labels.suffixes) - state.count <= 2 * _sources(labels, state.size) + 1:
            return FULL
        if state.size + labels.sizes[state.tail] <= labels.most_size:
            _gather(problem, duals, neighbours, labels)
        labels.starts[state.size * clients + state.tail + 1] = state.count
        state.tail += 1
        if state.tail == clients:
            state.size, state.tail = state.size + 1, 0
    return DONE


@inlined
def _block(labels: _SuffixLabels, size: int, head: int) -> tuple[int, int]:
    """The range of the suffixes at `head` that have this size once it is included."""
    if size < labels.sizes[head]:
        return 0, 0
    place = (size - labels.sizes[head]) * len(labels.sizes) + head
    return labels.starts[place], labels.starts[place + 1]


@inlined
def _sources(labels: _SuffixLabels, size: int) -> int:
    count = 0
    for head in range(len(labels.sizes)):
        first, last = _block(labels, size, head)
        count += last - first
    return count


@inner
def _gather(
    problem: Subproblem, duals: LocalDuals, neighbours: Neighbours, labels: _SuffixLabels
) -> None:
    """Make all suffixes of the present size and tail."""
    state = labels.state[0]
    tail, begin = state.tail, state.count
    if state.size == 0:
        finish(problem, labels.included[begin])
        _offer(problem, duals, labels, labels.included[begin], np.uint32(0), begin)
    for head in range(len(labels.sizes)):
        first, last = _block(labels, state.size, head)
        if first == last or problem.arcs[tail, head].minutes == math.inf:
            continue
        state.work += 2 + last - first
        terms, tail_bit = arc_terms(problem, duals, tail, head), neighbours.bits[head, tail]
        for whole in labels.included[first:last]:
            if whole.reduced == math.inf:
                continue
            memory = remembered(neighbours, whole.memory, head, tail)
            if labels.has_cutoffs and is_cut_off(labels.cutoffs, terms, whole, memory):
                continue
            if not whole.memory & tail_bit:
                _offer(problem, duals, labels, whole, memory, begin)
    _gather_reloads(problem.shift, problem, duals, neighbours, labels, begin)
    for number in range(begin, state.count):
        suffix, whole = labels.suffixes[number], labels.included[number]
        if suffix.least == math.inf or not include(problem, duals, suffix, whole):
            whole.reduced = math.inf


@inlined
def _gather_reloads(
    terms: ShiftTerms | None,
    problem: Subproblem,
    duals: LocalDuals,
    neighbours: Neighbours,
    labels: _SuffixLabels,
    begin: int,
) -> None:
    """Those that go on through the depot."""
    if terms is None:
        return
    state, empty = labels.state[0], blank(SUFFIX)
    for head in range(len(labels.sizes) if problem.limits.reloads else 0):
        first, last = _block(labels, state.size, head)
        state.work += last - first
        for whole in labels.included[first:last]:
            is_again = head == state.tail or whole.memory & neighbours.bits[head, state.tail]
            if (
                whole.reduced < math.inf
                and not is_again
                and reload_for(problem, terms, duals, whole, empty)
            ):
                memory = remembered(neighbours, whole.memory, head, state.tail)
                _offer(problem, duals, labels, empty, memory, begin)


@inner
def _offer(
    problem: Subproblem,
    duals: LocalDuals,
    labels: _SuffixLabels,
    whole: np.record,
    memory: np.uint32,
    begin: int,
) -> None:
    """Keep the suffix if no other dominates it, and mark those from `begin` on that it does."""
    state = labels.state[0]
    suffix = labels.suffixes[state.count]
    if not precede(problem, duals, whole, state.tail, suffix):
        return
    suffix.memory = memory
    if labels.is_coarse:
        coarsen(problem, suffix)
    state.work += 8
    if is_dominated(problem, duals, labels.rivals, labels.suffixes, suffix, state):
        return
    state.work += 50 + state.count - begin
    for older in labels.suffixes[begin : state.count]:
        if suffix.least <= older.least < math.inf and dominates(problem, duals, suffix, older):
            older.least = math.inf
    add_rival(labels.rivals, suffix, state.count)
    if labels.has_cutoffs:
        lower_cutoffs(labels.cutoffs, duals, suffix)
    state.count += 1

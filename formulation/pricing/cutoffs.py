"""A table that shows in one look that a coarse suffix would be dominated, as most are."""

import math
from typing import NamedTuple

import numpy as np

from lrpcc.formulation.pricing.duals import LocalDuals, triple_duals
from lrpcc.formulation.pricing.graph import SLACK, Subproblem
from lrpcc.formulation.pricing.suffixes import most_spoil
from lrpcc.problem.jit import inlined

_TIME_BUCKETS, _COLD_BUCKETS = 16, 8
_FAR = 1e100  # stands in for no limit, as 0·∞ has no value

_BEST = np.dtype(
    [(name, "f8") for name in ("least", "deliveries", "cold_deliveries", "spoil", "uncooled")]
)
_CLIENT = np.dtype([(name, "f8") for name in ("latest", "per_min", "per_cold_kg")])


class Outline(NamedTuple):
    """Some fields of a suffix that is yet to be made; none is worse than it would be."""

    least: float
    latest: float
    memory: np.uint32
    deliveries: float
    cold_deliveries: float
    spoil: float
    uncooled: float


class Cutoffs(NamedTuple):
    """Time buckets count back from the latest time at which a client can be left."""

    best: np.ndarray  # by client, memory and time bucket: of those with no more memory, nor haste
    clients: np.ndarray
    per_kg: float
    per_spoil: float


def cutoffs_for(problem: Subproblem, duals: LocalDuals, memory_bits: int | None) -> Cutoffs:
    """With no `memory_bits`, an empty table that must not be used."""
    nodes, clients = problem.nodes, np.zeros(len(problem.leaving), _CLIENT)
    ends = nodes["latest"] + SLACK + nodes["service"]
    finite = np.append(ends, problem.limits.closes)
    never = 1 + finite.max(initial=0, where=np.isfinite(finite))
    clients["latest"] = np.minimum(ends[:-1], never)
    span = np.maximum(clients["latest"] - problem.leaving["soonest"], 1)
    clients["per_min"] = (_TIME_BUCKETS - 1) / span
    spoil = [most_spoil(problem, min(end, _FAR)) for end in ends[:-1].tolist()]
    clients["per_cold_kg"] = duals.weight * np.array(spoil)
    colds = _COLD_BUCKETS if duals.weight * problem.limits.cold_deliveries > 0 else 1
    memories = 0 if memory_bits is None else 1 << memory_bits
    best = np.zeros((len(clients), memories, colds, _TIME_BUCKETS), _BEST)
    best["least"] = math.inf
    per_spoil = duals.weight * problem.limits.cold_pickups
    return Cutoffs(best, clients, (colds - 0.5) / problem.limits.payload, per_spoil)


@inlined
def _haste(cutoffs: Cutoffs, node: int, latest: float) -> float:
    client = cutoffs.clients[node]
    return min(max(0.0, client.latest - latest) * client.per_min, float(_TIME_BUCKETS))


@inlined
def is_cut_off(cutoffs: Cutoffs, node: int, new: Outline) -> bool:
    """As `dominates`, for the one suffix that is the likeliest to."""
    time = min(_haste(cutoffs, node, new.latest), _TIME_BUCKETS - 1)
    cold = min(new.cold_deliveries * cutoffs.per_kg, cutoffs.best.shape[2] - 1)
    best = cutoffs.best[np.uint64(node), new.memory, np.uint32(cold), np.uint32(time)]
    more = max(0.0, best.cold_deliveries - new.cold_deliveries)
    least = best.least + more * cutoffs.clients[node].per_cold_kg
    least += max(0.0, best.spoil - new.spoil) * cutoffs.per_spoil
    least += max(0.0, best.uncooled - new.uncooled)
    is_alike = (best.deliveries <= new.deliveries) & ((more == 0) | (new.cold_deliveries > 0))
    return bool((least <= new.least) & is_alike)


@inlined
def lower_cutoffs(cutoffs: Cutoffs, duals: LocalDuals, suffix: np.record) -> None:
    table, memory = cutoffs.best[suffix.node], np.int64(suffix.memory)
    least = suffix.least + triple_duals(duals, suffix.odd)
    first = math.ceil(_haste(cutoffs, suffix.node, suffix.latest))
    per_cold_kg = cutoffs.clients[suffix.node].per_cold_kg
    while memory < len(table):
        for bucket in range(table.shape[1] - 1, -1, -1):
            cold = (bucket + 0.5) / cutoffs.per_kg
            value = least + per_cold_kg * max(0.0, suffix.cold_deliveries - cold)
            for best in table[memory, bucket, first:]:
                if best.least + per_cold_kg * max(0.0, best.cold_deliveries - cold) <= value:
                    break
                best.least, best.deliveries, best.spoil = least, suffix.deliveries, suffix.spoil
                best.cold_deliveries, best.uncooled = suffix.cold_deliveries, suffix.uncooled
        memory = (memory + 1) | np.int64(suffix.memory)  # the next that holds this one

"""A table that shows in one look that a coarse suffix would be dominated, as most are."""

import math
from typing import NamedTuple

import numpy as np

from lrpcc.formulation.pricing.duals import LocalDuals, triple_duals
from lrpcc.formulation.pricing.graph import SLACK, Subproblem
from lrpcc.formulation.pricing.prefixes import cooling_cost, driving_cost
from lrpcc.formulation.pricing.suffixes import most_spoil
from lrpcc.problem.jit import inlined

_TIME_BUCKETS, _COLD_BUCKETS = 16, 8
_FAR = 1e100  # stands in for no limit, as 0·∞ has no value

_BEST = np.dtype(
    [(name, "f8") for name in ("least", "deliveries", "cold_deliveries", "spoil", "uncooled")]
)
_CLIENT = np.dtype([(name, "f8") for name in ("latest", "per_min", "per_cold_kg")])


class ArcTerms(NamedTuple):
    """What `precede` would add to any suffix on one arc, waits aside."""

    tail: int
    latest: float  # at which the tail itself can be left
    minutes: float
    driving: float
    cooling: float
    per_kg: float
    per_cold_kg: float  # to `least`
    spoil: float


class Cutoffs(NamedTuple):
    """`best` is by client, memory, cold bucket and time bucket: the lowest suffix with no more
    memory that may leave as late. Time buckets count back from the end of the client's window."""

    best: np.ndarray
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
def _buckets_back(cutoffs: Cutoffs, node: int, latest: float) -> float:
    client = cutoffs.clients[node]
    return min(max(0.0, client.latest - latest) * client.per_min, float(_TIME_BUCKETS))


@inlined
def arc_terms(problem: Subproblem, duals: LocalDuals, tail: int, head: int) -> ArcTerms:
    arc, node = problem.arcs[tail, head], problem.nodes[tail]
    return ArcTerms(
        tail=tail,
        latest=node.latest + SLACK + node.service,
        minutes=arc.minutes,
        driving=driving_cost(problem, arc),
        cooling=cooling_cost(problem, arc, problem.nodes[head].service),
        per_kg=problem.rates.per_kg_km * arc.km,
        per_cold_kg=duals.weight * (problem.leaving[tail].least_spoil + arc.spoil),
        spoil=arc.spoil,
    )


@inlined
def is_cut_off(cutoffs: Cutoffs, arc: ArcTerms, whole: np.record, memory: np.uint32) -> bool:
    """Whether the likeliest suffix `dominates` the one that this arc would make of `whole`."""
    cold = whole.cold_deliveries
    cooling = arc.cooling if cold > 0 else 0.0
    least = whole.reduced + arc.driving + cooling
    least += arc.per_kg * whole.deliveries + arc.per_cold_kg * cold
    latest = min(whole.latest - arc.minutes, arc.latest)

    time = min(_buckets_back(cutoffs, arc.tail, latest), _TIME_BUCKETS - 1)
    load = min(cold * cutoffs.per_kg, cutoffs.best.shape[2] - 1)
    best = cutoffs.best[np.uint64(arc.tail), memory, np.uint32(load), np.uint32(time)]
    more = max(0.0, best.cold_deliveries - cold)
    rival = best.least + more * cutoffs.clients[arc.tail].per_cold_kg
    rival += max(0.0, best.spoil - whole.spoil - arc.spoil) * cutoffs.per_spoil
    rival += max(0.0, best.uncooled - (whole.uncooled + arc.cooling - cooling))
    is_alike = (best.deliveries <= whole.deliveries) & ((more == 0) | (cold > 0))
    return bool((rival <= least) & is_alike)


@inlined
def lower_cutoffs(cutoffs: Cutoffs, duals: LocalDuals, suffix: np.record) -> None:
    table, memory = cutoffs.best[suffix.node], np.int64(suffix.memory)
    least = suffix.least + triple_duals(duals, suffix.odd)
    first = math.ceil(_buckets_back(cutoffs, suffix.node, suffix.latest))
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

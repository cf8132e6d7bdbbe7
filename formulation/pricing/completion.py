"""Completion bounds: whether any suffix could make a prefix a route within the gap."""

import math
from typing import NamedTuple

import numpy as np

from lrpcc.formulation.pricing.duals import LocalDuals
from lrpcc.formulation.pricing.graph import Subproblem
from lrpcc.formulation.pricing.neighbours import Neighbours
from lrpcc.formulation.pricing.suffixes import SUFFIX, joined
from lrpcc.problem.jit import inlined, inner, kernel

_LOAD_BUCKETS, _TIME_BUCKETS = 16, 32


class Completions(NamedTuple):
    """Suffixes by client and by bucket of deliveries, each bucket by rising `least`."""

    suffixes: np.ndarray
    starts: np.ndarray  # by client and load bucket, flat
    least: np.ndarray  # by client, time bucket and load bucket, among those that are late enough
    least_cold: np.ndarray  # by client and load bucket
    per_kg: float  # buckets
    per_min: float
    nearest: np.ndarray  # by client, those that the bits of a memory stand for


def completions_of(
    problem: Subproblem, suffixes: np.ndarray, neighbours: Neighbours
) -> Completions:
    limits, clients = problem.limits, len(problem.leaving)
    last = suffixes["latest"].max(initial=limits.opens, where=suffixes["latest"] < math.inf)
    per_kg = (_LOAD_BUCKETS - 1) / limits.payload
    buckets = suffixes["node"] * _LOAD_BUCKETS + (suffixes["deliveries"] * per_kg).astype(int)
    order = np.argsort(suffixes["least"])
    order = order[np.argsort(buckets[order].astype(np.uint16), kind="stable")]
    completions = Completions(
        suffixes=suffixes.take(order),
        starts=np.searchsorted(buckets[order], np.arange(clients * _LOAD_BUCKETS + 1)),
        least=np.full((clients, _TIME_BUCKETS, _LOAD_BUCKETS), math.inf),
        least_cold=np.full((clients, _LOAD_BUCKETS), limits.payload),
        per_kg=per_kg,
        per_min=float(_TIME_BUCKETS / (last - limits.opens + 1)),
        nearest=neighbours.nearest,
    )
    _summarise(completions, limits.opens)
    return completions


def no_completions() -> Completions:
    """These rule nothing out."""
    starts, nearest = np.empty(0, np.int64), np.empty((0, 0), np.int64)
    least = np.empty((0, 0, 0)), np.empty((0, 0))
    return Completions(np.empty(0, SUFFIX), starts, *least, 0.0, 0.0, nearest)


@inlined
def _time_bucket(completions: Completions, minutes: float) -> int:
    return int(min(minutes * completions.per_min, _TIME_BUCKETS - 1))


@kernel
def _summarise(completions: Completions, opens: float) -> None:
    for suffix in completions.suffixes:
        node, load = suffix.node, int(suffix.deliveries * completions.per_kg)
        cold = completions.least_cold[node]
        cold[load] = min(cold[load], suffix.cold_deliveries)
        for time in range(_time_bucket(completions, suffix.latest - opens), -1, -1):
            if completions.least[node, time, load] <= suffix.least:
                break
            completions.least[node, time, load] = suffix.least


@inner
def may_complete(
    problem: Subproblem,
    duals: LocalDuals,
    completions: Completions,
    prefix: np.record,
    memory: np.uint32,
    gap: float,
    state: np.record,
) -> bool:
    """`memory` has the neighbours of the prefix's last client that it has visited."""
    node = prefix.node
    least = completions.least[
        node, _time_bucket(completions, prefix.soonest - problem.limits.opens)
    ]
    per_cold_kg = duals.weight * max(0.0, prefix.spoil - problem.leaving[node].least_spoil)
    room = problem.limits.payload - prefix.peak_load
    for load in range(int(room * completions.per_kg), -1, -1):
        left = gap - prefix.reduced - per_cold_kg * completions.least_cold[node, load]
        if least[load] > left:
            continue
        bucket = node * _LOAD_BUCKETS + load
        for suffix in completions.suffixes[
            completions.starts[bucket] : completions.starts[bucket + 1]
        ]:
            if suffix.least > left:
                break
            state.work += 1
            if not suffix.memory & memory and joined(problem, duals, prefix, suffix) <= gap:
                return True
    return False

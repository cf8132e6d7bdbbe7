"""Prefixes of either kind. `terms` is `problem.shift`, apart so that numba drops the other."""

import numpy as np

from lrpcc.formulation.pricing import prefixes
from lrpcc.formulation.pricing.duals import LocalDuals
from lrpcc.formulation.pricing.graph import ShiftTerms, Subproblem
from lrpcc.formulation.pricing.shift_dominance import shift_dominates
from lrpcc.formulation.pricing.shift_prefixes import SHIFT_PREFIX, extend_shift, start_shift
from lrpcc.problem.jit import inlined


def label_type(problem: Subproblem) -> np.dtype:
    return prefixes.PREFIX if problem.shift is None else SHIFT_PREFIX


def releases_of(problem: Subproblem) -> np.ndarray:
    """Those that a trip may choose from."""
    return np.zeros(1) if problem.shift is None else problem.shift.releases


@inlined
def start(
    terms: ShiftTerms | None, problem: Subproblem, duals: LocalDuals, empty: np.record
) -> None:
    prefixes.start(problem, duals, empty)
    if terms is not None:
        start_shift(empty)


@inlined
def extend(
    terms: ShiftTerms | None,
    problem: Subproblem,
    duals: LocalDuals,
    prefix: np.record,
    step: tuple[int, float],
    longer: np.record,
) -> bool:
    if terms is None:
        return prefixes.extend(problem, duals, prefix, step[0], longer)
    return extend_shift(problem, terms, duals, prefix, step, longer)


@inlined
def step_at(
    terms: ShiftTerms | None, problem: Subproblem, stops: np.ndarray, position: int
) -> tuple[int, float]:
    """The step to this position of some stops, which end at the depot."""
    if terms is None:
        return stops[position], 0.0
    release, depot, ahead = problem.limits.opens, len(problem.leaving), position
    while stops[ahead] < depot and (position == 0 or stops[position - 1] > depot):
        release, ahead = max(release, terms.clients[stops[ahead]].release), ahead + 1
    return stops[position], release


@inlined
def dominates(
    terms: ShiftTerms | None,
    problem: Subproblem,
    duals: LocalDuals,
    pair: tuple[np.record, np.record],
    in_both: bool,
) -> bool:
    if terms is None:
        return prefixes.dominates(problem, duals, pair[0], pair[1], in_both)
    return shift_dominates(problem, terms, duals, pair, in_both)

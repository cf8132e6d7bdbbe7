"""The paper's 14 operators by number, and their use in steps 6 to 12 of Algorithm 1."""

from typing import NamedTuple

import numpy as np

from lrpcc.heuristics.paper.draft import SLICE_WORK, Draft
from lrpcc.heuristics.paper.encoding import load, store
from lrpcc.heuristics.paper.exchange import DIFFERENT, DOMINATING, NOT_DOMINATED
from lrpcc.heuristics.paper.mutations import add, decompose
from lrpcc.heuristics.paper.neighbourhoods import (
    INSERT,
    SEGMENT_INSERT,
    SEGMENT_SWAP,
    SWAP,
    TWO_OPT,
    Exchanges,
    first_found,
)
from lrpcc.heuristics.paper.optional_orders import serve_or_skip
from lrpcc.heuristics.paper.population import Population
from lrpcc.problem.jit import kernel
from lrpcc.problem.network import Network

_MOVES = {
    "2-opt": TWO_OPT,
    "swap": SWAP,
    "insert": INSERT,
    "segment swap": SEGMENT_SWAP,
    "segment insert": SEGMENT_INSERT,
}
_EXCHANGES = {
    **{f"DO {name}": (moves, DOMINATING) for name, moves in _MOVES.items()},
    **{f"NDO {name}": (moves, NOT_DOMINATED) for name, moves in _MOVES.items()},
    "insert+": (INSERT, DIFFERENT),
    "swap+": (SWAP, DIFFERENT),
}
_EXCHANGE_BY_NUMBER = tuple(
    Exchanges(number, moves, rule) for number, (moves, rule) in enumerate(_EXCHANGES.values())
)

OPERATORS = (*_EXCHANGES, "add", "decompose")
LOCAL_SEARCHES = range(2 * len(_MOVES))
MUTATIONS = range(len(LOCAL_SEARCHES), len(OPERATORS))
NO_OPERATOR = -1
_FIRST_MUTATION = MUTATIONS.start
_ADD, _DECOMPOSE = OPERATORS.index("add"), OPERATORS.index("decompose")

# One use of an operator, and the work that it took.
STEP = np.dtype([("operator", "i8"), ("work", "i8")])


class Offspring(NamedTuple):
    """Each parent has a row of steps, a mutation and then a local search, and each step a child.

    The child of a step that changed nothing keeps infinite objectives.
    """

    steps: np.ndarray
    children: Population
    pair_cache: np.ndarray  # handed on from one generation to the next


def empty_offspring(
    parents: Population, operators: np.ndarray, pair_cache: np.ndarray
) -> Offspring:
    steps = np.zeros(operators.shape, STEP)
    steps["operator"] = operators
    return Offspring(steps, Population.blank(steps.size, parents.genes.shape[1]), pair_cache)


@kernel
def breed(
    network: Network, draft: Draft, parents: Population, offspring: Offspring, first: int
) -> int:
    """Breed from the parent `first` on, for one slice of work. Give the next parent's number."""
    tally, (steps, children, pair_cache) = draft.tally[0], offspring
    work_limit = tally.work + SLICE_WORK
    for parent in range(first, len(steps)):
        if tally.work > work_limit:
            return parent
        before = tally.work
        load(network, draft, parents.genes[parent])
        for child, step in enumerate(steps[parent], parent * steps.shape[1]):
            if step.operator == NO_OPERATOR:
                continue
            if step.operator >= _FIRST_MUTATION and serve_or_skip(network.rules, network, draft):
                changed = True
            elif step.operator == _ADD:
                changed = add(network, draft)
            elif step.operator == _DECOMPOSE:
                changed = decompose(network, draft)
            else:
                changed = first_found(
                    network, draft, _EXCHANGE_BY_NUMBER[step.operator], pair_cache
                )
            if changed:
                store(network, draft, children.genes[child], children.points[child])
            step.work, before = tally.work - before, tally.work
    return len(steps)

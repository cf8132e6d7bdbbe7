"""The five moves between routes (section 4.3), each searched for its first acceptable child."""

from typing import NamedTuple

import numpy as np

from lrpcc.heuristics.paper.chance import below, permute, rotated
from lrpcc.heuristics.paper.draft import SLICE_WORK, Draft
from lrpcc.heuristics.paper.exchange import try_exchange
from lrpcc.heuristics.paper.splicing import Stretch, gap_around, may_bridge
from lrpcc.problem.evaluator import may_mix
from lrpcc.problem.jit import inlined, kernel
from lrpcc.problem.network import Network


class Lengths(NamedTuple):
    """How many clients a stretch may hold."""

    least: int
    most: int


class Neighbourhood(NamedTuple):
    """One route gives a stretch to another, and takes a stretch back."""

    gives: Lengths
    takes: Lengths


TAIL = -1  # in place of a length: all the clients up to the route's end

_NOTHING, _CLIENT, _SEGMENT, _TAIL = (
    Lengths(0, 0),
    Lengths(1, 1),
    Lengths(2, 3),
    Lengths(TAIL, TAIL),
)

TWO_OPT = Neighbourhood(_TAIL, _TAIL)
SWAP = Neighbourhood(_CLIENT, _CLIENT)
INSERT = Neighbourhood(_CLIENT, _NOTHING)
SEGMENT_SWAP = Neighbourhood(_SEGMENT, _SEGMENT)
SEGMENT_INSERT = Neighbourhood(_SEGMENT, _NOTHING)


class _Search(NamedTuple):
    moves: Neighbourhood
    rule: int
    work_limit: int


@inlined
def _stretch_count(route: np.record, length: int) -> int:
    return route.end - route.begin + 1 - max(length, 0)


@inlined
def _stretch(draft: Draft, index: int, offset: int, length: int) -> Stretch:
    route = draft.routes[index]
    begin = route.begin + offset
    return Stretch(index, begin, route.end if length == TAIL else begin + length)


@inlined
def _try_partners(
    network: Network, draft: Draft, given: Stretch, index: int, search: _Search
) -> bool:
    """Try `given` against each stretch of the route `index`."""
    gap, cargo = gap_around(network, draft, given), draft.tour[given.begin : given.end]
    for length in range(search.moves.takes.least, search.moves.takes.most + 1):
        count = _stretch_count(draft.routes[index], length)
        first = below(draft.random, count)
        for step in range(count):
            taken = _stretch(draft, index, rotated(step, first, count), length)
            draft.tally[0].work += 1
            if (
                may_bridge(network, gap_around(network, draft, taken), cargo)
                and may_bridge(network, gap, draft.tour[taken.begin : taken.end])
                and try_exchange(network, draft, given, taken, search.rule)
            ):
                return True
            if draft.tally[0].work > search.work_limit:
                return False
    return False


@inlined
def _try_pair(network: Network, draft: Draft, giver: int, taker: int, search: _Search) -> bool:
    for length in range(search.moves.gives.least, search.moves.gives.most + 1):
        count = _stretch_count(draft.routes[giver], length)
        first = below(draft.random, count)
        for step in range(count):
            given = _stretch(draft, giver, rotated(step, first, count), length)
            if _try_partners(network, draft, given, taker, search):
                return True
    return False


@inlined
def _spans(lengths: Lengths, route: np.record) -> bool:
    return lengths.most == TAIL or lengths.least <= route.end - route.begin <= lengths.most


@inlined
def _try_whole_routes(
    network: Network, draft: Draft, giver: int, taker: int, search: _Search
) -> bool:
    """Routes whose cargo may not mix can only trade all their clients, and so their depots."""
    one, other = draft.routes[giver], draft.routes[taker]
    given, taken = Stretch(giver, one.begin, one.end), Stretch(taker, other.begin, other.end)
    return (
        one.depot != other.depot
        and _spans(search.moves.gives, one)
        and _spans(search.moves.takes, other)
        and try_exchange(network, draft, given, taken, search.rule)
    )


@kernel
def first_found(network: Network, draft: Draft, moves: Neighbourhood, rule: int) -> bool:
    """Go through the whole neighbourhood in random order, and make the first move that the rule
    accepts. On a very large plan, give up after a slice of work."""
    search = _Search(moves, rule, draft.tally[0].work + SLICE_WORK)
    order = draft.order[: draft.tally[0].routes]
    permute(draft.random, order)
    symmetric = moves.gives == moves.takes
    for place, giver in enumerate(order):
        for taker in order[place + 1 if symmetric else 0 :]:
            draft.tally[0].work += 1
            if draft.tally[0].work > search.work_limit:
                return False
            if may_mix(network, draft.routes[giver].kinds | draft.routes[taker].kinds):
                if giver != taker and _try_pair(network, draft, giver, taker, search):
                    return True
            elif _try_whole_routes(network, draft, giver, taker, search):
                return True
    return False

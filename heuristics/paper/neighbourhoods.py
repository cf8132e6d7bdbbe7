"""The five moves between routes (section 4.3), each searched for its first acceptable child."""

from typing import NamedTuple

import numpy as np

from lrpcc.heuristics.paper.draft import SLICE_WORK, Draft, hash_with
from lrpcc.heuristics.paper.exchange import try_exchange
from lrpcc.heuristics.paper.merging import merged
from lrpcc.heuristics.paper.pair_cache import fleet_key, route_key, slot_of
from lrpcc.heuristics.paper.splicing import Stretch, gap_around, may_bridge, rotated
from lrpcc.heuristics.random_generator import below, permute
from lrpcc.problem.jit import inlined, inner
from lrpcc.problem.network import Network
from lrpcc.problem.rules.mixing import may_mix


class Lengths(NamedTuple):
    """How many stops a stretch may hold: one number, or two that follow each other."""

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


class Exchanges(NamedTuple):
    """An operator: a neighbourhood, and the rule by which it accepts a child."""

    number: int
    moves: Neighbourhood
    rule: int


@inlined
def _stretch_count(route: np.record, lengths: Lengths) -> int:
    """Enough numbers for `_stretch` to give every stretch of these lengths."""
    places = route.end - route.begin + 1 - max(lengths.least, 0)
    return places * (lengths.most - lengths.least + 1)


@inlined
def _stretch(draft: Draft, index: int, lengths: Lengths, number: int) -> Stretch:
    """The stretch of this number. One that is a client too long passes the end of its route."""
    route, choices = draft.routes[index], lengths.most - lengths.least  # 0 or 1
    begin = route.begin + (number >> choices)
    end = route.end if lengths.least == TAIL else begin + lengths.least + (number & choices)
    return Stretch(index, begin, end)


@merged
def _search_pair(
    network: Network, draft: Draft, pair: tuple[int, int], operator: Exchanges, work_limit: int
) -> bool:
    """Try each stretch of the first route against each of the second, from a random start."""
    (giver, taker), (gives, takes) = pair, operator.moves
    one, other = draft.routes[giver], draft.routes[taker]
    # Routes whose cargo may not mix can only trade depots (all clients) or vehicles (none).
    whole_only = draft.shortcuts[0].mixing and not may_mix(network, one.kinds | other.kinds)
    if whole_only and takes.most == 0:
        return False
    screens_windows = draft.shortcuts[0].windows
    offers, returns = _stretch_count(one, gives), _stretch_count(other, takes)
    first_offer, first_return = below(draft.generator, offers), below(draft.generator, returns)
    for offer in range(offers):
        given = _stretch(draft, giver, gives, rotated(offer, first_offer, offers))
        if not _is_allowed(given, one, whole_only):
            continue
        gap = gap_around(network, draft, given)
        for step in range(returns):
            taken = _stretch(draft, taker, takes, rotated(step, first_return, returns))
            if not _is_allowed(taken, other, whole_only):
                continue
            if whole_only and (given.begin == given.end) != (taken.begin == taken.end):
                continue
            if screens_windows and not (
                may_bridge(network, gap, draft.tour[taken.begin : taken.end])
                and may_bridge(
                    network, gap_around(network, draft, taken), draft.tour[given.begin : given.end]
                )
            ):
                continue
            if try_exchange(network, draft, given, taken, operator.rule):
                return True
        draft.tally[0].work += returns
        if draft.tally[0].work > work_limit:
            break
    return False


@inlined
def _is_allowed(stretch: Stretch, route: np.record, whole_only: bool) -> bool:
    if whole_only:
        return stretch.end == route.end and stretch.begin in (route.begin, route.end)
    return stretch.end <= route.end


@inner
def first_found(
    network: Network, draft: Draft, operator: Exchanges, pair_cache: np.ndarray
) -> bool:
    """Go through the whole neighbourhood in random order, and make the first move that the
    operator accepts. On a very large plan, give up after a slice of work."""
    tally = draft.tally[0]
    work_limit, shared_key = tally.work + SLICE_WORK, fleet_key(draft, operator.number)
    order, keys = draft.order[: tally.routes], draft.order[tally.routes :]
    permute(draft.generator, order)
    for place, index in enumerate(order):
        keys[place] = route_key(draft, index)
    symmetric = operator.moves.gives == operator.moves.takes
    for place, giver in enumerate(order):
        giver_key, first = hash_with(shared_key, keys[place]), place + 1 if symmetric else 0
        tally.work += len(order) - first
        for other in range(first, len(order)):
            key = hash_with(giver_key, keys[other])
            if other == place or pair_cache[slot_of(key)] == key:
                continue
            taker, full_depots = order[other], tally.full_depots
            if _search_pair(network, draft, (giver, taker), operator, work_limit):
                return True
            if tally.work > work_limit:
                return False
            # In another plan, a depot that was full may have room.
            if draft.shortcuts[0].pairs and tally.full_depots == full_depots:
                pair_cache[slot_of(key)] = key
    return False

"""The ways to divide a node's plans in two, and the choice among them."""

from typing import NamedTuple

import numpy as np

from lrpcc.formulation.fast.tree.columns import Columns, is_route, overlap, serves
from lrpcc.formulation.fast.tree.corners import lies_in
from lrpcc.formulation.fast.tree.simplex import Lp
from lrpcc.problem.jit import inlined, inner, wide

# Each kind is a question. Its "yes" side is searched first.
WHOLE = 0  # no division: the node is solved again
PAIR = 1  # do clients `first` and `second` share a route?
DEPOT = 2  # is client `first` served from the depot of row `second`?
ROUTE = 3  # is column `first` used?
FRESH = 4  # is the corner's limit below `share`?

_FRACTION = 1e-6
_PRIOR_COUNT = 0.1
_LEAST_MOVE = 0.01
_LEAST_PROMISE = 1e-30  # so that a question is asked even if nothing is expected of it


class History(NamedTuple):
    """What each PAIR and DEPOT question has gained, for each unit that the LP had to move."""

    gains: np.ndarray  # by answer, `first` and `second`
    counts: np.ndarray
    shares: np.ndarray  # by `first` and `second`: room for the LP's answers, kept at 0
    prior: np.ndarray  # by client, the gain to expect before any is known


@inlined
def allows(columns: Columns, node: np.record, is_yes: bool, column: int) -> bool:
    """Whether a column may be used on this side of the node's split."""
    if node.kind == PAIR:
        first, second = serves(columns, column, node.first), serves(columns, column, node.second)
        return first == second if is_yes else not (first & second)
    if node.kind == DEPOT:
        is_from = columns.entries[column].delivery_row == node.second
        return (not serves(columns, column, node.first)) | (is_from == is_yes)
    if node.kind == ROUTE:
        is_same = column == node.first
        return is_same or not overlap(columns, column, node.first) if is_yes else not is_same
    if node.kind == FRESH and column >= columns.first_corner:
        return (-columns.entries[column].damage < node.share) == is_yes
    return True


@inlined
def learn(history: History, node: np.record, is_yes: bool, gain: float) -> None:
    if node.kind == PAIR or node.kind == DEPOT:
        key = int(is_yes), node.first, node.second
        history.gains[key] += gain / max(1 - node.share if is_yes else node.share, _LEAST_MOVE)
        history.counts[key] += 1


@inner
def split_corners(columns: Columns, lp: Lp, base_cost: float) -> bool:
    """If the LP's solution lies in no corner, part the corners on either side of it."""
    cost, damage = base_cost, 0.0
    for basic in lp.basis:
        if is_route(columns, basic.column):
            cost += basic.value * columns.entries[basic.column].cost
            damage += basic.value * columns.entries[basic.column].damage
    fresher = others = 0
    for place in range(lp.node.count - 1, 0, -1):
        if lp.live[place] < columns.first_corner:
            break
        corner = columns.entries[lp.live[place]]
        if lies_in(corner, cost, damage - _FRACTION):
            return False
        fresher += -corner.damage < damage - _FRACTION
        others += -corner.damage >= damage - _FRACTION
    lp.node.kind, lp.node.share = FRESH, damage - _FRACTION
    return fresher > 0 and others > 0


@inner
def split_clients(columns: Columns, lp: Lp, history: History) -> bool:
    """Choose the fractional PAIR or DEPOT that promises most on both sides, if there is one."""
    best = 0.0
    for is_adding in (True, False):
        for basic in lp.basis:
            if not is_route(columns, basic.column) or basic.value < _FRACTION:
                continue
            entry, clients = columns.entries[basic.column], columns.ones[basic.column]
            for place in range(entry.ones):
                if clients[place] >= columns.client_count:
                    break
                for other in range(place + 1):
                    first = wide(clients[place])
                    second = wide(entry.delivery_row if other == place else clients[other])
                    share = history.shares[first, second]
                    history.shares[first, second] = share + basic.value if is_adding else 0.0
                    if is_adding or not _FRACTION < share < 1 - _FRACTION:
                        continue
                    promise = _promise(history, first, second, share)
                    if promise > best:
                        node, best = lp.node, promise
                        node.kind = DEPOT if other == place else PAIR
                        node.first, node.second, node.share = first, second, share
    return best > 0


@inlined
def _promise(history: History, first: int, second: int, share: float) -> float:
    promise, prior = 1.0, history.prior[first]
    if second < len(history.prior):
        prior = min(prior, history.prior[second])
    for is_yes in range(2):
        key = is_yes, first, second
        rate = (history.gains[key] + _PRIOR_COUNT * prior) / (history.counts[key] + _PRIOR_COUNT)
        promise *= rate * (1 - share if is_yes else share)
    return promise + _LEAST_PROMISE


@inner
def split_routes(columns: Columns, lp: Lp) -> bool:
    """Choose the LP's most fractional route, or failing that any route that has a rival."""
    node, best = lp.node, _FRACTION
    node.kind = ROUTE
    for basic in lp.basis:
        if is_route(columns, basic.column) and min(basic.value, 1 - basic.value) > best:
            node.first, best = basic.column, min(basic.value, 1 - basic.value)
    if best > _FRACTION:
        return True
    for basic in lp.basis:
        if (
            is_route(columns, basic.column)
            and basic.value > 0.5
            and _ask_of(columns, lp, basic.column)
        ):
            return True
    for column in lp.live[: node.count]:
        if is_route(columns, wide(column)) and _ask_of(columns, lp, wide(column)):
            return True
    return False


@inner
def _ask_of(columns: Columns, lp: Lp, route: int) -> bool:
    """Make the node's question one about this route; whether any other overlaps it."""
    lp.node.first = route
    for other in lp.live[: lp.node.count]:
        if other != route and overlap(columns, wide(other), route):
            return True
    return False

"""Putting unserved clients into a draft, and taking some out again, for the random start."""

import math
from typing import NamedTuple

import numpy as np

from lrpcc.heuristics.paper.chains import serve_in_chain
from lrpcc.heuristics.paper.draft import SLICE_WORK, Draft, remove_route
from lrpcc.heuristics.paper.placing import add_trip, join_route, open_route, stop_of
from lrpcc.heuristics.paper.splicing import Stretch, rotated, splice
from lrpcc.heuristics.random_generator import below
from lrpcc.problem.jit import inner, kernel, wide
from lrpcc.problem.network import Network

_CHAIN_TRIES = 3


class InsertionPolicy(NamedTuple):
    """How clients are placed."""

    depots: np.ndarray  # a new route tries a random one of the first `favoured`, then all in turn
    favoured: int
    new_route_percent: int  # how often a client gets a new route before the others are tried
    reloads_first: bool  # a further trip is tried before a further truck
    shortest: bool  # take the place of least detour, not the first that is feasible


@inner
def _serve_alone(
    network: Network, draft: Draft, client: np.ndarray, policy: InsertionPolicy
) -> bool:
    """On a new truck, or on a further trip of one that is out."""
    if policy.reloads_first and add_trip(network.rules, network, draft, wide(client[0])):
        return True
    first = below(draft.generator, policy.favoured)
    for step in range(len(policy.depots)):
        place = rotated(step, first, policy.favoured) if step < policy.favoured else step
        if open_route(network, draft, policy.depots[place], client):
            return True
    return not policy.reloads_first and add_trip(network.rules, network, draft, wide(client[0]))


@kernel
def insert_clients(
    network: Network, draft: Draft, clients: np.ndarray, policy: InsertionPolicy
) -> int:
    """Place each client that can be, for one slice of work. Give how many have been tried."""
    work_limit = draft.tally[0].work + SLICE_WORK
    for place in range(len(clients)):
        if draft.tally[0].work > work_limit:
            return place
        client = clients[place : place + 1]
        if not math.isnan(draft.visits[client[0]].leave):
            continue
        eager = below(draft.generator, wide(100)) < policy.new_route_percent
        if (
            (eager and _serve_alone(network, draft, client, policy))
            or join_route(network, draft, client, policy.shortest)
            or _serve_alone(network, draft, client, policy)
        ):
            continue
        for _ in range(_CHAIN_TRIES):
            if serve_in_chain(network, draft, client[0]):
                break
    return len(clients)


@kernel
def remove_around(network: Network, draft: Draft, client: int, reach: int) -> None:
    """Unserve a client and up to `reach` stops on each side; all, if the rest breaks."""
    index, position, _ = stop_of(draft, client)
    if index < 0:
        return
    route, room = draft.routes[index], draft.scratch[0]
    begin = max(route.begin, position - below(draft.generator, reach + 1))
    end = min(route.end, position + 1 + below(draft.generator, reach + 1))
    rest = room[: splice(network.rules, draft, Stretch(index, begin, end), room[:0], room)]
    depot = route.depot
    remove_route(draft, index)
    if len(rest):
        open_route(network, draft, depot, rest)

"""A new route for a client whom no depot can serve alone."""

import math

import numpy as np

from lrpcc.heuristics.paper.draft import Draft, copy_stops
from lrpcc.heuristics.paper.merging import merged
from lrpcc.heuristics.paper.placing import open_route
from lrpcc.heuristics.random_generator import below
from lrpcc.problem.jit import wide
from lrpcc.problem.network import Network
from lrpcc.problem.rules.mixing import may_mix

_LONGEST_CHAIN = 30


@merged
def _random_link(network: Network, draft: Draft, chain: np.ndarray, at_front: bool) -> int:
    """A random unserved client that could come just before or after the chain, or -1."""
    nodes, shortcuts, kinds = network.nodes, draft.shortcuts[0], 0
    for stop in chain:
        kinds |= 1 << nodes[stop].cargo
    link, seen = -1, 0
    draft.tally[0].work += len(nodes)
    for other in range(network.depot_count, len(nodes)):
        if not math.isnan(draft.visits[other].leave):
            continue
        tail, head = (other, wide(chain[0])) if at_front else (wide(chain[-1]), other)
        arrival = nodes[tail].earliest + nodes[tail].service + network.arcs[tail, head].minutes
        usable = arrival < math.inf and (arrival <= nodes[head].latest or not shortcuts.windows)
        for stop in chain:
            usable &= stop != other
        if usable and (may_mix(network, kinds | 1 << nodes[other].cargo) or not shortcuts.mixing):
            seen += 1
            link = other if below(draft.generator, seen) == 0 else link
    return link


@merged
def serve_in_chain(network: Network, draft: Draft, client: int) -> bool:
    """Where roads are missing or slow, a client may be reached only by way of other clients."""
    depot = below(draft.generator, network.depot_count)
    chain, room = draft.scratch[0][:1], draft.scratch[1]
    chain[0] = client
    for _ in range(_LONGEST_CHAIN):
        no_way_out = network.arcs[depot, chain[0]].minutes == math.inf
        no_way_home = network.arcs[chain[-1], depot].minutes == math.inf
        at_front = no_way_out if no_way_out != no_way_home else below(draft.generator, wide(2)) == 0
        link = _random_link(network, draft, chain, at_front)
        if link < 0:
            return False
        room[0] = room[len(chain)] = link
        copy_stops(chain, room, 1 if at_front else 0)
        chain = draft.scratch[0][: copy_stops(room[: len(chain) + 1], draft.scratch[0], 0)]
        if open_route(network, draft, depot, chain):
            return True
    return False

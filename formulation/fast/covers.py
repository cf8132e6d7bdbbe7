"""Builds the graph of all exact covers whose reduced costs sum to at most a budget.

A node is a set of clients still to serve, and an edge is a route. Millions of covers pass through
a few thousand such sets, so each set is worked out once. Capacities play no part here.

The search is depth-first, on an explicit stack so that it can pause. Each level keeps the
candidates that still fit, and branches on the client with the fewest.
"""

import math
from typing import NamedTuple

import numpy as np

from lrpcc.formulation.fast.bits import ONE, are_equal, has_client, is_subset, lowest_bit, slot_of
from lrpcc.problem.jit import inlined, kernel

DONE, PAUSED, FULL = range(3)
END = 0  # the node with no client left; in the hash table, an empty slot

_NODE_WORK = 20  # a unit of work is about that of testing one candidate
_KEPT_WORK = 4

NODE = np.dtype(
    [
        ("room", "f8"),  # its edges hold every cover within this much
        ("least", "f8"),  # the least Σ rc of a cover; infinite if none is within the room
        ("first", "i4"),  # its edges
        ("last", "i4"),
        ("left", "i8"),  # clients
    ]
)
EDGE = np.dtype([("candidate", "i4"), ("node", "i4")])
FRAME = np.dtype(
    [
        ("room", "f8"),
        ("shares", "f8"),  # Σ over the clients left of their least share: a bound on any cover
        ("node", "i8"),
        ("first", "i8"),  # this level's candidates are pool[first:last]
        ("last", "i8"),
        ("cursor", "i8"),  # the next of them to try; −1 before they are listed
        ("client", "i8"),
    ]
)
STATE = np.dtype([(name, "i8") for name in ("depth", "work", "pause_at", "nodes", "edges")])


class Candidates(NamedTuple):
    """Client sets in order of their best route's reduced cost."""

    reduced: np.ndarray
    masks: np.ndarray
    sizes: np.ndarray
    shares: np.ndarray  # the reduced cost for each of a route's clients


class Graph(NamedTuple):
    nodes: np.ndarray
    masks: np.ndarray  # by node, with a spare last row
    edges: np.ndarray
    slots: np.ndarray  # a hash table of nodes by mask


class Stack(NamedTuple):
    """Level 0 holds all candidates, and level 1 is the root."""

    frames: np.ndarray
    shares: np.ndarray  # by level and client
    counts: np.ndarray  # by client
    pool: np.ndarray  # candidates, level after level
    heads: np.ndarray  # beside the pool: the node that each branch led to, or −1
    state: np.ndarray  # one STATE


@kernel
def grow_graph(candidates: Candidates, graph: Graph, stack: Stack) -> int:
    """Go on until `DONE`, `PAUSED` or `FULL`."""
    state = stack.state[0]
    while state.depth > 0:
        if state.work > state.pause_at:
            return PAUSED
        frame = stack.frames[state.depth]
        if frame.cursor < 0:
            _list_candidates(candidates, graph, stack)
        most = frame.last - frame.first + 1  # new nodes, or edges, that this level may add
        if state.nodes + most >= len(graph.nodes) or state.edges + most >= len(graph.edges):
            return FULL
        if _next_branch_to_expand(candidates, graph, stack):
            state.depth += 1
        else:
            _write_edges(candidates, graph, stack)
            state.depth -= 1
    return DONE


@inlined
def _list_candidates(candidates: Candidates, graph: Graph, stack: Stack) -> None:
    """Filter the parent's candidates, bound the covers, and pick the client to branch on."""
    depth = stack.state[0].depth
    parent, frame = stack.frames[depth - 1], stack.frames[depth]
    uncovered, shares, counts = graph.masks[frame.node], stack.shares[depth], stack.counts
    for client in range(len(counts)):
        shares[client], counts[client] = math.inf, 0

    last, seen = parent.last, 0
    for place in range(parent.first, parent.last):
        candidate = stack.pool[place]
        if candidates.reduced[candidate] > frame.room:
            break
        seen += 1
        stack.pool[last] = candidate
        last += is_subset(candidates.masks[candidate], uncovered)
    for place in range(parent.last, last):
        candidate, stack.heads[place] = stack.pool[place], -1
        for word in range(len(uncovered)):
            bits = candidates.masks[candidate, word]
            while bits:
                client = 64 * word + lowest_bit(bits)
                shares[client] = min(shares[client], candidates.shares[candidate])
                counts[client] += 1
                bits &= bits - ONE
    stack.state[0].work += _NODE_WORK + seen + _KEPT_WORK * (last - parent.last)

    frame.shares, fewest = 0.0, last + 1
    for word in range(len(uncovered)):
        bits = uncovered[word]
        while bits:
            client = 64 * word + lowest_bit(bits)
            frame.shares += shares[client]
            if counts[client] < fewest:
                frame.client, fewest = client, counts[client]
            bits &= bits - ONE
    frame.first = frame.cursor = parent.last
    frame.last = last if frame.shares <= frame.room else frame.first


@inlined
def _next_branch_to_expand(candidates: Candidates, graph: Graph, stack: Stack) -> bool:
    """Find where each branch leads, stopping at a node not yet known for the room it is left."""
    state = stack.state[0]
    frame, child = stack.frames[state.depth], stack.frames[state.depth + 1]
    for place in range(frame.cursor, frame.last):
        candidate = stack.pool[place]
        if not has_client(candidates.masks[candidate], frame.client):
            continue
        state.work += _KEPT_WORK
        left = graph.nodes[frame.node].left - candidates.sizes[candidate]
        room = frame.room - candidates.reduced[candidate]
        if left == 0:
            stack.heads[place] = END
        elif _shares_after(candidates.masks[candidate], graph, stack) <= room:
            node = stack.heads[place] = _node_of_spare_mask(graph, stack, left)
            known = graph.nodes[node]
            if known.room < room and (known.least <= room or known.least == math.inf):
                frame.cursor = place + 1
                child.node, child.room, child.cursor = node, room, -1
                return True
    return False


@inlined
def _shares_after(mask: np.ndarray, graph: Graph, stack: Stack) -> float:
    """Write the clients that a route leaves to the spare mask, and bound their cover."""
    depth = stack.state[0].depth
    frame, spare = stack.frames[depth], len(graph.masks) - 1
    bound = frame.shares
    for word in range(len(mask)):
        bits = mask[word]
        graph.masks[spare, word] = graph.masks[frame.node, word] & ~bits
        while bits:
            bound -= stack.shares[depth, 64 * word + lowest_bit(bits)]
            bits &= bits - ONE
    return bound


@inlined
def _node_of_spare_mask(graph: Graph, stack: Stack, left: int) -> int:
    state, mask = stack.state[0], graph.masks[len(graph.masks) - 1]
    state.work += _NODE_WORK
    slot = slot_of(mask, len(graph.slots))
    while graph.slots[slot] != END:
        if are_equal(graph.masks[graph.slots[slot]], mask):
            return graph.slots[slot]
        slot = (slot + 1) & (len(graph.slots) - 1)
    number = graph.slots[slot] = state.nodes
    state.nodes += 1
    for word in range(len(mask)):
        graph.masks[number, word] = mask[word]
    node = graph.nodes[number]
    node.room, node.least, node.left = -math.inf, math.inf, left
    node.first = node.last = 0
    return number


@inlined
def _write_edges(candidates: Candidates, graph: Graph, stack: Stack) -> None:
    """Keep the branches that lead to a cover within the room. They replace any older edges."""
    state = stack.state[0]
    frame = stack.frames[state.depth]
    node = graph.nodes[frame.node]
    node.room, node.first = frame.room, state.edges
    for place in range(frame.first, frame.last):
        if stack.heads[place] < 0:
            continue
        total = candidates.reduced[stack.pool[place]] + graph.nodes[stack.heads[place]].least
        if total <= frame.room:
            edge = graph.edges[state.edges]
            edge.candidate, edge.node = stack.pool[place], stack.heads[place]
            node.least = min(node.least, total)
            state.edges += 1
    node.last = state.edges

"""Sets up the graphs of covers, and joins those of the two halves of the clients into one."""

from typing import NamedTuple

import numpy as np

from lrpcc.formulation.fast.covers import EDGE, END, FRAME, NODE, STATE, Candidates, Graph, Stack
from lrpcc.formulation.routes.table import RouteTable, client_masks

ROOT = 1

_WORK_PER_NODE = 100
_MOST_NODES = 2**22
_EDGES_PER_NODE = 4
_MOST_EDGES = 20_000_000
_ROUNDING = 1e-14


class Covers(NamedTuple):
    """A graph of covers with no dead ends. Edges lead to lower nodes; the last is the root."""

    starts: np.ndarray  # a node's edges are starts[node]:starts[node + 1]
    routes: np.ndarray  # by edge, a number in the table
    heads: np.ndarray  # by edge
    least: float  # Σ rc of the best cover

    def then(self, later: "Covers") -> "Covers":
        """The covers of both: this graph's end becomes the root of the later one."""
        return Covers(
            np.append(later.starts, self.starts[2:] + len(later.heads)),
            np.append(later.routes, self.routes),
            np.append(later.heads, self.heads + (len(later.starts) - 2)),
            self.least + later.least,
        )


def no_clients() -> Covers:
    return Covers(np.zeros(2, np.int64), np.empty(0, np.int32), np.empty(0, np.int32), 0.0)


class Growth:
    """The arrays in which `grow_graph` works out the covers of some clients."""

    def __init__(
        self,
        table: RouteTable,
        members: np.ndarray,
        routes: tuple[np.ndarray, np.ndarray],
        budget: float,
        work: int,
    ) -> None:
        numbers, reduced = routes
        everyone = client_masks(np.flatnonzero(members)[:, None], len(members))
        mask, size = np.bitwise_or.reduce(everyone, axis=0), len(everyone)
        sets = table.set_of[numbers]
        mine = (table.masks[sets] & mask).any(axis=1) & (reduced <= budget)
        numbers, sets, reduced = numbers[mine], sets[mine], reduced[mine]
        # The graph grows over client sets, each at its best route; the other routes join later.
        order = np.argsort(sets, kind="stable")
        self._numbers, self._reduced = numbers[order], reduced[order]
        sets, firsts, counts = np.unique(sets[order], return_index=True, return_counts=True)
        best_first = np.argsort(self._reduced[firsts], kind="stable")
        sets, self._firsts, self._counts = sets[best_first], firsts[best_first], counts[best_first]
        reduced, masks = self._reduced[self._firsts], table.masks[sets] & mask
        sizes = np.bitwise_count(masks).sum(axis=1, dtype=np.int32)
        self.candidates = Candidates(reduced, masks, sizes, reduced / sizes)
        self.graph = _graph(mask, size, min(_MOST_NODES, len(sets) + 4 + work // _WORK_PER_NODE))
        self.stack = _stack(len(sets), size + 2, len(members), budget)

    def is_too_large(self) -> bool:
        """Whether the graph would pass its memory limit once all routes have joined it."""
        edges = self.graph.edges[: self.stack.state[0]["edges"]]
        return bool(self._counts[edges["candidate"]].sum() > _MOST_EDGES)

    def covers(self) -> Covers | None:
        """The finished graph, compacted; `None` if there is no cover."""
        nodes = self.graph.nodes[: self.stack.state[0]["nodes"]]
        if np.isinf(nodes[ROOT]["least"]):
            return None
        live = np.flatnonzero(np.isfinite(nodes["least"]))
        live = live[np.argsort(nodes["left"][live], kind="stable")]
        renumbered = np.zeros(len(nodes), np.int32)
        renumbered[live] = np.arange(len(live))
        tails, places = _ranges(nodes["first"][live], (nodes["last"] - nodes["first"])[live])
        edges = self.graph.edges.take(places)
        room = nodes["room"][live][tails] - nodes["least"][edges["node"]]
        owners, routes = _ranges(self._firsts[edges["candidate"]], self._counts[edges["candidate"]])
        fits = self._reduced[routes] <= room[owners] + _ROUNDING * (1 + abs(nodes[ROOT]["room"]))
        owners, routes = owners[fits], routes[fits]
        return Covers(
            starts=np.searchsorted(tails[owners], np.arange(len(live) + 1)),
            routes=self._numbers[routes],
            heads=renumbered[edges["node"][owners]],
            least=float(nodes[ROOT]["least"]),
        )


def _ranges(firsts: np.ndarray, counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """All members of the given ranges: which range each is from, and the member itself."""
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, (firsts - np.cumsum(counts) + counts)[owners] + np.arange(len(owners))


def _graph(mask: np.ndarray, size: int, nodes: int) -> Graph:
    graph = Graph(
        nodes=np.empty(nodes, NODE),
        masks=np.empty((nodes + 1, len(mask)), np.uint64),
        edges=np.empty(_EDGES_PER_NODE * nodes, EDGE),
        slots=np.zeros(1 << (2 * nodes - 1).bit_length(), np.int32),
    )
    graph.nodes[END] = (np.inf, 0.0, 0, 0, 0)
    graph.nodes[ROOT], graph.masks[ROOT] = (-np.inf, np.inf, 0, 0, size), mask
    return graph


def _stack(candidates: int, levels: int, clients: int, budget: float) -> Stack:
    stack = Stack(
        frames=np.zeros(levels, FRAME),
        shares=np.zeros((levels, clients)),
        counts=np.zeros(clients, np.int32),
        pool=np.empty(levels * candidates + 1, np.uint32),
        heads=np.empty(levels * candidates + 1, np.int32),
        state=np.zeros(1, STATE),
    )
    stack.pool[:candidates] = np.arange(candidates)
    stack.frames[0]["last"] = candidates
    root = stack.frames[1]
    root["room"], root["node"], root["cursor"] = budget, ROOT, -1
    stack.state["depth"], stack.state["nodes"] = 1, ROOT + 1
    return stack

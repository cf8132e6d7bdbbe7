"""Lists the feasible routes within a memory budget: first the sequences, then their scores."""

from collections.abc import Iterator

import numpy as np

from lrpcc.formulation.errors import ModelTooLarge, OutOfTime
from lrpcc.formulation.routes.batch import SEQUENCE
from lrpcc.formulation.routes.memory import GIB, default_budget
from lrpcc.formulation.routes.scoring import CLIENT_SET, ROUTE, ROUTE_DOMINANCE, Batch, score_sets
from lrpcc.formulation.routes.sequences import best_case_of, extend_sequences
from lrpcc.formulation.routes.table import WORD_BITS, RouteTable, client_masks
from lrpcc.formulation.routes.twins import Twins, twins_of
from lrpcc.problem.control import Control
from lrpcc.problem.network import STOP, Network
from lrpcc.problem.scorer import Scorer

_SLICE = 2**20  # extensions or routes tried between two looks at the clock
_BYTES_PER_ROUTE = ROUTE.itemsize + 4  # and its set's number
_MOST_ROUTES = 2**31 - 1
_SAMPLE_EXTENSIONS, _LEAST_SAMPLE = 30_000, 20


class _Quota:
    """What is left of the time and the memory."""

    def __init__(self, control: Control, budget: int) -> None:
        self.control = control
        self.budget = self.left = budget

    def spend(self, size: int, stage: str) -> None:
        self.left -= size
        if self.left < 0:
            raise ModelTooLarge(
                f"There are too many routes to list in {self.budget / GIB:.3g} GiB."
            )
        if self.control.expired():
            raise OutOfTime("The time ran out while the routes were being listed.")
        self.control.report(stage)


def list_routes(
    scorer: Scorer, control: Control, *, budget: int | None = None, keep_dominated: bool = False
) -> RouteTable:
    """Every feasible route, less those that another can replace in any plan at no loss.

    Raises `ModelTooLarge` past `budget` bytes, and `OutOfTime`.
    """
    quota = _Quota(control, min(budget or default_budget(), _MOST_ROUTES * ROUTE.itemsize))
    try:
        network = scorer.network
        keep_dominated = keep_dominated or not ROUTE_DOMINANCE.holds_for(network)
        twins = Twins.none(len(network.nodes)) if keep_dominated else twins_of(network)
        layers = _list_sequences(network, twins, quota)
        quota.left = quota.budget - sum(layer.nbytes for layer in layers)
        return _score_layers(scorer, layers, quota, keep_dominated)
    except MemoryError:
        raise ModelTooLarge("The memory ran out while the routes were being listed.") from None


def expected_size(network: Network) -> tuple[float, float]:
    """About how many sequences there are, and the bytes of their routes; from samples, at once."""
    best, twins = best_case_of(network), twins_of(network)
    clients = len(network.nodes) - network.depot_count
    sample, count, total = np.empty((1, 0), SEQUENCE), 1.0, 0.0
    while len(sample) and total < _MOST_ROUTES:
        room = np.empty((len(sample) * clients + 1, sample.shape[1] + 1), SEQUENCE)
        longer = room[: extend_sequences(network, best, twins, sample, room)]
        count *= len(longer) / len(sample)
        total += count
        most = min(len(longer), max(_LEAST_SAMPLE, _SAMPLE_EXTENSIONS // clients))
        sample = longer[np.linspace(0, len(longer) - 1, most).astype(int)]
    return total, total * _expected_bytes(network)


def _expected_bytes(network: Network) -> int:
    """For each sequence: a client set, and a route from each depot."""
    words = -(-(len(network.nodes) - network.depot_count) // WORD_BITS)
    return CLIENT_SET.itemsize + 8 * words + network.depot_count * _BYTES_PER_ROUTE


def _list_sequences(network: Network, twins: Twins, quota: _Quota) -> list[np.ndarray]:
    """The sequences of each length. They are cheap, so too many are found out at once."""
    best, expected_bytes = best_case_of(network), _expected_bytes(network)
    clients = len(network.nodes) - network.depot_count
    rows = max(1, _SLICE // clients)
    layers = [np.empty((1, 0), SEQUENCE)]
    while len(shorter := layers[-1]):
        room = np.empty((min(rows, len(shorter)) * clients + 1, len(layers)), SEQUENCE)
        parts = []
        for first in range(0, len(shorter), rows):
            count = extend_sequences(network, best, twins, shorter[first : first + rows], room)
            parts.append(room[:count].copy())
            size = parts[-1].nbytes + count * expected_bytes
            quota.spend(size, f"Listing routes of {len(layers)} stops")
        layers.append(np.concatenate(parts))
    return layers


def _score_layers(
    scorer: Scorer, layers: list[np.ndarray], quota: _Quota, keep_dominated: bool
) -> RouteTable:
    network, clients = scorer.network, len(scorer.instance.clients)
    sets, routes = [np.empty(0, CLIENT_SET)], [np.empty(0, ROUTE)]
    masks = [client_masks(layers[0][:0], clients)]
    listed = 0
    for length in range(1, len(layers) - 1):
        layer_masks = client_masks(layers[length] - network.depot_count, clients)
        order = np.lexsort(layer_masks.T)
        layers[length], layer_masks = layers[length][order], layer_masks[order]
        changes = np.flatnonzero((layer_masks[1:] != layer_masks[:-1]).any(axis=1)) + 1
        starts = np.concatenate(([0], changes, [len(order)]))
        for batch in _batches(network, layers[length], starts, keep_dominated):
            count = score_sets(network, batch)
            served = batch.sets[batch.sets["last"] > batch.sets["first"]]
            served["first"] += listed
            served["last"] += listed
            listed += count
            sets.append(served)
            masks.append(layer_masks[served["sequence"]])
            routes.append(batch.routes[:count].copy())
            size = served.nbytes + masks[-1].nbytes + count * _BYTES_PER_ROUTE
            quota.spend(size, f"Scoring routes: {listed:,}")
    all_sets = np.concatenate(sets)
    set_of = np.arange(len(all_sets), dtype=np.int32).repeat(all_sets["last"] - all_sets["first"])
    stops = np.concatenate([layer.ravel() for layer in layers])
    firsts = np.cumsum([0, *(layer.size for layer in layers)])
    return RouteTable(
        scorer, all_sets, np.concatenate(masks), np.concatenate(routes), set_of, stops, firsts
    )


def _batches(
    network: Network, sequences: np.ndarray, starts: np.ndarray, keep_dominated: bool
) -> Iterator[Batch]:
    """Whole client sets, about a slice of work at a time."""
    routes_per_sequence = network.depot_count * len(network.vehicles)
    first = 0
    while first < len(starts) - 1:
        end = starts[first] + _SLICE // routes_per_sequence
        last = max(first + 1, int(np.searchsorted(starts, end, "right")) - 1)
        yield Batch(
            sequences=sequences,
            starts=starts[first : last + 1],
            keeps_dominated=keep_dominated,
            stops=np.empty(sequences.shape[1], STOP),
            sets=np.empty(last - first, CLIENT_SET),
            routes=np.empty((starts[last] - starts[first]) * routes_per_sequence, ROUTE),
        )
        first = last

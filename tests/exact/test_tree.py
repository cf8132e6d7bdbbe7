"""The branch and bound, run as plain Python where a test must see into it or spoil it."""

import math
from collections import Counter

import numpy as np
import pytest

import lrpcc
from lrpcc.formulation.fast import search
from lrpcc.formulation.fast.effort import Effort
from lrpcc.formulation.fast.search import Search
from lrpcc.formulation.fast.tree import nodes, program, simplex, splits
from tests.exact.brute import BruteForce
from tests.exact.cases import (
    RICH,
    TINY,
    assert_honest,
    assert_true_front,
    case,
    prove_all,
    prover_for,
    results_of,
)

TREE_ALONE = Effort(milp_from=10**14)
SOME = (3, 5, 9, RICH)


@pytest.fixture
def as_python(monkeypatch):
    def with_records(arrays):
        return type(arrays)(
            *(part.view(np.recarray) if np.asarray(part).dtype.names else part for part in arrays)
        )

    def visit(*arguments):
        return nodes.visit_nodes.py_func(*map(with_records, arguments))

    monkeypatch.setattr(search, "visit_nodes", visit)


def splits_made(monkeypatch):
    kinds, original = Counter(), nodes._split

    def spy(columns, lp, *others):
        is_open = original(columns, lp, *others)
        kinds[int(lp.node.kind)] += is_open
        return is_open

    monkeypatch.setattr(nodes, "_split", spy)
    return kinds


def test_corners_pairs_and_depots_are_all_split_on(as_python, monkeypatch):
    kinds = splits_made(monkeypatch)
    prove_all(TREE_ALONE, SOME)
    assert all(kinds[kind] for kind in (splits.FRESH, splits.PAIR, splits.DEPOT)), kinds


def test_splits_on_routes_are_enough(as_python, monkeypatch):
    kinds = splits_made(monkeypatch)
    monkeypatch.setattr(nodes, "split_clients", lambda *_: False)
    prove_all(TREE_ALONE, SOME)
    assert kinds[splits.ROUTE]


def test_the_tree_is_complete_with_no_simplex_at_all(as_python, monkeypatch):
    kept = results_of(monkeypatch, nodes, "keep_remaining")
    monkeypatch.setattr(nodes, "solve", lambda *_: 0)
    monkeypatch.setattr(nodes, "fill_basis", lambda *_: None)
    instance, truth = case(*TINY)
    prover = prover_for(instance, TREE_ALONE)
    prover.run()
    assert_true_front(prover.proof(), truth)
    assert any(kept)


@pytest.mark.parametrize("error", [1e-9, 1e-3, 0.3, 1e200, math.nan])
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_errors_in_the_basis_give_no_false_claim(as_python, monkeypatch, error):
    rng, original, pivots = np.random.default_rng(0), simplex._pivot, []

    def spoilt(columns, lp, leaving, entering):
        original(columns, lp, leaving, entering)
        rows = len(lp.basis)
        lp.inverse[rng.integers(rows), :rows] += error * rng.normal(size=rows)
        lp.basis[rng.integers(rows)].value += error * rng.normal()
        pivots.append(entering)

    monkeypatch.setattr(simplex, "_pivot", spoilt)
    instance, truth = case(*TINY)
    prover = prover_for(instance, TREE_ALONE._replace(work=5000, most=5000))
    prover.run()
    assert_honest(prover.proof(), truth)
    assert prover.proof().is_complete or error != 1e-9
    assert pivots


@pytest.mark.parametrize(("limit", "value"), [("_MOST_FINDS", 2), ("_INVERSE_ROOM", 0)])
def test_a_tree_that_runs_out_of_room_claims_nothing_and_highs_takes_over(
    monkeypatch, limit, value
):
    monkeypatch.setattr(program, limit, value)
    events = results_of(monkeypatch, search, "visit_nodes")
    for instance, truth in map(case, SOME):
        prover = prover_for(instance, TREE_ALONE)
        prover.run()
        assert_honest(prover.proof(), truth)
    assert nodes.STUCK in events
    prove_all(Effort(), SOME)


def test_a_tree_that_pauses_at_every_node_gives_the_same_front(monkeypatch):
    monkeypatch.setattr(search, "_SLICE_WORK", 0)
    events = results_of(monkeypatch, search, "visit_nodes")
    prove_all(TREE_ALONE)
    assert nodes.PAUSED in events


def test_the_freshest_end_is_settled_by_the_tree(monkeypatch):
    needs = results_of(monkeypatch, Search, "prove_freshest")
    prove_all(TREE_ALONE)
    assert 0 in needs


@pytest.mark.parametrize("seed", SOME)
def test_twin_depots_and_twin_clients_tie_without_harm(seed):
    def twice(records):
        return [*records, *(one.model_copy(update={"id": f"{one.id}b"}) for one in records)]

    instance, _ = case(seed)
    twins = instance.replace(
        clients=twice(instance.clients[:3]), depots=twice(instance.depots[:2]), travel={}
    )
    truth = BruteForce(twins).front()
    assert truth
    assert_true_front(lrpcc.exact(twins, workers=1), truth)

"""Plans that are annealed in parts, and in bursts, with the checking mode on."""

import numpy as np
import pytest

import lrpcc
from lrpcc.heuristics.hybrid import in_parts
from lrpcc.heuristics.hybrid.budget import SearchBudget
from lrpcc.heuristics.hybrid.engine.tables import tables_of
from lrpcc.heuristics.hybrid.plans import layout_of
from lrpcc.heuristics.hybrid.subproblems import split
from lrpcc.problem.scorer import Scorer
from tests.support import DATA

TOWN = DATA / "town" / "T200-8-1"


def town(clients=None, vehicles=None):
    """With these changes to every third client, and to every type."""
    plain = lrpcc.load(f"{TOWN}.json")
    return plain.replace(
        clients=[
            dict(client) | (clients or {} if number % 3 == 0 else {})
            for number, client in enumerate(plain.clients)
        ],
        vehicles=[dict(vehicle) | (vehicles or {}) for vehicle in plain.vehicles],
    )


@pytest.mark.parametrize("count", [2, 3, 5])
def test_parts_share_out_the_clients_the_depots_room_and_the_trucks(count):
    scorer = Scorer(town())
    network, cheapest = scorer.network, lrpcc.load_front(f"{TOWN}.front.json")[0]
    layout = layout_of(scorer.shifts(cheapest), len(network.nodes))
    parts = split(tables_of(network), layout, count, np.random.default_rng(count))
    assert len(parts) == count
    assert sorted(np.concatenate([part.nodes[8:] for part in parts])) == list(range(8, 208))
    for room in sum(part.rooms for part in parts).T:
        assert room == pytest.approx(network.nodes["capacity"][:8])
    assert sum(part.counts for part in parts).tolist() == network.vehicles["count"].tolist()
    joined = layout_of([], len(layout))
    for part in parts:
        part.put(part.take(layout), joined)
    assert joined.tolist() == layout.tolist()


@pytest.mark.parametrize(
    ("clients", "vehicles"),
    [
        ({}, {}),
        ({"skip_cost": 15}, {}),
        ({"vehicles": ["light"]}, {"max_km": 160}),
        ({"ready_min": 335}, {"max_trips": 2, "reload_min": 10}),
    ],
)
def test_annealing_in_parts_gives_the_same_valid_plan_on_any_workers(
    clients, vehicles, monkeypatch
):
    splits = []

    def counted(*arguments):
        splits.append(split(*arguments))
        return splits[-1]

    monkeypatch.setattr(in_parts, "split", counted)
    monkeypatch.setattr(in_parts, "_FEWEST_CLIENTS", 80)
    instance = town(clients, vehicles)
    greedy, one, two = (
        lrpcc.solve(instance, objective="cost", iterations=iterations, workers=workers)
        for iterations, workers in ((300, 1), (8000, 1), (8000, 2))
    )
    assert len(splits[-1]) == 2
    assert lrpcc.validate(instance, one).ok
    assert one.plans == two.plans
    assert one[0].cost < 0.98 * greedy[0].cost


def test_a_burst_may_begin_with_a_repair():
    """Too few trucks keep some route in breach, so half of all iterations are repairs."""
    instance = town(vehicles={"count": 16})
    for seed in range(3):
        front = lrpcc.solve(instance, objective="cost", iterations=12_000, seed=seed)
        assert len(front) == 1 and lrpcc.validate(instance, front).ok


def test_a_timed_search_leaves_more_time_to_save_a_larger_front():
    timed, counted = (SearchBudget(lrpcc.Control(10), iterations) for iterations in (None, 500))
    ends = [timed.end_for(stops) for stops in (100, 200_000, 10**9)]
    assert ends == pytest.approx([0.98, 0.9, 0.85], abs=0.01)
    assert counted.end_for(200_000) == 1

"""Whole runs of the paper's algorithms, through `solve`."""

import logging

import numpy as np
import pytest

from lrpcc.api.solve import solve
from lrpcc.api.validate import validate
from lrpcc.heuristics.paper.operator_choice import AdaptiveChoice
from lrpcc.heuristics.paper.operators import LOCAL_SEARCHES, MUTATIONS, NO_OPERATOR, STEP
from lrpcc.heuristics.paper.population import Population, archived
from lrpcc.heuristics.paper.selections.catalogue import SELECTIONS
from lrpcc.io.sources import read_front
from lrpcc.problem.control import Control
from lrpcc.problem.errors import InputError
from lrpcc.problem.instance import Instance
from tests.support import (
    FEASIBLE_SMALL,
    INFEASIBLE_SMALL,
    hypervolume_share,
    load_reference,
    reference_front,
    small_front,
    small_path,
    uncovered,
)


def nsga2(instance, **options):
    return solve(instance, algorithm="nsga2", **options)


def by_matrix(km, **fields):
    clients = [{"id": f"C{number}", "delivery_kg": 10} for number in range(1, len(km))]
    return Instance.from_dict(
        {"depots": [{"id": "D"}], "clients": clients, "travel": {"distance_km": km}, **fields}
    )


@pytest.mark.parametrize("name", FEASIBLE_SMALL)
def test_small_fronts_are_valid_and_never_beat_the_proof(name):
    front = nsga2(small_path(name), iterations=30, population=40)
    assert front.status == "heuristic"
    assert validate(small_path(name), front).ok
    assert uncovered(reference_front(name)[1], front.points()) == []


@pytest.mark.parametrize("name", INFEASIBLE_SMALL)
def test_no_plan_is_exit_3_with_a_reason(cli, tmp_path, name):
    outcome = cli("solve", small_path(name), "--algorithm", "ibea", "-o", tmp_path / "front.json")
    front = read_front(tmp_path / "front.json")
    assert outcome.status == 3
    assert front.status in ("infeasible", "unknown")
    assert front.notes


@pytest.mark.parametrize("name", ["C20-4-1", "C50-7-1", "C60-8-1"])
def test_larger_fronts_are_valid(name):
    front = nsga2(name, iterations=25)
    assert len(front) > 5
    assert validate(name, front).ok


@pytest.mark.parametrize("algorithm", SELECTIONS)
def test_each_algorithm_nears_the_proven_front_at_the_papers_settings(algorithm):
    front = solve("C30-5-2", algorithm=algorithm)
    assert front.run["iterations_done"] == 350
    assert hypervolume_share(front.points(), "C30-5-2") >= 0.93


@pytest.mark.parametrize("adaptive", [False, True])
@pytest.mark.parametrize("algorithm", SELECTIONS)
def test_a_seed_repeats_a_run(algorithm, adaptive):
    options = {"algorithm": algorithm, "iterations": 15, "population": 12, "adaptive": adaptive}
    first, again, other = (solve("C20-4-2", seed=seed, **options) for seed in (5, 5, 6))
    assert first == again
    assert first.plans != other.plans


def test_the_archive_holds_five_populations_and_keeps_the_ends():
    assert len(nsga2("C30-5-1", population=3, iterations=150)) == 15
    plans = Population.blank(6, 1)
    plans.points[:] = [(3, 3), (0, 9), (3, 3 + 1e-14), (4, 4), (3.1, 2.9), (9, 0)]
    assert len(archived(Population.blank(0, 1), plans, 9).points) == 4
    assert archived(Population.blank(0, 1), plans, 2).points.tolist() == [[0, 9], [9, 0]]


def test_cost_alone_gives_one_plan_with_its_true_damage():
    front = nsga2("C20-4-1", objective="cost", iterations=100)
    assert len(front) == 1
    assert front[0].damage > 0
    assert front[0].cost <= 1.02 * reference_front("C20-4-1")[1][0][0]
    assert validate("C20-4-1", front).ok


def test_plans_to_start_from_are_never_lost():
    proven = small_front("small-01")
    front = nsga2(small_path("small-01"), start=proven, iterations=1)
    assert uncovered(front.points(), proven.points()) == []


def test_plans_of_another_instance_are_left_out_with_a_warning(caplog):
    with caplog.at_level(logging.WARNING, "lrpcc"):
        assert nsga2("C20-4-1", start=small_front("small-01"), iterations=1).plans
    assert "not feasible on this instance" in caplog.text


def test_a_one_way_ring_of_roads_is_found():
    size = 12
    ring = [[5 if to == (at + 1) % size else None for to in range(size)] for at in range(size)]
    (plan,) = nsga2(by_matrix(ring), iterations=2, population=4)
    assert plan.routes[0].clients == tuple(f"C{number}" for number in range(1, size))


def test_a_fleet_with_no_kilogram_to_spare_is_packed():
    loads = [load for split in range(10, 50, 10) for load in (split, 21, 79 - split)]
    instance = Instance.from_dict(
        {
            "depots": [{"id": name, "x": 0, "y": 0, "capacity_kg": 200} for name in "DE"],
            "clients": [
                {"id": f"C{number}", "x": number, "y": 1, "delivery_kg": load}
                for number, load in enumerate(loads)
            ],
            "vehicles": [{"id": "van", "payload_kg": 100, "count": 4}],
        }
    )
    assert validate(instance, nsga2(instance, iterations=2, population=2)).ok


@pytest.mark.parametrize("time_limit", [None, 0.2])
def test_finding_nothing_proves_nothing(time_limit):
    # Both clients can be reached only by way of C1, and neither from the other.
    fork = [[0, 5, None, None], [5, 0, 5, 5], [5, None, 0, None], [5, None, None, 0]]
    front = nsga2(by_matrix(fork), time_limit=time_limit)
    assert front.status == "unknown"
    assert "does not prove" in front.notes[0]


def test_a_stopped_run_gives_its_best_so_far():
    def stop_midway(progress):
        if "searching" in progress.stage and progress.share >= 0.01:
            control.stop()

    control = Control(on_progress=stop_midway)
    front = nsga2("C20-4-1", iterations=1000, control=control)
    assert front.plans == nsga2("C20-4-1", iterations=10).plans
    assert front.notes == ("Stopped after 10 of 1000 iterations.",)


def test_a_time_limit_ends_an_endless_run():
    front = nsga2("C20-4-1", iterations=10**12, time_limit=0.3)
    assert front.run["time_limit"] == 0.3
    assert front.run["iterations_done"] < 10**12


def test_a_selection_of_ones_own():
    class Cheapest:
        name, mutation = "cheapest", 0.5

        def select(self, points, count, rng):
            return points[:, 0].argsort()[:count]

    front = solve("C20-4-1", algorithm=Cheapest, iterations=20)
    assert front.run["algorithm"] == "cheapest"
    assert validate("C20-4-1", front).ok


def test_adaptive_choice_follows_survivors_for_the_work_spent():
    choice, steps = AdaptiveChoice(0.5), np.zeros((3, 2), STEP)
    steps["operator"] = [(NO_OPERATOR, 0), (NO_OPERATOR, 1), (MUTATIONS[2], 2)]
    steps["work"] = [(0, 100), (0, 300), (50, 100)]
    choice.learn(steps, np.array([(False, True), (False, True), (True, False)]))
    assert choice.probabilities(LOCAL_SEARCHES) == pytest.approx([0.555, 0.205, *8 * [0.03]])
    assert choice.probabilities(MUTATIONS) == pytest.approx([0.075, 0.075, 0.775, 0.075])
    drawn = choice.draw(4000, np.random.default_rng(0))
    assert (drawn == [NO_OPERATOR, 0]).mean(axis=0) == pytest.approx([0.5, 0.555], abs=0.03)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"algorithm": "nsga"}, "did you mean"),
        ({"objective": "damage"}, "objective must be one of"),
        ({"population": 50}, "the hybrid search has no setting for population"),
        ({"adaptive": True}, "the hybrid search has no setting for adaptive"),
        ({"algorithm": "grea", "population": 1}, "from 2"),
        ({"algorithm": "grea", "population": 10**6}, "at most 1000"),
        ({"algorithm": "grea", "mutation": 1.5}, "from 0 to 1"),
        ({"algorithm": "grea", "mutation": float("nan")}, "from 0 to 1"),
        ({"iterations": 0}, "iterations"),
        ({"seed": -1}, "seed"),
        ({"time_limit": -1}, "time limit"),
    ],
)
def test_bad_options_are_refused(options, words):
    with pytest.raises(InputError, match=words):
        solve(load_reference("small-01"), **options)


def test_the_command_records_what_repeats_the_run(cli, tmp_path):
    flags = ["--population", 10, "--mutation", 0, "--adaptive", "--iterations", 5, "--seed", 3]
    path = tmp_path / "front.json"
    outcome = cli("solve", "C20-4-1", "--algorithm", "bige", "--workers", 2, *flags, "-o", path)
    assert outcome.status == 0
    assert "one core" in outcome.err
    front = read_front(path)
    names = ("algorithm", "population", "mutation", "adaptive", "iterations", "seed")
    assert solve("C20-4-1", **{name: front.run[name] for name in names}).plans == front.plans

import random
import subprocess
import sys

import pytest

from lrpcc import load
from lrpcc.analysis import reach
from lrpcc.analysis.depot_roads import DepotRoads
from lrpcc.analysis.diagnosis import why_infeasible
from lrpcc.io.bundled import bundled_names
from lrpcc.io.instance_json import instance_to_document
from lrpcc.problem.instance import Instance
from lrpcc.problem.roads import roads_of
from tests.analysis.days import NO, has_plan, reasons, roads
from tests.fuzzing import rounds
from tests.support import DATA, FEASIBLE_SMALL, load_reference, random_instance


def test_a_load_at_the_limit_is_no_reason():
    assert reasons([{"delivery_kg": 1000 + 9e-7}], [{"capacity_kg": 1000}], [{"count": 1}]) == ""


def test_only_vehicles_on_hand_that_carry_the_kind_count():
    fleet = [{}, {"payload_kg": 9000, "count": 0}, {"payload_kg": 9000, "carries": ["general"]}]
    said = reasons([{"pickup_kg": 1200.5, "cargo": "frozen"}], vehicles=fleet)
    assert "its pickup is 1200.5 kg, but the largest payload for frozen cargo is 1000 kg" in said


def test_cargo_that_no_vehicle_carries():
    said = reasons([{"cargo": "frozen"}] * 2, vehicles=[{"carries": ["chilled"]}])
    assert said == "no vehicle carries frozen cargo, ordered by client 'A' and 1 other"


def test_a_client_larger_than_every_depot():
    said = reasons([{"delivery_kg": 900}], [{"capacity_kg": 500}, {"capacity_kg": 600}])
    assert "900 kg, but the largest depot's capacity is 600 kg" in said


def test_a_short_cut_through_another_client_counts():
    travel = roads([0, 10, 100], [10, 0, 10], [10, 10, 0])
    assert reasons([{"service_min": 5}, {"latest_min": 25}], travel=travel) == ""
    said = reasons([{"service_min": 5}, {"latest_min": 24}], travel=travel)
    assert "arrival is 00:25 (minute 25), but its window ends at 00:24" in said


def test_missing_roads():
    ring = roads([0, 1, NO], [NO, 0, 1], [1, NO, 0])
    assert reasons([{}, {}], travel=ring) == ""
    said = reasons([{"cargo": "frozen"}, {}], travel=ring)
    assert "'A' is cut off: no road leads from it back" in said
    assert "'B' is cut off: no road leads to it from any depot" in said


def test_a_route_ends_where_it_began():
    assert "cut off" in reasons([{}], [{}, {}], travel=roads([0, 1, 1], [1, 0, NO], [NO, 1, 0]))


def test_no_way_home_in_time():
    said = reasons([{"x": 30, "earliest_min": 560, "service_min": 20}], [{"closes_min": 600}])
    assert "back at 10:10 (minute 610), but depot 'D1' closes by 10:00" in said


def test_waiting_counts_for_the_duration_only_when_leaving_at_opening():
    case = {"clients": [{"x": 30, "earliest_min": 100}], "vehicles": [{"max_duration_min": 60}]}
    assert reasons(**case) == ""
    assert "at least 130 min" in reasons(**case, rules={"departure": "opening"})


@pytest.mark.parametrize(
    ("clients", "count", "expected"),
    [
        ([{"pickup_kg": 700}] * 3, 2, "pickups total 2100 kg, but 2 vehicles can carry 2000 kg"),
        ([{"delivery_kg": 600}] * 3, 2, "at least 3 routes (3 for general), against 2 vehicles"),
        ([{}, {"cargo": "frozen"}], 1, "at least 2 routes (1 for general, 1 for frozen)"),
    ],
)
def test_a_fleet_too_small(clients, count, expected):
    assert expected in reasons(clients, vehicles=[{"count": count}])
    assert reasons(clients, vehicles=[{"count": count + 1}]) == ""


def test_a_swapped_depot_is_named():
    clients = [{"id": n, "lat": 48.1, "lon": 11.5, "latest_min": 600} for n in range(30)]
    depots = [{"id": "D", "lat": 11.6, "lon": 48.2}]
    said = why_infeasible(Instance.from_dict({"clients": clients, "depots": depots}))
    assert "at depot 'D', latitude and longitude look swapped" in said[0]
    assert said[-1] == "and 22 more like these"


@pytest.mark.parametrize("name", [*FEASIBLE_SMALL, *bundled_names()[::7]])
def test_feasible_references_have_no_reason(name):
    assert why_infeasible(load_reference(name)) == []


def tightened(seed):
    """A random instance, with some limits drawn in so that about half have no plan."""
    rng, fields = random.Random(seed), instance_to_document(random_instance(seed, clients=4))
    del fields["format"], fields["version"]
    for table, field, low, high in (
        ("depots", "closes_min", 150, 450),
        ("vehicles", "max_duration_min", 40, 200),
        ("vehicles", "payload_kg", 900, 2500),
        ("vehicles", "count", 0, 2),
    ):
        for record in fields[table] if rng.random() < 0.3 else ():
            record[field] = rng.randint(low, high)
    for client in fields["clients"] if rng.random() < 0.3 else ():
        client["earliest_min"], client["latest_min"] = 0, rng.randint(20, 90)
    return Instance.from_dict(fields)


@pytest.mark.parametrize("depots_grouped", [False, True])
def test_every_reason_is_borne_out_by_brute_force(depots_grouped, monkeypatch):
    if depots_grouped:
        monkeypatch.setattr(reach, "_MOST_ARCS_SCANNED", 1)
    said = ""
    for seed in rounds(250):
        if found := why_infeasible(instance := tightened(seed)):
            assert not has_plan(instance), (seed, found)
            said += " ".join(found)
    kinds = ("too heavy", "window ends", "home in time", "takes at least", "fleet is too small")
    assert all(kind in said for kind in (*kinds, "no vehicle carries"))


def test_it_needs_no_compiler():
    code = "import sys, lrpcc; lrpcc.check('C20-4-1'); sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


@pytest.mark.parametrize(
    "source", [DATA / "inputs/clean", "C20-4-1", random_instance(1), random_instance(4)]
)
def test_the_roads_of_depots_are_those_of_the_whole_matrices(source):
    instance = load(source)
    for one in (instance, instance.replace(travel={"speed_kmh": 47, "detour_factor": 1.2})):
        roads, depots = DepotRoads(one), len(one.depots)
        assert ("whole" in vars(roads)) == bool(one.travel.matrices())
        for out, home, whole in zip(roads.out, roads.home, roads_of(one), strict=True):
            assert out == pytest.approx(whole[:depots], rel=1e-14)
            assert home == pytest.approx(whole.T[:depots], rel=1e-14)

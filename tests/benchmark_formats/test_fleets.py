"""Benchmark files with mixed fleets, bases, reloads and prizes, and their published plans."""

import math

import pytest

import lrpcc
from benchmarks.published_plans import published_cost

PLACES = "NODE_COORD_SECTION\n1 0 0\n2 3 4\n3 1 2\nDEMAND_SECTION\n1 0\n2 17\n3 18\n"
WINDOWS = "TIME_WINDOW_SECTION\n1 0 200\n2 10 50\n3 0 90\n"
CAPACITIES = "CAPACITY_SECTION\n1 20\n2 20\n3 70\n"
ALLOWED = "VEHICLES_ALLOWED_CLIENTS_SECTION\n1 3\n2 3\n3 3 2\n"
RELOADS = "VEHICLES_RELOAD_DEPOT_SECTION\n1 1\n2 1\n3 1\n"
ROOT_5, ROOT_8 = math.sqrt(5), math.sqrt(8)


def vrp(kind, rest, places=PLACES, end="DEPOT_SECTION\n1\nEOF\n"):
    return f"TYPE: {kind}\nDIMENSION: 3\nVEHICLES: 3\nEDGE_WEIGHT_TYPE: EUC_2D\n{places}{rest}{end}"


COSTS = "VEHICLES_FIXED_COST_SECTION\n1 5\n2 5\n3 9\nVEHICLES_UNIT_DISTANCE_COST: 2\n"
MIXED = vrp("HFVRP", CAPACITIES + COSTS)
SITES = vrp("SDVRPTW", "VEHICLES_MAX_DURATION: 80\n" + WINDOWS + CAPACITIES + ALLOWED, end="EOF")
TRIPS = vrp(
    "MTVRPTWR", "CAPACITY: 20\n" + WINDOWS + RELOADS + "RELEASE_TIME_SECTION\n1 0\n2 0\n3 30\n"
)
PRIZES = vrp("PCVRPTW", "CAPACITY: 70\n" + WINDOWS + "PRIZE_SECTION\n1 0\n2 7\n3 0\n")
BASES = vrp(
    "MDVRPTW",
    "CAPACITY: 70\n" + WINDOWS + "VEHICLES_DEPOT_SECTION\n1 1\n2 2\n3 2\n",
    PLACES.replace("2 17", "2 0"),
    "DEPOT_SECTION\n1\n2\nEOF\n",
)
FLEET = vrp("HFVRP", WINDOWS + CAPACITIES + COSTS + ALLOWED + RELOADS)
CORDEAU = "2 1 2 2\n90 70\n0 60\n1 3 4 9 17 1 2 1 2\n2 1 2 9 18 1 1 2\n3 0 0 0 0 0 0\n4 7 7 0 0 0 0"


def fields(records, *names):
    return [tuple(getattr(record, name) for name in names) for record in records]


def test_equal_vehicles_are_one_type(load):
    vehicles = load("a.vrp", MIXED).vehicles
    assert fields(vehicles, "id", "count", "payload_kg", "fixed_cost", "cost_per_km") == [
        ("V1", 2, 20, 5, 2),
        ("V3", 1, 70, 9, 2),
    ]
    apart = load("a.vrp", vrp("HFVRP", "CAPACITY_SECTION\n1 20\n2 70\n3 20\n"))
    assert fields(apart.vehicles, "id", "count") == [("V1", 2), ("V2", 1)]


def test_bases_sites_and_shift_limits(load):
    based = load("a.vrp", BASES.replace("CAPACITY", "VEHICLES_MAX_DISTANCE: 40\nCAPACITY"))
    assert fields(based.vehicles, "depots", "count", "max_km") == [(("1",), 1, 40), (("2",), 2, 40)]
    sites = load("a.vrp", SITES)
    assert fields(sites.clients, "id", "vehicles") == [("2", ("V3",)), ("3", None)]
    assert fields(sites.vehicles, "max_duration_min") == [(80,), (80,)]


def test_reloads_release_times_and_prizes(load):
    trips = load("a.vrp", TRIPS)
    assert fields(trips.vehicles, "count", "max_trips") == [(3, 2)]
    assert fields(trips.clients, "ready_min") == [(0,), (30,)]
    for once in (
        TRIPS.replace("3 1\nREL", "3\nREL"),
        TRIPS.replace("RELEASE", "VEHICLES_MAX_RELOADS_SECTION\n1 5\n2 5\n3 0\nRELEASE"),
    ):
        assert fields(load("a.vrp", once).vehicles, "count", "max_trips") == [(2, 2), (1, 1)]
    assert fields(load("a.vrp", PRIZES).clients, "skip_cost") == [(7,), (None,)]


def test_a_distance_with_windows_and_no_service_is_a_range(load):
    (vehicle,) = load("a.vrp", vrp("VRPTW", "CAPACITY: 70\nDISTANCE: 10\n" + WINDOWS)).vehicles
    assert (vehicle.max_km, vehicle.max_duration_min) == (10, None)


@pytest.mark.parametrize(
    ("text", "routes", "cost"),
    [
        (MIXED, ["", "1", "2"], 5 + 20 + 9 + 4 * ROOT_5),
        (MIXED, ["1 2"], None),
        (SITES, ["", "", "1 2"], 5 + ROOT_8 + ROOT_5),
        (SITES, ["1", "2"], None),
        (BASES, ["", "2"], 2 * ROOT_8),
        (TRIPS, ["1 0 2"], 14.4),
        (TRIPS.replace("3 30", "3 45"), ["2 0 1"], None),
        (PRIZES, ["2"], 4.4 + 7),
        (PRIZES, ["1"], None),
    ],
)
def test_a_published_plan_scores_with_the_rounding_of_its_set(tmp_path, text, routes, cost):
    (tmp_path / "a.vrp").write_text(text)
    lines = [f"Route #{number}: {route}" for number, route in enumerate(routes, 1)]
    (tmp_path / "a.sol").write_text("\n".join([*lines, "Cost: 1"]))
    assert published_cost(tmp_path / "a.sol") == pytest.approx(cost)


def test_what_was_decided_is_said(tmp_path):
    (tmp_path / "a.vrp").write_text(
        MIXED.replace("CAPACITY_", "PRIZE_SECTION\n1 4\n2 0\n3 0\nCAPACITY_")
    )
    checked = lrpcc.check(tmp_path / "a.vrp")
    assert "each distance is not rounded" in checked.notes[0]
    assert "the 3 vehicles are 2 types" in checked.notes[1]
    assert "node 1 is a depot, so its prize is not counted" in checked.warnings[0]


def test_cordeau_bases_its_vehicles_and_restricts_its_clients(load):
    instance = load("p01", CORDEAU)
    assert fields(instance.vehicles, "depots", "count", "payload_kg", "max_duration_min") == [
        (("3",), 1, 70, 90),
        (("4",), 1, 60, None),
    ]
    assert fields(instance.clients, "depots") == [(None,), (("3",),)]
    sites = load("p01", "3 2 2 2\n0 60\n0 70\n0 0 0 0 0 0 0\n1 3 4 0 17 1 1 1\n2 1 2 0 8 1 2 1 2")
    assert fields(sites.vehicles, "id", "count", "payload_kg") == [("V1", 2, 60), ("V2", 2, 70)]
    assert fields(sites.clients, "vehicles") == [(("V2",),), (None,)]


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (MIXED, "3 70\n", "", "CAPACITY_SECTION has no row for vehicle 3 of 3"),
        (MIXED, "3 70", "3 70 4", "expected 2 numbers in a row of CAPACITY_SECTION"),
        (MIXED, "VEHICLES: 3\n", "", "no VEHICLES"),
        (MIXED, "VEHICLES: 3", "VEHICLES: 3\nCAPACITY: 9", "CAPACITY is already given on line 4"),
        (MIXED, "VEHICLES_FIXED_COST", "MUTUALLY_EXCLUSIVE_GROUP", "GROUP_SECTION is not supp"),
        (MIXED, "VEHICLES_FIXED_COST", "BACKHAUL", "BACKHAUL_SECTION is not supported"),
        (SITES, "3 3 2", "3 3", "allows no vehicle at node 2"),
        (SITES, "3 3 2", "3 1 2", "names node 1, which is not a client"),
        (SITES, ALLOWED, "", "no VEHICLES_ALLOWED_CLIENTS_SECTION"),
        (BASES, "3 2\nDEPOT", "3 3\nDEPOT", "names node 3, which is not a depot"),
        (BASES, "DEPOT_SECTION\n1\n2\n", "", "no DEPOT_SECTION"),
        (BASES, "CAPACITY", RELOADS + "CAPACITY", "reload away from its own depot"),
        (TRIPS, "CAPACITY", "DISTANCE: 9\nCAPACITY", "both DISTANCE and reloads"),
        (CORDEAU, "1 1 2\n", "1 1 3\n", "line 5: '3' is the code of none of the 2 depots"),
        (CORDEAU, "1 1 2\n", "1 2 2\n", "line 5: expected 2 codes of depots; found 1"),
    ],
)
def test_a_fault_or_an_unknown_rule_is_named(load, text, old, new, message):
    with pytest.raises(lrpcc.InputError, match=message):
        load("a.txt", text.replace(old, new))

"""The benchmark readers, on tiny files of our own."""

import json
import math
import random

import numpy as np
import pytest
import vrplib

import lrpcc
from lrpcc.io.benchmark_formats.detect import read_benchmark
from tests.benchmark_formats.test_fleets import FLEET
from tests.fuzzing import refusal_of, rounds

# In every file the depot is at (0, 0), and the clients are at (3, 4) and (1, 2).
DAT = "2\n1\n\n0\t0\n\n3\t4\n1\t2\n\n70\n\n140\n\n17\n18\n\n500\n\n1000\n\n0\n"
SCHNEIDER = json.dumps(
    {
        "customers": [
            {"demand": 17, "index": 1, "x": 3, "y": 4},
            {"demand": 18, "index": 2, "x": 1, "y": 2},
        ],
        "depots": [{"capacity": 140, "costs": 500, "index": 0, "x": 0, "y": 0}],
        "name": "tiny",
        "type": "schneider",
        "vehicle_capacity": 70,
        "vehicle_costs": 1000,
    },
    indent=1,
)
SOLOMON = """TINY

VEHICLE
NUMBER     CAPACITY
  4         70

CUSTOMER
CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME

    0      0      0      0      0    200      0
    1      3      4     17     10     50      9
    2      1      2     18     60     90      9
"""
HEAD = "NAME : tiny\nTYPE : {}\nDIMENSION : 3\nVEHICLES : 4\nCAPACITY : 70\nEDGE_WEIGHT_TYPE : {}\n"
COORDINATES = "NODE_COORD_SECTION\n1 0 0\n2 3 4\n3 1 2\n"
DEMANDS = "DEMAND_SECTION\n1 0\n2 17\n3 18\n"
WINDOWS = "TIME_WINDOW_SECTION\n1 0 200\n2 10 50\n3 60 90\n"
PICKUPS = "PICKUP_AND_DELIVERY_SECTION\n1 0 0 200 0 0 0\n2 0 10 50 9 5 17\n3 0 60 90 9 6 18\n"
END = "DEPOT_SECTION\n1\n-1\nEOF\n"
CVRP = HEAD.format("CVRP", "EUC_2D") + COORDINATES + DEMANDS + END
VRPTW = (
    HEAD.format("VRPTW", "EUC_2D") + "SERVICE_TIME : 9\n" + COORDINATES + DEMANDS + WINDOWS + END
)
WANG_CHEN = HEAD.format("VRPSPDTW", "EXACT_2D") + COORDINATES + PICKUPS + END
SALHI_NAGY = HEAD.format("VRPMPD", "EXACT_2D") + "DISTANCE : 20\n" + COORDINATES + PICKUPS + END
CORDEAU = (
    "6 2 2 2\n90 70\n90 70\n1 3 4 9 17 1 2 1 2 10 50\n2 1 2 9 18 1 2 1 2 60 90\n"
    "3 0 0 0 0 0 0 0 200\n4 7 7 0 0 0 0 5 100\n"
)
AKCA = "2 1 70 1000 0\n0 0 0\n1 3 4 17\n2 1 2 18\n3 0 0 500 140 3\n"


def explicit(layout, lengths):
    matrix = f"EDGE_WEIGHT_FORMAT : {layout}\nEDGE_WEIGHT_SECTION\n{lengths}\n"
    return HEAD.format("CVRP", "EXPLICIT") + matrix + DEMANDS + END


FILES = {
    "tiny.dat": DAT,
    "tiny.json": SCHNEIDER,
    "tiny.txt": SOLOMON,
    "cvrp.vrp": CVRP,
    "vrptw.vrp": VRPTW,
    "tiny.vrpspdtw": WANG_CHEN,
    "tiny.vrpmpd": SALHI_NAGY,
    "cordeau": CORDEAU,
    "akca": AKCA,
    "matrix.vrp": explicit("LOWER_ROW", "5\n2 3"),
    "fleet.vrp": FLEET,
}


def lengths(instance):
    return instance.travel.distance_km[[0, 0, 1], [1, 2, 2]].tolist()


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("tiny.dat", None, [500, 224, 283]),
        ("tiny.dat", DAT[:-2] + "1", [5, math.sqrt(5), math.sqrt(8)]),
        ("tiny.json", None, [500, 224, 283]),
        ("tiny.txt", None, [5, 2.2, 2.8]),
        ("vrptw.vrp", None, [5, 2.2, 2.8]),
        ("cvrp.vrp", None, [5, 2, 3]),
        ("cvrp.vrp", CVRP.replace("EUC", "CEIL"), [5, 3, 3]),
        ("cvrp.vrp", CVRP.replace("EUC", "FLOOR"), [5, 2, 2]),
        ("tiny.vrpspdtw", None, [5, math.sqrt(5), math.sqrt(8)]),
        ("cvrp.vrp", CVRP.replace("CAPACITY", "SCALE : 10\nCAPACITY"), [5, 2.2, 2.8]),
        ("akca", None, [5, math.sqrt(5), math.sqrt(8)]),
        ("akca", AKCA.replace("0 0 0\n", "0 0 1\n"), [5, 3, 3]),
        ("akca", AKCA.replace("0 0 0\n", "0 0 2\n"), [5, 2, 3]),
        ("matrix.vrp", None, [5, 2, 3]),
        ("matrix.vrp", explicit("UPPER_ROW", "5 2\n3"), [5, 2, 3]),
        ("matrix.vrp", explicit("LOWER_DIAG_ROW", "0 5 0 2 3 0"), [5, 2, 3]),
        ("matrix.vrp", explicit("UPPER_DIAG_ROW", "0 5 2 0 3 0"), [5, 2, 3]),
        ("matrix.vrp", explicit("FULL_MATRIX", "0 5 2\n9 0 3\n9 9 0"), [5, 2, 3]),
    ],
)
def test_each_format_has_its_own_rounding(load, name, text, expected):
    assert lengths(load(name, text)) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("name", "cost"),
    [
        ("tiny.dat", 2507),
        ("tiny.json", 2507),
        ("tiny.txt", 10),
        ("vrptw.vrp", 10),
        ("cvrp.vrp", 10),
    ],
)
def test_the_cheapest_plan_costs_its_length_and_its_fees(load, name, cost):
    assert lrpcc.solve(load(name), iterations=500).points() == [pytest.approx((cost, 0))]


@pytest.mark.parametrize("name", ["tiny.dat", "tiny.json", "akca"])
def test_location_routing_fields(load, name):
    instance = load(name)
    (depot,), (vehicle,) = instance.depots, instance.vehicles
    assert (depot.capacity_kg, depot.fee) == (140, 500)
    assert (vehicle.payload_kg, vehicle.fixed_cost, vehicle.count) == (70, 1000, None)
    assert [(c.id, c.x, c.delivery_kg) for c in instance.clients] == [("C1", 3, 17), ("C2", 1, 18)]


@pytest.mark.parametrize("name", ["tiny.txt", "vrptw.vrp", "tiny.vrpspdtw"])
def test_time_window_fields(load, name):
    instance = load(name)
    fields = [
        (c.delivery_kg, c.earliest_min, c.latest_min, c.service_min) for c in instance.clients
    ]
    assert fields == [(17, 10, 50, 9), (18, 60, 90, 9)]
    assert (instance.depots[0].closes_min, instance.vehicles[0].count) == (200, 4)
    assert instance.travel.speed_kmh == 60


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("tiny.dat", "multiplied by 100 and rounded up"),
        ("tiny.json", "multiplied by 100 and rounded up"),
        ("tiny.txt", "rounded down to one decimal"),
        ("cvrp.vrp", "rounded to the nearest whole number"),
        ("tiny.vrpspdtw", None),
    ],
)
def test_rounding_is_said(tmp_path, name, said):
    (tmp_path / name).write_text(FILES[name])
    notes = lrpcc.check(tmp_path / name).notes
    assert said in notes[0] if said else notes == ()


def test_a_limit_on_distance_counts_service_and_binds(load):
    instance = load("tiny.vrpmpd")
    assert [(c.pickup_kg, c.latest_min) for c in instance.clients] == [(5, None), (6, None)]
    # One route would be 10.06 long and serve for 18.
    assert lrpcc.solve(instance, iterations=500)[0].cost == pytest.approx(10 + 2 * math.sqrt(5))
    for none in ("0", "999999\nSCALE : 1000"):
        free = load("tiny.vrpmpd", SALHI_NAGY.replace(": 20", f": {none}"))
        assert free.vehicles[0].max_duration_min is None


def test_cordeau(load):
    instance = load("cordeau")
    assert [(d.id, d.x, d.opens_min, d.closes_min) for d in instance.depots] == [
        ("3", 0, 0, 200),
        ("4", 7, 5, 100),
    ]
    first, (vehicle,) = instance.clients[0], instance.vehicles
    assert (first.delivery_kg, first.service_min, first.latest_min) == (17, 9, 50)
    assert (vehicle.payload_kg, vehicle.count, vehicle.max_duration_min) == (70, 4, 90)
    single = load("cordeau", "0 2 1 1\n0 70\n0 0 0 0 0 0 0\n1 3 4 0 17 1 1 1\n")
    assert [place.id for place in single.places] == ["0", "1"]


def test_extra_columns_in_a_location_routing_file(load):
    assert load("tiny.dat", DAT.replace("0\t0", "0 0 .0 0.000")) == load("tiny.dat")


def test_the_trucks_of_a_comment_are_a_limit(load):
    text = CVRP.replace("VEHICLES : 4", "COMMENT : (Min no of trucks: 2, Best value: 9)")
    assert load("cvrp.vrp", text).vehicles[0].count == 2


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("25 200 1\n0 4 5 0 0 99 0 0 0\n1 4 6 -9 9 99 9 2 0\n", "Li and Lim"),
        ("2 1 1 20 80 0 0 0\n0 0 0 1\n1 8 5 4\n", "two-echelon"),
        (CORDEAU.replace("6 2", "1 2", 1), "a PVRP file in Cordeau's layout"),
        (AKCA.replace("1000 0", "1000 2"), "Akca's layout with a cost for each unit"),
        (VRPTW.replace("VEHICLES", "DISTANCE"), "DISTANCE, service times and windows"),
        ("Route #1: 2 3\nCost 10\n", "a solution"),
        ('{"vehicles": [], "jobs": []}', "VROOM"),
        ("1 2 3 4\n5 6 7 8\n", "the benchmark layouts are"),
    ],
)
def test_what_cannot_be_modelled_is_refused_by_name(load, text, named):
    with pytest.raises(lrpcc.InputError, match=named):
        load("other", text)


def test_wang_and_chen_list_the_pickup_before_the_delivery(load):
    assert [client.pickup_kg for client in load("tiny.vrpspdtw").clients] == [5, 6]


@pytest.mark.parametrize(("name", "kind"), [("tiny.txt", "solomon"), ("vrptw.vrp", "vrplib")])
def test_the_vrplib_package_reads_the_same(load, tmp_path, name, kind):
    instance = load(name)
    theirs = vrplib.read_instance(tmp_path / name, kind)
    assert [c.delivery_kg for c in instance.clients] == theirs["demand"][1:].tolist()
    assert [c.latest_min for c in instance.clients] == theirs["time_window"][1:, 1].tolist()
    assert np.allclose(instance.travel.distance_km, np.floor(10 * theirs["edge_weight"]) / 10)


def test_decimals_and_node_numbers_are_honoured(load):
    assert load("tiny.txt", SOLOMON.replace("17", "17.5")).clients[0].delivery_kg == 17.5
    assert load("cvrp.vrp", CVRP.replace("2 17\n3 18", "3 18\n2 17")) == load("cvrp.vrp")


def test_any_nodes_may_be_the_depots(load):
    text = CVRP.replace("1 0\n2 17\n3 18", "1 4\n2 0\n3 0").replace("\n1\n-1", "\n3\n2\n-1")
    instance = load("cvrp.vrp", text)
    assert [place.id for place in instance.places] == ["3", "2", "1"]
    assert lengths(instance) == [3, 2, 5]


@pytest.mark.parametrize("name", [name for name in FILES if name != "tiny.json"])
def test_the_way_a_file_was_saved_does_not_matter(load, name):
    text, instance = FILES[name], load(name)
    assert load(name, text.replace("\n", "\r\n") + "\x1a", "utf-8-sig") == instance
    assert load(name, text.replace("\n", " \r"), "utf-16") == instance
    assert load(name, "# Löffler\n\n" + text.replace(" ", "\t"), "cp1252") == instance
    assert load(name.split(".")[0] + ".TXT", text) == instance


def test_other_files_are_left_to_other_readers(tmp_path):
    for name, text in {"a.txt": "id,x,y\n1,2,3\n", "b": '{"depots": []}', "c.csv": DAT}.items():
        (tmp_path / name).write_text(text)
        assert read_benchmark(tmp_path / name) is None
    assert read_benchmark(tmp_path) is None


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("tiny.dat", "\n1000\n\n0\n", "", "line 16: the file ends before the cost of a route"),
        ("tiny.dat", "17", "1,7", "line 13: delivery_kg of C1 must be a number"),
        ("tiny.dat", "17", "nan", "line 13: delivery_kg of C1 must be a number"),
        ("tiny.dat", "17", "-17", "delivery_kg (id 'C1'): must be at least 0"),
        ("tiny.dat", "\n\n0\n", "\n\n0\n7", "line 21: found '7' after the rounding flag"),
        ("tiny.dat", "2\n1\n", "99999\n1\n", "line 1: the number of clients must be a whole"),
        ("tiny.dat", "2\n1\n", "two\n1\n", "line 1: not the start of a benchmark file"),
        ("tiny.json", '"demand": 17', '"demand": "17"', "customers[0].demand: must be a number"),
        ("tiny.json", '"costs"', '"cost"', "depots[0].costs: is missing"),
        ("tiny.txt", "90      9\n", "", "line 12: expected 7 numbers"),
        ("tiny.txt", "CUSTOMER", "CLIENT", "line 7: expected the heading CUSTOMER"),
        ("tiny.txt", "200      0", "200 5", "line 10: the first row is the depot"),
        ("cvrp.vrp", "3 18\n", "", "line 11: DEMAND_SECTION has no row for node 3 of 3"),
        ("cvrp.vrp", "3 18", "2 18", "line 14: node 2 appears twice"),
        ("cvrp.vrp", "VEHICLES", "RISK", "line 4: RISK is not supported in a VRPLIB file"),
        ("cvrp.vrp", "VEHICLES", "CAPACITY", "line 5: CAPACITY is already given on line 4"),
        ("cvrp.vrp", "CVRP", "TSP", "line 2: a VRPLIB file of the type TSP"),
        ("cvrp.vrp", "CVRP", "VRPTW", "the file ends with no TIME_WINDOW_SECTION"),
        ("cvrp.vrp", "\n1\n-1", "\n2\n-1", "line 16: node 2 is a depot, so its demand must be 0"),
        ("cvrp.vrp", END, "", "line 14: the file ends with no DEPOT_SECTION"),
        ("matrix.vrp", "2 3\n", "2\n", "a LOWER_ROW of 3 nodes has 3 lengths; found 2"),
    ],
)
def test_a_fault_is_named_with_its_place(cli, tmp_path, name, old, new, message):
    (tmp_path / name).write_text(FILES[name].replace(old, new))
    status, _, err = cli("solve", tmp_path / name)
    assert status == 2
    assert message in " ".join(err.split())


def read_or_refused(load, name, text):
    try:
        return load(name, text)
    except lrpcc.InputError as error:
        assert name in str(error)
        return None


@pytest.mark.parametrize("name", FILES)
def test_a_cut_off_file_is_refused_unless_nothing_was_lost(load, name):
    text, whole = FILES[name], load(name)
    for end in range(1, len(text)):
        instance = read_or_refused(load, name, text[:end])
        # Solomon's format states no size, so a cut at the end of a row cannot be seen.
        after_a_row = name == "tiny.txt" and text[:end].rstrip().endswith("50      9")
        # Nor can one within the last row of Cordeau's, whose rows differ in length.
        in_last_row = name == "cordeau" and end > text.rindex("4 7 7")
        assert instance in (None, whole) or after_a_row or in_last_row


@pytest.mark.parametrize("name", FILES)
def test_a_garbled_file_is_read_or_refused_but_never_crashes(load, name):
    rng = random.Random(name)
    junk = [
        "",
        "nan",
        "inf",
        "-1",
        "0",
        "1e999",
        "9" * 400,
        "1.5",
        "\n",
        ":",
        "[]",
        "null",
        "\0",
        "é",
    ]
    outcomes = set()
    for _ in rounds(100):
        words = FILES[name].replace("\n", " \n ").split(" ")
        places = [index for index, word in enumerate(words) if word]
        for index in rng.sample(places, rng.randint(1, 2)):
            words[index] = rng.choice([*junk, words[rng.choice(places)]]) + "," * (
                "," in words[index]
            )
        outcomes.add(read_or_refused(load, name, " ".join(words)) is None)
    assert outcomes == {True, False}


_TWO_NODES = "DIMENSION : 2\nCAPACITY : 9\nEDGE_WEIGHT_TYPE : EUC_2D\n"
_TWO_NODES += "NODE_COORD_SECTION\n1 0 0\n2 1 1\nDEMAND_SECTION\n1 0\n2 1\n"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (_TWO_NODES + "1\n" * 2_000_000, "more lines than the limit of 2,000,000"),
        (_TWO_NODES + "1 " * 500_001, "line 10: longer than the limit of 1,000,000 characters"),
        (_TWO_NODES + "DEPOT_SECTION\n" + "1\n" * 20_000, "line 12: node 1 appears twice"),
        (_TWO_NODES + "VEHICLES : 5201\nVEHICLES_DEPOT_SECTION\nEOF", "from 1 to 5200"),
        ("VEHICLE\nNUMBER\n1 1\nCUSTOMER\nCUST\n" + "?\n" * 5201, "the limit is 5200"),
    ],
    ids=["lines", "line", "depots", "vehicles", "places"],
)
def test_a_file_past_a_limit(load, text, cause):
    assert cause in refusal_of(load, "large.txt", text)

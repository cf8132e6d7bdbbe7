import numpy as np
import pytest

TWO = "id,kg\n007,100\n012,200\n"
DEPOT = "id\nD\n"
KM = [[0, 1, 2], [3, 0, 4.5], [5, np.nan, 0]]


def stops(inspection):
    return [
        (stop.id, stop.shop, stop.name, stop.cargo, stop.delivery_kg, stop.pickup_kg)
        for stop in inspection.instance.clients
    ]


@pytest.mark.parametrize(
    "text",
    [
        "id,name,x,y,Chilled (kg),Frozen (t),Returns,Total kg,latest_min,service_min\n"
        "A,Nord,1,2,100,0.2,5,300,600,10\nB,West,3,4,,0.3,0,300,700,15\n",
        "id,name,x,y,cargo,delivery_kg,pickup_kg,latest_min,service_min\n"
        "A,Nord,1,2,chilled,100,5,600,10\nA,,,,frozen,200,,,10\nB,West,3,4,frozen,300,,700,15\n",
    ],
    ids=["columns", "rows"],
)
def test_a_mixed_order_becomes_stops_at_one_place(read, text):
    found = read(text)
    assert stops(found) == [
        ("A/chilled", "A", "Nord", "chilled", 100, 5),
        ("A/frozen", "A", "Nord", "frozen", 200, 0),
        ("B", None, "West", "frozen", 300, 0),
    ]
    shared = {(s.x, s.y, s.latest_min, s.service_min) for s in found.instance.clients[:2]}
    assert shared == {(1, 2, 600, 10)}
    assert "2, with 3 stops" in repr(found)


def test_pickups_by_kind(read):
    found = read("id,x,y,Ambient kg,Frozen returns kg\nA,1,1,100,30\n")
    assert [stop[3:] for stop in stops(found)] == [("general", 100, 0), ("frozen", 0, 30)]


def test_a_weight_beside_the_kinds_must_be_their_sum(refusal):
    assert "50 kg is not the sum" in refusal("id,x,y,weight,frozen_kg\nA,1,1,50,30\n")


def test_a_fault_in_a_weight_by_kind_names_its_column(refusal):
    assert "column E (frozen), id 'A'" in refusal("id,x,y,chilled,frozen\nA,1,1,5,-3\n")


def test_matrices_expand_to_the_stops(read):
    clients = "id,chilled_kg,frozen_kg\nA,1,2\nB,3,0\n"
    matrix = ",D,A,B\nD,-,1,2\nA,3,-,4\nB,5,6,-\n"
    travel = read(clients, DEPOT, distance_km=matrix, speed_kmh=matrix).instance.travel
    expected = [[0, 1, 1, 2], [3, 0, 0, 4], [3, 0, 0, 4], [5, 6, 6, 0]]
    assert np.nan_to_num(travel.distance_km).tolist() == expected
    assert travel.distance_km[1, 2] == 0 < travel.speed_kmh[1, 2]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("distance_km", ",D,007,012\nD,0,1,2\n007,3,0,4.5\n012,5,no road,0\n"),
        ("distance_km", "Roads\n\nkm;12;Z;d;7\n7;4,5;9;3;\nZ;1;1;1;1\n12;;9;5;-\nd;2;9;;1\n"),
        ("distance_km", "012,007,D,id\n2,1,0,D\n4.5,0,3,007\n0,-,5,012\n"),
        ("Distances (m)", ",D,007,012\nD,0,1000,2000\n007,3000,0,4500\n012,5000,,0\n"),
        ("distance", "metres,D,007,012\nD,0,1000,2000\n007,3000,0,4.5 km\n012,5000,n/a,0\n"),
    ],
)
def test_spellings_of_one_matrix(read, name, text):
    np.testing.assert_equal(read(TWO, DEPOT, **{name: text}).instance.travel.distance_km, KM)


def test_half_a_matrix_is_mirrored(read):
    half = ",D,007,012\nD,0\n007,0:03,0\n012,5,1:00,0\n"
    found = read(TWO, DEPOT, distance_km=half.replace(":", ""), time_min=half)
    assert found.instance.travel.time_min.tolist() == [[0, 3, 5], [3, 0, 60], [5, 60, 0]]


def test_distances_that_look_like_ids(read):
    found = read("id,kg\n1,5\n2,5\n", "id\n0\n", distance_km=",0,1,2\n0,0,1,2\n1,1,0,2\n2,2,1,0\n")
    assert found.instance.travel.distance_km.tolist() == [[0, 1, 2], [1, 0, 2], [2, 1, 0]]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (",D,007\nD,0,1\n007,1,0\n", "has no row for '012'"),
        ("0,1\n3,0\n", "has 2 rows for 3 depots and clients"),
        (",D,007,012\nD,0,1,2\n007,3,0\n012,5,6,0\n", "row 3: has 3 of 4 cells"),
        (",D,007,012\nD,0,1,2\n007,3,0,4,5\n012,5,6,0\n", "row 3: has more cells"),
        (",D,007,012\nD,0,1,-2\n007,3,0,4\n012,5,6,0\n", "row 2, column D (012): must be from 0"),
        (",D,007,012\nD,0,1.5,2\n007,3,0,nan\n012,5,6,0\n", "row 3, column D (012): must be a num"),
        (",D,007,012,012\nD,0,1,2,2\n007,3,0,4,4\n012,5,6,0,0\n", "that of '012' is ambiguous"),
    ],
)
def test_faults_in_a_matrix(refusal, text, expected):
    message = refusal(TWO, DEPOT, distance_km=text)
    assert expected in message
    assert len(message.splitlines()) == 1


def test_a_depot_and_a_client_cannot_share_a_line(refusal):
    matrix = ",1,2\n1,0,4\n2,4,0\n"
    assert "'1' is ambiguous" in refusal("id,kg\n1,5\n2,5\n", "id\n1\n", distance_km=matrix)

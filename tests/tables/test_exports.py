"""What exports of other programs hold: time stamps, flags, copies of lists and odd headers."""

import pytest

from lrpcc import load

ORDER = "id,x,y,kg\nA,1,1,100\n"


def said(inspection):
    return "\n".join((*inspection.warnings, *inspection.notes))


@pytest.mark.parametrize(
    ("window", "expected", "words"),
    [
        ("2026-03-02T08:00:00Z,2026-03-02T10:00:00Z", (480, 600), "clock is UTC"),
        ("2026-03-02T08:00:00+01:00,2026-03-02T10:00:00Z", (480, 660), "clock is UTC+01:00"),
        ("2026-03-02 08:00:00-05:00,2026-03-02 10:00", (480, 600), "name no zone"),
        ("1772438400,1772445600", (480, 600), "clock is UTC"),
        ("1772438400000,1772445600000", (480, 600), "clock is UTC"),
        ("480,2000000000", (480, 2e9), ""),
        ("480,2147483647", (480, 2147483647), ""),
    ],
)
def test_time_stamps(read, window, expected, words):
    found = read(f"id,x,y,kg,Earliest,Latest\nA,1,1,100,{window}\n")
    [client] = found.instance.clients
    assert (client.earliest_min, client.latest_min) == expected
    assert words in said(found)


def test_a_long_duration_is_no_time_stamp(read):
    found = read(ORDER, times=",D,A\nD,0,1772438400\nA,2,-\n", distances=",D,A\nD,0,1\nA,1,0\n")
    assert found.instance.travel.time_min[0, 1] == 1772438400


@pytest.mark.parametrize(
    ("headers", "cells", "field", "expected"),
    [
        ("kg,Time window,Unnamed: 5", "9,8:00,10:00", "latest_min", 600),
        ("kg,Time window (h),Time window (h).1", "9,8,40", "latest_min", 2400),
        ("kg,Zeitfenster von,Zeitfenster bis", "9,8:00,10:00", "latest_min", 600),
        ("kg,Frühestens,Spätestens", "9,8:00,10:00", "earliest_min", 480),
        ("kg,To node", "9,700", "latest_min", None),
        ("kg,Entladezeit", "9,12", "service_min", 12),
        ("kg,Firma", "9,Nord", "name", "Nord"),
        ("Bruttogewicht,Nettogewicht", "90,80", "delivery_kg", 90),
        ("Gesamtgewicht", "90", "delivery_kg", 90),
        ("Liefermenge", "90", "delivery_kg", 90),
        ("Paino (t),Kolli", "0.5,3", "delivery_kg", 500),
    ],
)
def test_a_client_s_header(read, headers, cells, field, expected):
    assert dict(read(f"id,x,y,{headers}\nA,1,1,{cells}\n").instance.clients[0])[field] == expected


@pytest.mark.parametrize(
    ("headers", "cells", "field", "expected"),
    [
        ("€/km", "0.8", "cost_per_km", 0.8),
        ("EUR per hour", "30", "cost_per_min", 0.5),
        ("Hire cost", "70", "fixed_cost", 70),
        ("Refrigerated", "no", "carries", ("general",)),
        ("Has freezer", "no", "carries", ("general", "chilled")),
        ("Kühlung", "ja", "carries", ("general", "chilled", "frozen")),
        ("Verfügbar", "2", "count", 2),
    ],
)
def test_a_vehicle_s_header(read, headers, cells, field, expected):
    found = read(ORDER, vehicles=f"id,payload_kg,{headers}\nvan,900,{cells}\n")
    assert dict(found.instance.vehicles[0])[field] == expected


def test_trucks_that_are_available_or_not(read):
    fleet = "Type,Payload,Available\nvan,900,yes\nvan,900,no\nvan,900,yes\nlorry,5000,\n"
    found = read(ORDER, vehicles=fleet)
    assert [(one.id, one.count) for one in found.instance.vehicles] == [("van", 2), ("lorry", 0)]
    assert "a yes is one truck" in said(found)


@pytest.mark.parametrize(("header", "doubted"), [("Kpl", True), ("Height", False)])
def test_small_numbers_may_be_the_count(read, header, doubted):
    found = read(ORDER, vehicles=f"Type,Payload,{header}\nvan,900,3\n")
    assert ("if this is the count" in said(found)) == doubted


@pytest.mark.parametrize("kinds", [("Depot", "Customer"), ("D", "C")])
def test_a_table_of_depots_that_lists_the_clients_too(read, kinds):
    found = read(ORDER, "id,Type,x,y,Construction cost\nD,{},0,0,50\nA,{},1,1,\n".format(*kinds))
    assert [(depot.id, depot.fee) for depot in found.instance.depots] == [("D", 50)]
    assert "skipped the clients" in said(found)


def test_a_depot_numbered_1_beside_a_client_that_orders_nothing(files):
    instance = load(files(clients="id,x,y,kg\n1,0,0,0\n2,1,1,50\n3,2,2,0\n4,3,3,70\n"))
    assert [place.id for place in instance.places] == ["1", "2", "3", "4"]
    assert len(instance.depots) == 1


def test_orders_point_to_places_by_their_sold_to(read):
    found = read("Order no,Sold-to,kg\n1,2,50\n2,1,70\n", places="id,x,y\n1,1,1\n2,5,5\n")
    assert [client.x for client in found.instance.clients] == [5, 1]


def test_a_list_of_roads_from_origins_to_destinations(read):
    found = read(ORDER, distances="Origin,Ziel,Strecke\nD,A,2\nA,D,3\n")
    assert found.instance.travel.distance_km.tolist() == [[0, 2], [3, 0]]


@pytest.mark.parametrize(
    ("header", "cells", "words"),
    [
        ("Job", ("Drop", "Pickup"), "rows that are 'pickup' are read as deliveries"),
        ("Status", ("open", "Closed"), "rows that are 'closed' are planned too"),
        ("Tail lift", ("yes", "no"), "holds yes and no"),
        ("Vehicle capacity (t)", (2, 2), "write payload_kg = 2000 in a mapping's [vehicles]"),
    ],
)
def test_an_order_s_column_that_is_not_used(read, header, cells, words):
    assert words in said(
        read(f"id,x,y,kg,{header}\n" + "A,1,1,50,{}\nB,2,2,70,{}\n".format(*cells))
    )


@pytest.mark.parametrize(
    ("cell", "words"),
    [("In repair", "'in repair' are planned too"), ("Box, frozen", "names kinds of cargo")],
)
def test_a_vehicle_s_column_that_is_not_used(read, cell, words):
    assert words in said(read(ORDER, vehicles=f'id,payload_kg,Remark\nvan,900,"{cell}"\n'))


@pytest.mark.parametrize("row", ["Average speed,80.4672", "Speed,50,mph", "Avg speed (mph),50"])
def test_speeds_in_the_settings(read, row):
    assert read(ORDER, settings=f"{row}\n").instance.travel.speed_kmh == 80.4672


def test_a_word_for_a_window(refusal):
    assert "a mapping's `values`" in refusal("id,x,y,kg,Time window\nA,1,1,50,morning\n")

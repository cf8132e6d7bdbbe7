"""Doing as a message says makes the tables load, with the right values."""

import re
import shlex

import pytest

from lrpcc import load

FLAG = re.compile(r"--(?:column|day|cargo) (?:'[^']*'|[^\s,;]+)")
LINE = re.compile(r"(\w+ = (?:\{.*?\}|\S+)) in a mapping's (\[\w+\])")
PLANE, GLOBE = "id,x,y\nD,0,0\n", "id,lat,lon\nD,48,11\n"


@pytest.fixture
def convert(cli, folder, tmp_path):
    def run(tables, *flags):
        outcome = cli("convert", folder(**tables), *flags, "-o", tmp_path / "a.json")
        return outcome.status, outcome.err, outcome.status or load(tmp_path / "a.json")

    return run


def flags_in(message):
    return [shlex.split(flag) for flag in FLAG.findall(message) if "HEADER" not in flag]


@pytest.mark.parametrize(
    ("clients", "depots", "picked", "expected"),
    [
        ("id,x,y,Weight,Demand\nA,1,1,100,200", PLANE, [0], {"delivery_kg": 100}),
        ("id,x,y,Weight,Demand\nA,1,1,100,200", PLANE, [1], {"delivery_kg": 200}),
        ("id,x,y,kg,kg\nA,1,1,100,200", PLANE, [1], {"delivery_kg": 200}),
        ("id,x,y,Town,Paino\nA,1,1,Oulu,100", PLANE, [0], {"delivery_kg": 100}),
        ("id,x,y,kg,lastest_min\nA,1,1,100,590", PLANE, [0], {"latest_min": 590}),
        ("id,x,y,kg,lastest_min\nA,1,1,100,590", PLANE, [1], {"latest_min": None}),
        ("id,x,y,kg,Ready,Due\nA,1,1,100,8,12", PLANE, [0, 1], {"earliest_min": 480}),
        ("id,x,y,kg,Time window\nA,1,1,100,8-12", PLANE, [0], {"latest_min": 720}),
        ("id,x,y,kg,Ready,Due\nA,1,1,100,830,1200", PLANE, [0, 1], {"earliest_min": 510}),
        ("id,x,y,kg,Ready,Due\nA,1,1,100,28800,43200", PLANE, [0, 1], {"latest_min": 720}),
        ("id,x,y,kg,Due\nA,1,1,100,0.5", PLANE, [0], {"latest_min": 720}),
        ("id,x,y,weight,frozen_kg\nA,1,1,50,30", PLANE, [0], {"delivery_kg": 50}),
        ("id,x,y,kg,date\nA,1,1,50,1/2/2026\nA,1,1,70,2/2/2026", PLANE, [0], {"delivery_kg": 50}),
        ("id,x,y,kg,date\nA,1,1,50,1/2/2026\nB,1,1,70,2/2/2026", PLANE, [1], {"delivery_kg": 50}),
        ("id,lat,Pituus,kg\nA,48,11.5,100", GLOBE, [0], {"lon": 11.5}),
    ],
)
def test_advice_of_a_refusal(convert, clients, depots, picked, expected):
    tables = {"clients": clients + "\n", "depots": depots}
    status, message, _ = convert(tables)
    assert status == 2
    status, message, instance = convert(tables, *(w for n in picked for w in flags_in(message)[n]))
    assert status == 0, message
    assert expected.items() <= dict(instance.clients[0]).items()


@pytest.mark.parametrize(
    ("clients", "depots", "flags", "expected"),
    [
        ("id,XCOORD,YCOORD,kg\nA,31.231,121.473,90", "id,x,y\nD,31.2,121.4", 4, {"lat": 31.231}),
        ("id,X,Y,kg\nA,121.473,31.231,90", "id,x,y\nD,121.4,31.2", 4, {"lat": 31.231}),
        ("id,x,y,kg\nA,9000,8000,90", "id,x,y\nD,0,0", 4, {"x": 9}),
        ("id,x,y,kg,Alku,Loppu\nA,1,1,90,7:00,9:00", PLANE, 2, {"latest_min": None}),
        ("id,x,y,kg,Laji\nA,1,1,90,frozen", PLANE, 1, {"cargo": "general"}),
        ("id,x,y,kg,a,b\nA,1,1,90,480,600", PLANE, 2, {"latest_min": 600}),
        ("id,x,y,kg\nA,1,1,90", PLANE, 1, {"cargo": "chilled"}),
    ],
)
def test_advice_of_a_warning(convert, clients, depots, flags, expected):
    tables = {"clients": clients + "\n", "depots": depots + "\n"}
    advice = flags_in(convert(tables)[1])[-flags:]
    status, message, instance = convert(tables, *(word for flag in advice for word in flag))
    assert status == 0, message
    assert expected.items() <= dict(instance.clients[0]).items()


@pytest.mark.parametrize(
    ("header", "cell", "field", "expected"),
    [
        ("delivery_kg", 0.5, "delivery_kg", 500),
        ("service_min", 900, "service_min", 15),
        ("latest_min", 12, "latest_min", 720),
    ],
)
def test_a_unit_added_to_our_own_header(convert, header, cell, field, expected):
    def tables(title):
        return {"clients": f"id,x,y,pickup_kg,{title}\nA,1,1,{1 if cell < 1 else 90},{cell}\n"}

    unit = re.search(r"headers? with (\(\w+\))", convert(tables(header))[1])[1]
    assert getattr(convert(tables(f"{header} {unit}"))[2].clients[0], field) == expected


@pytest.mark.parametrize(
    ("tables", "holds"),
    [
        (
            {"clients": "id,x,y,kg,Status\nA,1,1,50,Cancelled\nB,1,1,70,open\n"},
            lambda instance: [client.id for client in instance.clients] == ["B"],
        ),
        (
            {"clients": "id,x,y,kg\nA,1,1,50\nA,1,1,70\n"},
            lambda instance: [client.delivery_kg for client in instance.clients] == [120],
        ),
        (
            {"clients": "id,x,y,kg\nA,9,0,50\n", "distances": ",D,A\nD,0,9500\nA,9500,0\n"},
            lambda instance: instance.travel.distance_km[0, 1] == 9.5,
        ),
        (
            {"clients": "id,x,y,kg\nA,9,0,50\n", "vehicles": "Vehicle,Payload\nvan,900\n"},
            lambda instance: instance.vehicles[0].count == 1,
        ),
        (
            {"clients": "id,x,y,kg\nA,9,0,50\n", "vehicles": "Plate,Payload\nvan,900\n"},
            lambda instance: instance.vehicles[0].count is None,
        ),
    ],
)
def test_advice_for_a_mapping(convert, tmp_path, tables, holds):
    line, section = LINE.search(convert(tables)[1]).groups()
    (tmp_path / "map.toml").write_text(f"{section}\n{line}\n")
    assert holds(convert(tables, "--mapping", tmp_path / "map.toml")[2])

"""Any text survives a mapping, and a mapping may hold anything without harm."""

import csv
import os
import random
import re
import tomllib
from pathlib import Path

import pytest

from lrpcc import check, import_tables, load
from lrpcc.io.toml_text import toml_comment, toml_pair
from tests.export.cases import HOSTILE
from tests.fuzzing import damaged, refusal_of, rounds, with_one_value_changed
from tests.tables.test_mappings import BY_HAND, DEPOTS, FOREIGN, ORDERS

AWKWARD = [
    *HOSTILE,
    'a"\n[depots]\nx = "1',
    "a\\",
    "'''",
    "\x1b[2J\x9b",
    "\u202ezq\u2028",
    "\U000e0001",
]


@pytest.mark.parametrize("text", [*AWKWARD, "a\xa0b", "\0\x7f"], ids=ascii)
def test_any_text_is_a_key_a_value_or_a_comment(text):
    line = f"{toml_pair(text, {text: [text]})}  {toml_comment(text)}"
    assert line.isprintable() and tomllib.loads(line) == {text: {text: [text]}}


def test_any_text_survives_a_mapping(here):
    header = 'id,x,y,"Poids ""net"" \\ #1\n(kg)",column A,chilled,[z]\x7f'
    here(clients=f"{header}\nA,1,1,500,a\x1b,frozen,b\n", depots="id,x,y\nD,0,0\n")
    saved = import_tables(".", "map.toml", columns={"delivery_kg": "column D", "cargo": "chilled"})
    assert load(".", mapping=saved) == saved.instance
    assert saved.instance.clients[0].cargo == "frozen"


def test_awkward_headers_and_cells_stay_text(here):
    here(depots="id,x,y\nD,0,0\n")
    with Path("clients.csv").open("w", encoding="utf-8", newline="") as file:
        rows = ([text, 1, 1, 500, *[text] * len(AWKWARD)] for text in AWKWARD)
        csv.writer(file).writerows([["id", "x", "y", "kg", *AWKWARD], *rows])
    saved = import_tables(".", "map.toml")
    text = saved.path.read_text("utf-8")
    assert text.replace("\n", "").isprintable()
    assert tomllib.loads(text).keys() == {"format", "version", "clients", "depots"}
    assert load(".", mapping=saved) == saved.instance


@pytest.mark.parametrize(
    "name", ["my\xa0depots.csv", os.fsdecode(b"caf\xe9 depots.csv")], ids=ascii
)
def test_any_name_of_a_file_survives(here, name):
    here(orders=ORDERS)
    Path(name).write_text(DEPOTS)
    saved = import_tables(["orders.csv", name], "map.toml")
    assert load(["orders.csv", name], mapping=saved) == saved.instance


def test_a_line_that_a_warning_advises_is_toml(here):
    clients = 'id,x,y,kg,"""State"" \\"\nA,1,1,500,open\nB,1,1,500,cancelled\n'
    here(clients=clients, depots="id,x,y\nD,0,0\n")
    advice = re.search("write (skip = .*) in a mapping", check(".").warnings[0])[1]
    here(f"[clients]\n{advice}")
    assert [client.id for client in load(".", mapping="map.toml").clients] == ["A"]


@pytest.mark.parametrize(
    ("mapping", "cause"),
    [
        ("#" * (2**20 + 1), "larger than the limit of 1 MiB"),
        ("a." * 400_000 + "a = 1", "nested deeper than 20 levels"),
        ("x = { " + "'a' . " * 100_000 + "a = 1 }", "nested deeper than 20 levels"),
        ("x = " + "[" * 100_000, "nested deeper than 20 levels"),
        (f"[clients]\nignore = {list(range(501))}", "ignore: has 501 entries; the limit is 500"),
        ("[clients.only]\n" + "".join(f"h{n} = 1\n" for n in range(501)), "limit is 500"),
        ("".join(f"client{n} = 1\n" for n in range(10_000)), "client49: unknown key"),
        ("[clients]\nname = nan", "name: must be at most"),
        (f'[depots]\nfile = "{"x" * 300}"', "none is like it"),
    ],
    ids=lambda text: text[:20],
)
def test_a_mapping_past_a_limit(here, mapping, cause):
    here(mapping, clients=ORDERS)
    message = refusal_of(load, "clients.csv", mapping="map.toml")
    assert cause in message and len(message) < 10_000


def test_damaged_mappings(here):
    here(BY_HAND, day=FOREIGN)
    whole = import_tables("day.csv", "whole.toml", mapping="map.toml").path.read_bytes()
    rng, document, outcomes = random.Random(0), tomllib.loads(whole.decode()), set()
    for number in rounds(90):
        changed = with_one_value_changed(document, rng)
        text = "\n".join(toml_pair(*item) for item in changed.items())
        text = text.replace("NaN", "nan").replace("Infinity", "inf")
        Path("map.toml").write_bytes(text.encode() if number % 3 else damaged(whole, rng))
        outcomes.add(refused := bool(refusal_of(load, "day.csv", mapping="map.toml")))
        if not refused and not refusal_of(import_tables, "day.csv", "new.toml", mapping="map.toml"):
            assert load("day.csv", mapping="new.toml") == load("day.csv", mapping="map.toml")
    assert outcomes == {True, False}


def test_a_garbled_mapping_is_read_or_refused_but_never_crashes(here):
    keys = "id lat window day place count cargo only skip ignore sheet file header_row unit labels "
    keys += "order add_up decimal from distance_km no_road payload_kg delivery_kg fuel_price"
    values = [
        *(
            '""',
            '"Lat"',
            '"column C"',
            '"none"',
            '"list"',
            '"rows"',
            '"clients.csv"',
            "0",
            "2",
            "99",
        ),
        *(
            "1e400",
            "nan",
            "true",
            "[]",
            '["Zone"]',
            "{}",
            "{ value = 1 }",
            "07:00:00",
            "2026-01-01",
        ),
        *(
            '{ Zone = "Fresh" }',
            '{ letter = "A", unit_column = "B" }',
            '{ value = "" }',
            '"\\u0000"',
        ),
    ]
    parts, rng, outcomes = (
        "clients depots vehicles places settings distance_km",
        random.Random(1),
        set(),
    )
    here(clients=ORDERS, depots=DEPOTS, distances=",North,7,12\nNorth,0,9,9\n7,9,0,9\n12,9,9,0\n")
    for _ in rounds(150):
        lines = [
            f"{rng.choice(keys.split())} = {rng.choice(values)}" for _ in range(rng.randint(1, 2))
        ]
        here("\n".join([f"[{rng.choice(parts.split())}]", *lines]))
        outcomes.add(bool(refusal_of(load, ".", mapping="map.toml")))
    assert outcomes == {True, False}

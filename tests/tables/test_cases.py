"""Shapes met in public tables, with made-up data. Each case.json has the command and its result."""

import json

import pytest

from lrpcc import import_tables, load, load_front
from tests.support import DATA

CASES = {
    path.parent.name: json.loads(path.read_text("utf-8"))
    for path in sorted((DATA / "inputs/cases").glob("*/case.json"))
}
TABLES = [
    name
    for name, case in CASES.items()
    if case["args"][0] == "convert"
    and "exit" not in case["expect"]
    and "--column" not in case["args"]
]


def assert_holds(instance, expect):
    for table, count in expect.get("counts", {}).items():
        assert len(getattr(instance, table)) == count
    for table in ("clients", "depots", "vehicles"):
        rows = {row.id: dict(row) for row in getattr(instance, table)}
        for name, fields in expect.get(table, {}).items():
            assert {key: rows[name][key] for key in fields} == pytest.approx(fields)
    ids = [place.id for place in instance.places]
    for start, end, km in expect.get("distance_km", []):
        assert instance.travel.distance_km[ids.index(start), ids.index(end)] == km


@pytest.mark.parametrize("name", CASES)
def test_a_case(name, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(DATA / "inputs/cases" / name)
    arguments, expect, saved = CASES[name]["args"], CASES[name]["expect"], tmp_path / "a.json"
    status, out, err = cli(*arguments, *(["-o", saved] if arguments[0] != "check" else []))
    said = (out + err).lower()
    assert status == (0 if arguments[0] == "check" else expect.get("exit", 0)), said
    assert all(word.lower() in said for word in expect.get("says", []))
    if "cheapest_cost" in expect:
        assert load_front(saved)[0].cost == pytest.approx(expect["cheapest_cost"], abs=0.011)
    if arguments[0] == "convert" and status == 0:
        assert_holds(load(saved), expect)


@pytest.mark.parametrize("name", TABLES)
def test_a_case_through_its_mapping(name, tmp_path, monkeypatch):
    """The files are given in no order, and with no word of what each holds."""
    monkeypatch.chdir(DATA / "inputs/cases" / name)
    files = sorted({word for word in CASES[name]["args"][1:] if word[0] != "-"}, reverse=True)
    saved = import_tables(files, tmp_path / "map.toml")
    assert_holds(saved.instance, CASES[name]["expect"])
    assert load(files, mapping=saved) == saved.instance
    again = import_tables(files, tmp_path / "again.toml", mapping=saved)
    assert again.path.read_text("utf-8") == saved.path.read_text("utf-8")

import json
import re
import zipfile
from dataclasses import replace

import pytest

from lrpcc.api.export import export
from lrpcc.api.loading import save
from lrpcc.io.export.reading import read_exported_plan
from lrpcc.io.tables.cells import read_sheets
from lrpcc.problem.errors import InputError
from lrpcc.problem.instance import Instance
from lrpcc.problem.plan import Front, Plan, Route
from lrpcc.problem.scorer import Scorer
from tests.export.cases import HOSTILE, PLAN, hostile, read_csv, shops
from tests.support import DATA, load_reference, small_front, small_path, worked_example

WORKED = Plan((Route("D", "h1", ("A", "B")),))
SMALL = "small-01"


def text_of(sheet):
    return "\n".join(" | ".join(map(str, row)) for row in sheet)


def test_csv_has_the_worked_example(tmp_path):
    plan = export(worked_example(), WORKED, tmp_path / "plan.csv")
    assert (plan.cost, plan.damage) == pytest.approx((435.342444, 2.031998))
    columns = ("client", "arrive", "start", "leave", "load_after_kg", "leg_km", "route_returns")
    assert [[row[column] for column in columns] for row in read_csv(tmp_path / "plan.csv")] == [
        ["A", "00:30", "01:00", "01:20", "700", "30", "03:50"],
        ["B", "02:00", "02:30", "03:00", "1000", "40", "03:50"],
    ]


def test_workbook_has_the_worked_example(tmp_path):
    export(worked_example("just_in_time"), WORKED, tmp_path / "plan.xlsx")
    sheets = read_sheets(tmp_path / "plan.xlsx")
    assert list(sheets)[:3] == ["Summary", "Stops", "Route 1"]
    assert ["Cost", 389.48] in [row[:2] for row in sheets["Summary"]]
    assert "Load 500 kg general and 1,000 kg chilled." in text_of(sheets["Route 1"])
    assert [row[:12] for row in sheets["Route 1"][5:9]] == [
        ["Start", "D", "D", "", "", "", "", "", "01:00", "", 1500, 1500],
        [1, "A", "A", "chilled", "01:00 – 01:30", 30, "01:30", "", "01:50", 1000, 200, 700],
        [2, "B", "B", "general", "02:30 – 03:00", 40, "02:30", "", "03:00", 500, 800, 1000],
        ["End", "D", "D", "", "", 50, "03:50", "", "", 1000, "", ""],
    ]


def test_a_mixed_order_past_midnight(tmp_path):
    shop = {"shop": "12", "name": "Corner shop", "x": 50, "y": 0, "earliest_min": 25 * 60 + 30}
    instance = Instance.from_dict(
        {
            "depots": [{"id": "D", "x": 0, "y": 0}],
            "clients": [{"id": "12a", **shop}, {"id": "12b", "cargo": "chilled", **shop}],
        }
    )
    export(instance, Plan((Route("D", "h1", ("12a", "12b")),)), tmp_path / "plan.xlsx")
    sheets = read_sheets(tmp_path / "plan.xlsx")
    assert [(row[1], row[2], row[6]) for row in sheets["Route 1"][7:9]] == [
        ("Corner shop", "12", "01:30 +1d"),
        ("Corner shop (same shop)", "12", "01:30 +1d"),
    ]
    assert "12b | Corner shop | chilled | 25:30" in text_of(sheets["Stops"])


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_awkward_ids_come_back_unchanged(tmp_path, suffix, caplog):
    instance, plan = hostile()
    export(instance, plan, tmp_path / f"plan{suffix}")
    assert read_exported_plan(tmp_path / f"plan{suffix}")[0].routes == plan.routes
    assert [record for record in caplog.records if record.levelname == "WARNING"] == []


def test_no_text_becomes_a_formula_or_a_link(tmp_path):
    for name in ("plan.csv", "plan.xlsx"):
        export(*hostile(), tmp_path / name)
    cells = [cell for row in read_csv(tmp_path / "plan.csv") for cell in row.values()]
    assert "'=1+1" in cells
    assert not any(cell.startswith(tuple("=+-@")) for cell in cells)
    with zipfile.ZipFile(tmp_path / "plan.xlsx") as book:
        xml = b"".join(book.read(name) for name in book.namelist() if "worksheets/" in name)
    assert b"<f>" not in xml and b"<f " not in xml
    links = re.findall(rb'Target="([^"]*)" TargetMode="External"', xml)
    assert len(links) == xml.count(b"<hyperlink ") == len(HOSTILE) + 2
    assert all(re.fullmatch(rb"geo:[\d.]+,[\d.]+", link) for link in links)
    assert [row[2] for row in read_sheets(tmp_path / "plan.xlsx")["Route 1"][6:-4]] == HOSTILE


def test_geojson_is_longitude_first(tmp_path):
    export(shops(), PLAN, tmp_path / "plan.geojson")
    document = json.loads((tmp_path / "plan.geojson").read_text())
    assert "positions_are" not in document
    kinds = [feature["properties"]["kind"] for feature in document["features"]]
    assert kinds == 3 * ["route"] + 2 * ["depot"] + 8 * ["stop"]
    line = document["features"][0]["geometry"]["coordinates"]
    assert (line[0], line[1], line[-1], len(line)) == ([5, 52], [5.1, 52], [5, 52], 5)


def test_geojson_says_when_it_is_not_on_earth(tmp_path, caplog):
    export(worked_example(), WORKED, tmp_path / "plan.geojson")
    assert "x and y in km" in json.loads((tmp_path / "plan.geojson").read_text())["positions_are"]
    assert "will not line up with a map" in caplog.text


def test_geojson_needs_coordinates(tmp_path):
    instance = Instance.from_dict(
        {
            "depots": [{"id": "D"}],
            "clients": [{"id": "A"}],
            "travel": {"distance_km": [[0, 5], [5, 0]]},
        }
    )
    with pytest.raises(InputError, match="needs lat and lon"):
        export(instance, Plan((Route("D", "h1", ("A",)),)), tmp_path / "plan.geojson")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("has_fingerprint", [True, False])
def test_a_changed_instance_gives_fresh_figures_and_no_proof(tmp_path, caplog, has_fingerprint):
    instance = load_reference(SMALL)
    front = replace(
        small_front(SMALL), fingerprint=instance.fingerprint() if has_fingerprint else None
    )
    export(instance, front, tmp_path / "same.xlsx", pick=1)
    assert ("Proven" in text_of(read_sheets(tmp_path / "same.xlsx")["Summary"])) == has_fingerprint
    dearer = instance.replace(parameters={"fuel_price": 20})
    plan = export(dearer, front, tmp_path / "plan.xlsx", pick=1)
    assert plan.cost == Scorer(dearer).rescored(front[0]).cost > front[0].cost
    summary = text_of(read_sheets(tmp_path / "plan.xlsx")["Summary"])
    assert "Proven" not in summary and "worked out again" in summary
    assert "worked out again" in caplog.text


def test_broken_plans_are_not_exported(tmp_path, caplog):
    late = Plan((Route("D", "h1", ("B", "A")),))
    both, path = Front("example", "heuristic", (late, WORKED)), tmp_path / "plan.csv"
    for front, wish, cause in (
        (late, None, "the plan is not feasible"),
        (both, 1, "plan 1 is not feasible"),
        (both, 3, "plans run from 1 to 2"),
        (PLAN, None, "does not fit the instance 'example'.*has no "),
    ):
        with pytest.raises(InputError, match=cause):
            export(worked_example(), front, path, pick=wish)
    assert not path.exists()
    assert export(worked_example(), both, path, pick="cheapest").routes == WORKED.routes
    assert "left out as not feasible on this instance: plan 1" in caplog.text


def test_the_command_picks(cli, tmp_path):
    front, path = small_front(SMALL), tmp_path / "plan.csv"
    command = ("export", small_path(SMALL), DATA / "small" / f"{SMALL}.front.json", "-o", path)
    for options, plan in (
        (("--pick", "2"), front[1]),
        (("--max-damage", front[2].damage), front[2]),
        (("--damage-price", "1e9"), front[-1]),
    ):
        outcome = cli(*command, *options)
        assert (outcome.status, f"cost {plan.cost:.2f}" in outcome.out) == (0, True)
        assert read_exported_plan(path)[0].routes == plan.routes


def test_the_command_refuses(cli, tmp_path):
    save(shops(), instance := tmp_path / "shops.json")
    save(Front("shops", "infeasible", notes=("too [/bold] heavy",)), empty := tmp_path / "no.json")
    export(shops(), PLAN, edited := tmp_path / "plan.xlsx")
    before = edited.read_bytes()
    for front, output, status, cause in (
        (empty, tmp_path / "a.csv", 3, "too [/bold] heavy"),
        (edited, tmp_path / "a.pdf", 2, "must end in .xlsx, .csv or .geojson"),
        (edited, edited, 2, "is also an input"),
    ):
        outcome = cli("export", instance, front, "-o", output)
        assert (outcome.status, cause in outcome.err) == (status, True)
    assert edited.read_bytes() == before

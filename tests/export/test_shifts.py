"""What the exports show of the rules of real fleets."""

import json

import openpyxl
import pytest

from lrpcc.api.export import export
from lrpcc.io.export import stop_columns, trips
from lrpcc.io.export.checksums import HIDDEN_SHEET, checksum_rows, inspect_sheets
from lrpcc.io.export.printouts import PrintedRow, Printout
from lrpcc.io.export.reading import read_exported_plan
from lrpcc.io.export.sentences import order_terms
from lrpcc.io.tables.cells import read_sheets
from lrpcc.problem.instance import Client
from lrpcc.problem.plan import Plan, Route
from lrpcc.problem.rule import Rule
from lrpcc.problem.wording import clock
from tests.export.cases import HOSTILE, PLAN, busy_day, hostile, idle_day, read_csv, shops
from tests.fleet_cases import WORKED
from tests.support import DATA, FLEET, load_reference, small_front


def sheets_of(tmp_path, instance, plan):
    export(instance, plan, tmp_path / "plan.xlsx")
    return read_sheets(tmp_path / "plan.xlsx")


def columns(sheet, *headers):
    """Those cells of each row of a driver's table."""
    top = next(at for at, row in enumerate(sheet) if row[0] == "Stop")
    rows = (row for row in sheet[top + 1 :] if row[1])
    return [tuple(row[sheet[top].index(header)] for header in headers) for row in rows]


def sentences(sheet):
    return " ".join(str(row[0]) for row in sheet if row and not any(row[1:]))


def test_breaks_and_compartments_of_the_worked_example(tmp_path):
    sheet = sheets_of(tmp_path, *WORKED["breaks"][:2])["Route 1"]
    rooms = "On board, of 1,000 kg chilled", "On board, of 800 kg frozen"
    assert columns(sheet, "Stop", "Arrive", "Leave", *rooms) == [
        ("Start", "", "00:30", 1000, 500),
        (1, "01:00", "01:20", 200, 500),
        ("Break", "01:20", "01:50", "", ""),
        (2, "02:30", "03:00", 200, 800),
        ("Break", "03:00", "03:30", "", ""),
        ("End", "04:20", "", "", ""),
    ]
    assert "Load 1,000 of 1,000 kg chilled and 500 of 800 kg frozen." in sentences(sheet)


def test_two_trips_of_the_worked_example_share_a_sheet(tmp_path):
    sheets = sheets_of(tmp_path, *WORKED["due"][:2])
    assert list(sheets) == ["Summary", "Stops", "Truck 1", HIDDEN_SHEET]
    assert columns(sheets["Truck 1"], "Stop", "Due", "Arrive", "Late min", "Leave", "Load kg") == [
        ("Start", "", "", "", "00:30", 1000),
        (1, "", "01:00", "", "01:20", 200),
        ("Back", "", "01:50", "", "", ""),
        ("Reload", "", "01:50", "", "02:05", 500),
        (1, "02:40", "02:55", 15, "03:25", 800),
        ("End", "", "04:15", "", "", ""),
    ]
    assert ["    lateness", 30] in [row[:2] for row in sheets["Summary"]]
    assert "B is reached at 02:55, 15 min after it is due" in sentences(sheets["Summary"])


def test_a_wait_for_goods_is_shown_at_the_reloading(tmp_path):
    instance, plan = WORKED["ready"][:2]
    sheet = sheets_of(tmp_path, instance.replace(rules={"departure": "opening"}), plan)["Truck 1"]
    assert ("Reload", "01:50", 5, "02:10") in columns(sheet, "Stop", "Arrive", "Wait min", "Leave")
    assert "Trip 2. Load 500 kg frozen. The goods are ready at 02:10." in sentences(sheet)


def test_a_sheet_shows_every_rule_of_its_truck_and_no_other(tmp_path):
    sheets = sheets_of(tmp_path, *busy_day())
    loads = "Unload pallets", "On board, of 8 pallets", "On board, of 14 m³"
    rows = columns(sheets["Truck 1"], "Stop", "Aboard min", "Goods ready", *loads)
    assert rows[1:3] == [(1, "", "", 2, 5, 7), (2, "36 of 90", "", 2, 3, 3.5)]
    assert [row[0] for row in rows[3:8]] == ["Break", 3, "Back", "Break", "Reload"]
    assert rows[8][:3] == (1, "", "16:00")
    for limit in ("based at 09", "65.4 of 150 km", "5 of 6 stops", "from 06:00; back by 20:00"):
        assert limit in sentences(sheets["Truck 1"])
    assert "pallets" not in str(sheets["Truck 2"])


def test_missed_orders_are_red_and_the_parts_add_up(tmp_path):
    summary = sheets_of(tmp_path, *busy_day())["Summary"]
    figures = [row[:2] for row in summary if isinstance(row[1], float | int)]
    cost, damage = (figures.index(pair) for pair in (["Cost", 480.77], ["Damage, kg", 1221.06]))
    assert sum(value for _, value in figures[cost + 1 : damage]) == pytest.approx(480.77, abs=0.03)
    assert figures[damage + 1 : damage + 3] == [
        ["    on the road", 13.56],
        ["    skipped orders", 1207.5],
    ]
    assert ["Trucks", "2, for 3 trips"] in [row[:2] for row in summary]
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    for name, shops_in_red in (("Summary", "47"), ("Stops", "47"), ("Truck 1", "4")):
        cells = (cell for row in book[name].iter_rows() for cell in row if cell.font.color)
        red = " ".join(str(cell.value) for cell in cells if cell.font.color.rgb == "FFB3261E")
        assert "".join(shop for shop in "01234567" if f"Café {shop}" in red) == shops_in_red


def test_a_driver_learns_of_the_part_of_an_order_that_stays_behind(tmp_path):
    clients = [dict(client) for client in shops().clients]
    clients[1]["shop"] = "07"
    clients[1]["skip_cost"] = 5
    plan = Plan((Route("09", "van", ("01", "03")), *PLAN.routes[1:]), skipped=("02",))
    sheets = sheets_of(tmp_path, shops(clients=clients), plan)
    assert ["Skipped: Café 1 (07)" in sentences(sheets[f"Route {n}"]) for n in "13"] == [
        False,
        True,
    ]


def test_the_list_and_the_geojson_have_the_rules(tmp_path):
    for suffix in ("csv", "geojson"):
        export(*busy_day(), tmp_path / f"plan.{suffix}")
    rows = {row["client"]: row for row in read_csv(tmp_path / "plan.csv")}
    features = json.loads((tmp_path / "plan.geojson").read_text("utf-8"))["features"]
    points = {one["properties"].get("id"): one["properties"] for one in features}
    for client, expected in {
        "01": {"load_after_pallets": 5, "capacity_pallets": 8, "load_after_kg_frozen": 100},
        "02": {"aboard_min": 36.3, "break_after_stop_min": 30, "depots": "09", "vehicles": "van"},
        "04": {"truck": 1, "trip": 2, "route": 2, "ready": "16:00", "break_at_depot_min": 30},
        "05": {"due": "16:00", "late_min": 37.5, "reload_min": 25},
        "08": {"skip_cost": 40, "delivery_m3": 3.5},
    }.items():
        assert {name: points[client][name] for name in expected} == expected
        assert [rows[client][name] for name in expected] == list(map(str, expected.values()))
    assert rows["08"]["truck"] == points["08"]["kind"] == "skipped"
    second = features[1]["properties"]
    assert [second[name] for name in ("truck", "trip", "break_min", "reload_min")] == [1, 2, 30, 25]
    assert "65.4 of 150 km" in second["truck_limits"] == rows["04"]["truck_limits"]


def test_a_rule_that_the_exports_never_heard_of_is_shown(tmp_path, monkeypatch):
    rule = Rule("new", client_fields=("service_min",), vehicle_fields=("payload_kg",))
    for module in (trips, stop_columns):
        monkeypatch.setattr(module, "RULES", (rule,))
    assert "Limits: payload_kg 30000." in sentences(sheets_of(tmp_path, shops(), PLAN)["Route 1"])
    export(shops(), PLAN, tmp_path / "plan.csv")
    assert read_csv(tmp_path / "plan.csv")[0]["service_min"] == "10"
    assert order_terms(Client(id="A", service_min=10), [rule]) == "service_min 10"


@pytest.mark.parametrize("name", FLEET)
def test_stored_plans_come_back_whole(tmp_path, caplog, name):
    instance, front = load_reference(name), small_front(name)
    for plan, suffix in ((front[0], "xlsx"), (front[-1], "csv")):
        export(instance, plan, tmp_path / f"plan.{suffix}")
        caplog.clear()
        [read] = read_exported_plan(tmp_path / f"plan.{suffix}")
        assert [[(one.depot, one.vehicle, one.clients) for one in own] for own in read.shifts] == [
            [(one.depot, one.vehicle, one.clients) for one in own] for own in plan.shifts
        ]
        assert (read.skipped, caplog.text) == (plan.skipped, "")


def test_a_trucks_routes_need_not_be_neighbours(tmp_path):
    instance, plan = busy_day()
    mixed = Plan(tuple(plan.routes[at] for at in (0, 2, 1)), skipped=plan.skipped)
    export(instance, mixed, tmp_path / "plan.csv")
    assert "".join(row["route"] for row in read_csv(tmp_path / "plan.csv")) == "1113322"
    assert read_exported_plan(tmp_path / "plan.csv")[0].routes == plan.routes


def test_a_plan_with_no_routes(tmp_path):
    instance, plan = idle_day()
    for suffix in ("xlsx", "csv", "geojson"):
        assert export(instance, plan, tmp_path / f"plan.{suffix}").cost == 80
    for suffix in ("xlsx", "csv"):
        [read] = read_exported_plan(tmp_path / f"plan.{suffix}")
        assert (read.routes, read.skipped) == ((), plan.skipped)
    assert (tmp_path / "plan.geojson").read_text("utf-8").count('"skipped"') == 8


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_awkward_ids_stay_text_when_late_or_skipped(tmp_path, caplog, suffix):
    instance, _ = hostile()
    terms = {"skip_cost": 1, "due_min": 13 * 60, "depots": [HOSTILE[0]], "vehicles": [HOSTILE[1]]}
    truck = dict(instance.vehicles[0]) | {"max_trips": 2, "depots": [HOSTILE[0]]}
    clients = [dict(client) | terms for client in instance.clients]
    routes = tuple(Route(*HOSTILE[:2], tuple(HOSTILE[at::3]), 1) for at in (1, 2))
    plan, path = Plan(routes, skipped=tuple(HOSTILE[::3])), tmp_path / f"plan{suffix}"
    export(instance.replace(clients=clients, vehicles=[truck]), plan, path)
    [read] = read_exported_plan(path)
    assert (read.routes, read.skipped, "WARNING" in caplog.text) == (routes, plan.skipped, False)
    if suffix == ".csv":
        assert {row["depots"] for row in read_csv(path)} == {"'=1+1"}
    else:
        cells = (cell for sheet in openpyxl.load_workbook(path) for row in sheet for cell in row)
        assert "f" not in {cell.data_type for cell in cells}


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_exports_of_version_1_are_read_and_still_what_we_write(tmp_path, caplog, suffix):
    stored = DATA / "version-1" / f"plan{suffix}"
    assert (read_exported_plan(stored)[0].routes, caplog.text) == (PLAN.routes, "")
    export(shops(), PLAN, tmp_path / stored.name)
    old, new = read_sheets(stored), read_sheets(tmp_path / stored.name)
    assert list(new) == list(old)
    for name in old:  # the drivers' sheets have since gained their links
        assert [row[: len(old[name][0])] for row in new[name]] == old[name]


def test_checksums_of_a_long_shift_fill_several_cells():
    rows = [[number] for number in range(12_000)]
    [stored] = checksum_rows([Printout("Truck 1", (), [PrintedRow("row", row) for row in rows])])
    assert max(map(len, stored)) <= 32767
    rows[11_000] = ["x"]
    changes = inspect_sheets({HIDDEN_SHEET: [stored], "Truck 1": rows})
    assert changes.edited == {"Truck 1": "sheet 'Truck 1', row 11001"}


@pytest.mark.parametrize(
    ("minutes", "texts"),
    [
        (450.5, ("07:30:30", "07:31", "07:31")),
        (1440, ("24:00", "24:00", "24:00")),
        (1530, ("25:30", "25:30", "01:30 +1d")),
    ],
)
def test_the_clock(minutes, texts):
    assert (clock(minutes), clock(minutes, "minutes"), clock(minutes, "watch")) == texts

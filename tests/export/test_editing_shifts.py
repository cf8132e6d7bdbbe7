"""Edits to a list that goes by truck and trip, and has skipped orders."""

import logging

import openpyxl
import pytest

import lrpcc
from lrpcc.api.export import export
from lrpcc.io.export.reading import read_exported_plan
from lrpcc.problem.errors import InputError
from lrpcc.problem.plan import Plan
from tests.export.cases import PLAN, busy_day, read_csv, shops, write_csv
from tests.export.test_reading import check_edit, edit
from tests.support import DATA

AS_EXPORTED = "09 van 123 45 | East truck 67 | 8"


@pytest.fixture
def path(tmp_path, caplog):
    export(*busy_day(), tmp_path / "plan.csv")
    caplog.set_level(logging.INFO, "lrpcc")
    caplog.clear()
    return tmp_path / "plan.csv"


def shifts(path):
    """Each truck with its trips, and last the skipped orders; a client is its last letter."""
    [plan] = read_exported_plan(path)

    def short(clients):
        return "".join(client[-1] for client in clients)

    trucks = (
        " ".join((own[0].depot, own[0].vehicle, *(short(trip.clients) for trip in own)))
        for own in plan.shifts
    )
    return " | ".join((*trucks, short(plan.skipped)))


def each(clients, **cells):
    return dict.fromkeys(clients, cells)


ALL = "12345678"
# fmt: off
EDITS = {
    "to the next trip": (ALL, each("3", trip=2), "09 van 12 453 |", "follow their numbers"),
    "row moved there": ("12435678", each("3", trip="Trip 2"), "van 12 435 |", "follow the rows"),
    "to another truck": (ALL, each("3", truck=2), "van 12 45 | East truck 673", "is 'truck'"),
    "trips swapped": (ALL, each("123", trip=2) | each("45", trip=1), "09 van 45 123 |", ""),
    "trip put first": (ALL, each("45", trip="0,5"), "09 van 45 123 |", ""),
    "new trip": (ALL, each("7", trip=2), "| East truck 6 7 |", ""),
    "trip handed over": (ALL, each("45", truck=2), "09 van 123 | East truck 67 45", "is 'East'"),
    "new truck": (ALL, each("45", truck=7), "123 | East truck 67 | 09 van 45", "7 is now 3"),
    "type on one row": (ALL, each("5", vehicle="truck"), "09 truck 123 45 |", "truck 1: the"),
    "skipped": (ALL, each("5", truck="Skipped"), "09 van 123 4 | East truck 67 | 58", ""),
    "skipped by trip": (ALL, each("5", trip="skip"), "09 van 123 4 | East truck 67 | 58", ""),
    "all skipped": (ALL, each(ALL, truck="skipped"), ALL, ""),
    "served": (ALL, each("8", truck=1, trip=2), "09 van 123 458 | East truck 67 | ", ""),
    "served between": (ALL, each("8", truck=1, trip=1, stop=1.5), "van 1823 45 |", ""),
    "served by its row": ("18234567", each("8", truck=1), "van 1823 45 |", "as truck 1, trip 1"),
    "the only trip": (ALL, each("8", truck=2), "East truck 678 | ", "no trip is given"),
    "a truck of its own": (ALL, each("8", truck=3, depot="09", vehicle="van"), "| 09 van 8 |", ""),
    "added bare": ("1234x5678", {}, "van 123 4w5 |", "taken as truck 1, trip 2"),
    "added as skipped": (ALL + "x", {}, "67 | 8w", "taken as skipped"),
    "skipped row moved": ("12384567", {}, AS_EXPORTED, "row 5: still skipped"),
    "row moved to skipped": ("12345687", {}, AS_EXPORTED, "row 9 is still served"),
    "row moved to a trip": ("12435678", {}, AS_EXPORTED, "change its truck and trip cells"),
    "sorted": ("36825741", {}, AS_EXPORTED, "mixed with others"),
    "route changed": (ALL, each("3", route=2), AS_EXPORTED, "only truck, trip, stop"),
    "due time changed": (ALL, each("5", due="17:00"), AS_EXPORTED, "row 6: changes to"),
    "which trip": (ALL, each("8", truck=1), None, "row 9, column trip: is empty"),
    "no such trip": (ALL, each("3", trip="late"), None, "row 4, column trip: must be a number"),
    "number taken": (ALL, each("1", trip=2), None, "truck 1, trip 2 has more than one stop 1"),
    "two depots": (ALL, each("1", depot="a") | each("4", depot="b"), None, "truck 1 needs one"),
}
# fmt: on


@pytest.mark.parametrize("name", EDITS)
def test_edits(path, caplog, name):
    *_, message = EDITS[name]
    check_edit(path, caplog, shifts, *EDITS[name])
    assert message or "WARNING" not in caplog.text


def test_a_list_without_its_trips_says_so(path, caplog):
    write_csv(path, [{k: v for k, v in row.items() if k != "trip"} for row in read_csv(path)[:-1]])
    assert shifts(path) == "09 van 123 | 09 van 45 | East truck 67 | "
    assert "each route is read as a truck of its own" in caplog.text


def test_a_list_written_by_hand(path):
    path.write_text("Truck,Trip,Client,Depot,Vehicle\nA,2,x,D,van\nA,1,y,,\nskipped,,z,,\n")
    assert shifts(path) == "D van y x | z"


def test_orders_are_skipped_and_served_where_trucks_go_out_once(path, caplog):
    instance = shops(clients=[dict(client) | {"skip_cost": 9} for client in shops().clients])
    export(instance, Plan(PLAN.routes[:2], skipped=("07", "08")), path)
    edit(path, ALL, each("2", route="skipped") | each("7", route=2))
    assert shifts(path) == "09 van 13 | East truck 4567 | 28"
    assert "WARNING" not in caplog.text


def test_validate_names_the_rule_that_an_edit_broke(path):
    instance, _ = busy_day()
    assert lrpcc.validate(instance, path).ok
    exported = path.read_bytes()
    for cells, cause in (
        (each("5", trip=1, stop=9), "chilled"),
        (each("3", trip=3), "trips"),
        (each("3", truck="skipped"), "skip"),
    ):
        path.write_bytes(exported)
        edit(path, ALL, cells)
        failures = lrpcc.validate(instance, path).failures
        assert cause in " ".join(map(str, failures))


def test_an_edited_workbook_gives_new_sheets(tmp_path):
    instance, plan = busy_day()
    before = export(instance, plan, path := tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(path)
    cells = {row[5].value: row[0] for row in book["Stops"].iter_rows()}
    cells["05"].value, cells["08"].value = "skipped", 2
    book.save(path)
    after = export(instance, path, tmp_path / "final.xlsx")
    assert shifts(tmp_path / "final.xlsx") == "09 van 123 4 | East truck 678 | 5"
    assert after.cost > before.cost + 200
    assert lrpcc.validate(instance, path).table()[0]["cost"] == pytest.approx(after.cost)


@pytest.mark.parametrize("is_old", [False, True])
def test_an_edit_on_a_drivers_sheet_is_refused(tmp_path, is_old):
    export(*busy_day(), path := tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(DATA / "version-1" / "plan.xlsx" if is_old else path)
    book.worksheets[2]["B8"] = "elsewhere"
    book.save(path)
    with pytest.raises(InputError, match=" 1', row 8: was edited"):
        read_exported_plan(path)

import logging
import re
from datetime import date, datetime, time, timedelta

import openpyxl
import pytest

from lrpcc.api.export import export
from lrpcc.api.loading import save
from lrpcc.io.export.reading import read_exported_plan
from lrpcc.io.export.row_checks import meaning
from lrpcc.problem.errors import InputError
from lrpcc.problem.plan import Plan, Route
from tests.export.cases import PLAN, read_csv, shops, write_csv
from tests.support import worked_example

AS_EXPORTED = "09 van 01 02 03 | East truck 04 05 06 | 09 van 07 08"


@pytest.fixture
def path(tmp_path, caplog):
    export(shops(), PLAN, tmp_path / "plan.csv")
    caplog.set_level(logging.INFO, "lrpcc")
    caplog.clear()
    return tmp_path / "plan.csv"


@pytest.fixture
def book(path):
    export(shops(), PLAN, path.with_suffix(".xlsx"))
    return openpyxl.load_workbook(path.with_suffix(".xlsx"))


def routes(path):
    [plan] = read_exported_plan(path)
    assert not plan.is_scored
    return " | ".join(" ".join((at.depot, at.vehicle, *at.clients)) for at in plan.routes)


def saved(book, path):
    book.save(path.with_suffix(".xlsx"))
    return path.with_suffix(".xlsx")


def edit(path, order, cells):
    """Lay the rows out by client in this order, where `x` is a new row, and change some cells."""
    rows = {row["client"][1]: row for row in read_csv(path)}
    rows["x"] = dict.fromkeys(rows["1"], "") | {"client": "new"}
    write_csv(path, [rows[key] | cells.get(key, {}) for key in order])


# fmt: off
EDITS = {
    "rows moved": ("31245678", {}, "09 van 03 01 02 | East truck 04 05 06", "follow the rows"),
    "renumbered": ("12345678", {"1": {"stop": "2,5"}}, "09 van 02 01 03 |", "follow their numbers"),
    "both, in agreement": ("21345678", {"2": {"stop": 1}, "1": {"stop": 2}}, "van 02 01 03 |", ""),
    "ids swapped": ("12345678", {"1": {"client": "04"}, "4": {"client": "01"}},
                    "09 van 04 02 03 | East truck 01 05 06", ""),
    "deleted": ("1345678", {}, "09 van 01 03 |", ""),
    "client emptied": ("12345678", {"2": {"client": ""}}, "09 van 01 03 |", "row 3: no client"),
    "route deleted": ("12378", {}, "01 02 03 | 09 van 07 08", "3 is now 2"),
    "added bare": ("1x2345678", {}, "09 van 01 new 02 03 |", "taken as route 1"),
    "added with a tie": ("1x2345678", {"x": {"route": 1, "stop": 2}}, "van 01 new 02 03 |", ""),
    "added at the end": ("12345678x", {"x": {"route": 1, "stop": 0}}, "van new 01 02 03 |", ""),
    "served twice": ("123456781", {}, None, "more than one stop 1"),
    "moved across": ("12435678", {"3": {"route": 2}},
                     "09 van 01 02 | East truck 04 03 05 06", "the vehicle is 'truck'"),
    "moved to the top": ("13245678", {"2": {"route": 2}}, "East truck 02 04 05 06", "the rows"),
    "sent across": ("12345678", {"1": {"route": 2, "stop": 9}}, "East truck 04 05 06 01", ""),
    "moved, route not changed": ("13425678", {}, AS_EXPORTED, "change its route cell"),
    "new route": ("12345678", {"2": {"route": "Route 4"}}, "07 08 | 09 van 02", ""),
    "sorted": ("36825741", {}, AS_EXPORTED, "mixed with others"),
    "vehicle on one row": ("12345678", {"2": {"vehicle": "truck"}}, "09 truck 01 02", "rows 2, 4"),
    "depot on all rows": ("12345678", {key: {"depot": "East"} for key in "78"}, "East van 07", ""),
    "weight changed": ("12345678", {"4": {"delivery_kg": 5}}, AS_EXPORTED, "row 5: changes to"),
    "time changed": ("12345678", {"4": {"arrive": "9:00"}}, AS_EXPORTED, "have no effect"),
    "two vehicles": ("12345678", {"1": {"vehicle": "a"}, "2": {"vehicle": "b"}},
                     None, "route 1 needs one vehicle; found 'a' in row 2, 'b' in row 3"),
    "no depot": ("12345678x", {"x": {"route": 4}}, None, "needs one depot; found none"),
    "number taken": ("12345678", {"1": {"stop": 2}}, None, "rows 2, 3, column stop"),
    "both, at odds": ("21345678", {"3": {"stop": 0}}, None, "the two orders differ"),
    "between routes": ("123x45678", {}, None, "row 5, column route: is empty"),
    "not a number": ("12345678", {"1": {"stop": "last"}}, None, "row 2, column stop: must be"),
}
# fmt: on


@pytest.mark.parametrize("name", EDITS)
def test_edits(path, caplog, name):
    check_edit(path, caplog, routes, *EDITS[name])


def check_edit(path, caplog, described, order, cells, expected, message):
    edit(path, order, cells)
    if expected is None:
        with pytest.raises(InputError, match=message):
            read_exported_plan(path)
    else:
        assert expected in described(path)
        assert message in caplog.text


def test_an_untouched_export_gives_no_remark(path, book, caplog):
    caplog.clear()
    assert routes(path) == routes(saved(book, path)) == AS_EXPORTED
    assert caplog.text == ""


def test_csv_saved_again_in_another_locale(path, caplog):
    rows = read_csv(path)
    for row in rows:
        row["client"], row["depot"] = row["client"].lstrip("0"), row["depot"].lstrip("0")
        row["delivery_kg"] = "1." + row["delivery_kg"][1:].replace(".", ",")
        row["leg_km"] = row["leg_km"].replace(".", ",")
        row["earliest"], row["arrive"] = "1:00:00 PM", row["arrive"] + ":00"
    write_csv(path, rows, "cp1252", delimiter=";")
    assert routes(path) == AS_EXPORTED
    assert "leading zeros were put back" in caplog.text
    assert "WARNING" not in caplog.text


def test_a_list_written_by_hand(path):
    path.write_text("Client,Route,Depot,Vehicle\n007,1,D,van\n7,1,,\n'=1,2,E,van\n")
    assert routes(path) == "D van 007 7 | E van =1"


@pytest.mark.parametrize(
    "spellings",
    [
        ("25:30", "25:30:00", timedelta(hours=25.5), datetime(1900, 1, 1, 1, 30)),
        ("00:05", "12:05:00 AM", "0:05", time(0, 5)),
        (
            1234.5,
            "1234,5",
            "1.234,50",
            "1,234.5",
            "1\u00a0234,5",
            "1'234.5",
            "1.2345E+03",
            "１２３４.５",
        ),
    ],
)
def test_spellings_of_one_value(spellings):
    assert len(set(map(meaning, spellings))) == 1
    assert meaning(spellings[0]) not in map(meaning, ("01:30", "12:05", 12345))


def test_edits_to_the_workbooks_list(path, book):
    stops = book["Stops"]
    stops["B7"], stops["D10"] = 9, "van"
    stops.delete_rows(14)
    assert routes(saved(book, path)) == "09 van 02 03 01 | East van 04 05 06 | 09 van 07"


def test_an_id_turned_into_a_date_is_refused(path, book):
    book["Stops"]["E7"] = date(2026, 3, 4)
    book["Stops"]["E7"].number_format = "yyyy-mm-dd"
    with pytest.raises(InputError, match=r"row 7, column client: .* a date"):
        read_exported_plan(saved(book, path))


@pytest.mark.parametrize(("sheet", "cell"), [("Route 2", "C7"), ("Route 1", "A1")])
def test_an_edit_on_a_drivers_sheet_is_refused(path, book, sheet, cell):
    book[sheet][cell] = "08"
    with pytest.raises(InputError, match=f"sheet '{sheet}', row {cell[1]}: was edited.*'Stops'"):
        read_exported_plan(saved(book, path))


def test_an_edit_on_the_summary_is_named(path, book, caplog):
    book["Summary"]["C16"] = "truck"
    assert routes(saved(book, path)) == AS_EXPORTED
    assert "sheet 'Summary', row 16: was edited to no effect" in caplog.text


def test_a_row_deleted_from_a_drivers_sheet_is_refused(path, book):
    book["Route 1"].delete_rows(8)
    with pytest.raises(InputError, match="sheet 'Route 1', row 8"):
        read_exported_plan(saved(book, path))


def test_notes_and_new_names_are_free(path, book, caplog):
    book["Route 1"]["M7"] = "ring twice"
    book["Route 2"].title = "Anna"
    assert routes(saved(book, path)) == AS_EXPORTED
    assert "WARNING" not in caplog.text


def test_deleted_and_added_sheets_are_named(path, book, caplog):
    del book["Route 3"]
    book.create_sheet("Route 4")["A1"] = "08"
    assert routes(saved(book, path)) == AS_EXPORTED
    assert "deleting 'Route 3' removes no route" in caplog.text
    assert "not read: 'Route 4'" in caplog.text


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("id,lat,lon\n1,2,3\n", "not a plan"),
        ("route,depot,vehicle,client\n", "no stops"),
        ("route,depot,vehicle,client,client\n1,D,v,A,B\n", "'client' appears twice"),
        ("route,depot,vehicle,client\n" + "1,D,v,A\n" * 10_401, "the limit is 10400"),
    ],
    ids=range(4),
)
def test_other_files_are_refused(path, text, cause):
    path.write_text(text)
    with pytest.raises(InputError, match=cause):
        read_exported_plan(path)


def test_validate_scores_an_edit_and_says_what_broke(cli, tmp_path):
    save(worked_example(), instance := tmp_path / "example.json")
    export(instance, Plan((Route("D", "h1", ("A", "B")),)), path := tmp_path / "plan.csv")
    outcome = cli("validate", instance, path)
    assert (outcome.status, "435.34" in outcome.out) == (0, True)
    write_csv(path, read_csv(path)[::-1])
    outcome = cli("validate", instance, path)
    assert outcome.status == 1
    assert re.search(r"route 1 .*\bA\b", outcome.out)

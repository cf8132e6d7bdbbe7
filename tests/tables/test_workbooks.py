"""What only workbooks have: typed cells, formats, formulas, merges, and sheets of any size."""

import datetime as dt
import zipfile

import openpyxl
import pytest
import xlsxwriter

from lrpcc.api.check import check
from lrpcc.api.loading import load
from lrpcc.io.tables import workbook
from lrpcc.problem.errors import InputError
from tests.support import DATA

HEADER = ["id", "x", "y", "kg"]


@pytest.fixture
def book(tmp_path):
    """Save a workbook with these clients, after an edit of their sheet."""

    def save(rows, edit=lambda sheet: None):
        made = openpyxl.Workbook()
        made.active.title = "Customers "
        for row in rows:
            made.active.append(row)
        edit(made.active)
        depots = made.create_sheet("DEPOT")
        depots.append(HEADER[:3])
        depots.append(["D", 0, 0])
        made.save(tmp_path / "book.xlsx")
        return tmp_path / "book.xlsx"

    return save


@pytest.mark.parametrize("suffix", ["xls", "ods"])
def test_other_kinds_of_workbook(suffix):
    assert load(DATA / "workbooks" / f"clean.{suffix}") == load(DATA / "inputs" / "clean")


def test_errors_in_other_kinds_of_workbook():
    with pytest.raises(InputError, match=r"row 2, column F .* error #N/A"):
        load(DATA / "workbooks" / "error.ods")
    assert "#N/A" in check(DATA / "workbooks" / "error.xls").warnings[0]


def test_time_cells(book):
    ends = [dt.time(0), dt.time(7, 20), dt.timedelta(hours=26), dt.datetime(1900, 1, 1), 1 + 2 / 24]

    def as_time(sheet):
        sheet["E6"].number_format = "h:mm"

    rows = [[*HEADER, "latest"], *([n, 1, 1, 1, end] for n, end in enumerate(ends))]
    clients = load(book(rows, as_time)).clients
    assert [client.latest_min for client in clients] == [1440, 440, 1560, 1440, 1560]


def test_numbers_as_ids_keep_the_zeros_that_they_show(book):
    def padded(sheet):
        sheet["A2"].number_format = "000"

    clients = load(book([HEADER, [7, 1, 1, 1], [12.0, 1, 1, 1]], padded)).clients
    assert [client.id for client in clients] == ["007", "12"]


def test_cells_merged_down_count_in_each_row(book):
    rows = [[*HEADER, "cargo"], ["A", 1, 2, 10, "dry"], [None, None, None, 20, "frozen"]]
    clients = load(book(rows, lambda sheet: sheet.merge_cells("A2:A3"))).clients
    assert [(stop.id, stop.y) for stop in clients] == [("A/general", 2), ("A/frozen", 2)]


@pytest.mark.parametrize(
    ("cell", "cause"),
    [("#DIV/0!", "error #DIV/0!"), ("=B2*2", "no stored result"), (True, "must be a number")],
)
def test_a_cell_with_no_number_is_not_zero(book, cell, cause):
    with pytest.raises(InputError, match=f"sheet 'Customers ': row 2, column D .*{cause}"):
        load(book([HEADER, ["A", 1, 1, cell]]))


def test_formulas_stored_as_zero_count_only_beside_computed_ones(tmp_path):
    def saved(*results):
        with xlsxwriter.Workbook(tmp_path / "a.xlsx") as made:
            sheet = made.add_worksheet()
            for row, cells in enumerate([HEADER, ["depot", 0, 0], ["A", 1, 1], ["B", 1, 1]]):
                sheet.write_row(row, 0, cells)
            for row, result in enumerate(results, 2):
                sheet.write_formula(row, 3, "=B3*70", None, result)
        return tmp_path / "a.xlsx"

    assert [client.delivery_kg for client in load(saved(70, 0)).clients] == [70, 0]
    with pytest.raises(InputError, match=r"row 3, column D .* no stored result"):
        load(saved(0, 0))


def test_an_ods_formula_that_was_never_computed(tmp_path):
    cell = b'office:value-type="float" office:value="500"><text:p>500</text:p></table:table-cell>'
    original = DATA / "inputs/cases/ods-merged-cells/day.ods"
    with zipfile.ZipFile(original) as source, zipfile.ZipFile(tmp_path / "a.ods", "w") as target:
        for part in source.namelist():
            target.writestr(part, source.read(part).replace(cell, b'table:formula="of:=5*100"/>'))
    with pytest.raises(InputError, match=r"row 2, column D .* no stored result"):
        load(tmp_path / "a.ods")


def test_a_totals_row_of_formulas(book):
    rows = [HEADER, ["A", 1, 1, 5], ["Total", None, None, "=SUM(D2:D2)"]]
    assert len(load(book(rows)).clients) == 1


@pytest.mark.parametrize("far_cell", ["XFD1048576", "XFD5000", "A200000"])
def test_a_huge_sparse_sheet_is_refused(book, far_cell):
    def stray(sheet):
        sheet[far_cell] = 1

    with pytest.raises(InputError, match="the limit is 100,000 rows"):
        load(book([HEADER, ["A", 1, 1, 1]], stray))


def test_a_zip_bomb_is_refused_unopened(book, monkeypatch):
    path = book([HEADER, ["A", 1, 1, 1]])
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", bytes(5 * 2**20))
    monkeypatch.setattr(workbook, "MAX_UNPACKED_BYTES", 4 * 2**20)
    monkeypatch.delattr(workbook, "_unpacked")
    with pytest.raises(InputError, match="unpacks to 5 MiB; the limit is 4 MiB"):
        load(path)


def test_a_missing_sheet(book):
    def rename(sheet):
        sheet.title = "Sheet1"

    with pytest.raises(InputError, match="needs a sheet named 'clients'; found 'Sheet1', 'DEPOT'"):
        load(book([["Nothing today"]], rename))

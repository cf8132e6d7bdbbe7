"""The raw cells of any CSV file or workbook. The content tells which it is, not the suffix."""

from pathlib import Path

from lrpcc.io.files import read_bytes
from lrpcc.io.tables.delimited import read_delimited
from lrpcc.io.tables.sheet import Sheet
from lrpcc.io.tables.workbook import is_workbook, read_workbook
from lrpcc.problem.errors import InputError

CSV_SUFFIXES = (".csv", ".tsv")
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")


def open_sheets(path: Path) -> list[Sheet]:
    """A workbook's sheets in order, or a CSV file as one sheet named by its stem."""
    content = read_bytes(path)
    if is_workbook(content):
        return read_workbook(content, path)
    if content[:200].lstrip().lower().startswith((b"<html", b"<!doctype", b"<?xml", b"<table")):
        raise InputError(f"{path}: a web page or XML; open it in a spreadsheet and save as .xlsx")
    return [read_delimited(content, path)]


def read_sheets(path: Path) -> dict[str, list[list[object]]]:
    """The rows of each sheet by name, from row 1 and column A on.

    An empty cell is "". CSV cells are text, still guarded by `escape_cell`, and rows may differ in
    length. A workbook also holds numbers, booleans, and times, dates and durations of `datetime`.
    """
    return {sheet.name: sheet.rows for sheet in open_sheets(path)}

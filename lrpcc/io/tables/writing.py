"""Writes an instance as a workbook or a folder of CSV files."""

import csv
import io
from collections.abc import Iterable
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from lrpcc.io.files import replacing, scratch_folder
from lrpcc.io.tables.escaping import escape_cell
from lrpcc.io.tables.explanations import INTRODUCTION, column_notes
from lrpcc.io.tables.gathering import part_named, table_files
from lrpcc.io.tables.layout import sheets_of
from lrpcc.io.tables.sheet import Row
from lrpcc.io.tables.vocabulary import FIELDS, MATRIX_FIELDS
from lrpcc.problem.errors import OutputError
from lrpcc.problem.instance import Instance

_LAST_ROW = 9999  # as far down as a drop-down list is offered
_MOST_MATRIX_CELLS = 9_000_000  # more would unpack past the reader's limit
_STYLES = {
    "header": {"bold": True, "bg_color": "#DDEBF7", "bottom": 1},
    "text": {"num_format": "@"},
    "right": {"align": "right"},
}


class _EveryDigit(float):
    """xlsxwriter formats a number to 16 digits, and a float may need 17."""

    def __format__(self, _: str) -> str:
        return _digits(self)


def _digits(number: float) -> str:
    return float.__repr__(number).removesuffix(".0")


def write_workbook(instance: Instance, path: Path, every_field: bool = False) -> None:
    if len(instance.travel.matrices()) * len(instance.places) ** 2 > _MOST_MATRIX_CELLS:
        raise OutputError(f"{path}: the matrices are too large for a workbook; name a folder")
    with replacing(path) as draft:
        draft.write_bytes(_workbook_bytes(sheets_of(instance, every_field)))


def _workbook_bytes(sheets: dict[str, Iterable[Row]]) -> bytes:
    from xlsxwriter import Workbook
    from xlsxwriter.exceptions import FileCreateError

    content = io.BytesIO()
    # Rows go to scratch files as they are written, so a large matrix is never held as cells.
    with scratch_folder() as scratch:
        book = Workbook(content, {"constant_memory": True, "tmpdir": str(scratch)})
        styles = {name: book.add_format(style) for name, style in _STYLES.items()}
        _write_guide(book.add_worksheet("read me"), styles["header"])
        for name, rows in sheets.items():
            _write_sheet(book.add_worksheet(name), rows, styles)
        try:
            book.close()
        except FileCreateError as error:
            raise error.args[0] from None
    return content.getvalue()


def _write_guide(sheet: Any, header: Any) -> None:
    sheet.write_column(0, 0, INTRODUCTION)
    top = len(INTRODUCTION) + 1
    sheet.write_row(top, 0, ("sheet", "column", "unit", "when empty", "meaning"), header)
    for row, cells in enumerate(column_notes(), top + 1):
        sheet.write_row(row, 0, cells)
    for column, width in enumerate((10, 24, 14, 22, 90)):
        sheet.set_column(column, column, width)


def _write_sheet(sheet: Any, rows: Iterable[Row], styles: dict[str, Any]) -> None:
    if sheet.name not in MATRIX_FIELDS:
        rows = list(rows)
        _shape_columns(sheet, rows, styles)
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            if isinstance(cell, float):
                sheet.write_number(row, column, _EveryDigit(cell))
            elif cell:
                sheet.write_string(row, column, cell, None if row else styles["header"])
    sheet.freeze_panes(1, 1)


def _shape_columns(sheet: Any, rows: list[Row], styles: dict[str, Any]) -> None:
    for column, cells in enumerate(zip(*rows, strict=True)):
        field = FIELDS.get(sheet.name, {}).get(str(cells[0]))
        kind = field.kind if field else None
        # As text, a column of ids keeps the zeros of 007 when more rows are typed in.
        style = styles["text"] if kind in ("id", "ids", "name") else None
        style = styles["right"] if kind in ("time", "duration") or cells[0] == "value" else style
        sheet.set_column(column, column, min(80, 3 + max(len(str(cell)) for cell in cells)), style)
        if field and field.declared and kind in ("flag", "cargo", "choice"):
            offered = list(field.declared.choices) or ["yes", "no"]
            choices = {"validate": "list", "source": offered, "error_type": "warning"}
            sheet.data_validation(1, column, _LAST_ROW, column, choices)


def write_folder(instance: Instance, folder: Path, every_field: bool = False) -> None:
    """No file takes its place until all are whole."""
    sheets = {f"{name}.csv": rows for name, rows in sheets_of(instance, every_field).items()}
    try:
        folder.mkdir(exist_ok=True)
    except OSError as error:
        raise OutputError(f"{folder}: cannot be made a folder: {error.strerror}") from None
    for path in table_files(folder):
        if part_named(path.stem) and path.name not in sheets:
            raise OutputError(f"{path}: would be read as part of the instance; move it away first")
    with ExitStack() as drafts:
        for name, rows in sheets.items():
            draft = drafts.enter_context(replacing(folder / name))
            # The byte-order mark tells Excel that the file is UTF-8.
            with draft.open("w", encoding="utf-8-sig", newline="") as file:
                csv.writer(file).writerows(map(_csv_cell, row) for row in rows)


def _csv_cell(cell: object) -> str:
    return _digits(cell) if isinstance(cell, float) else escape_cell(str(cell))

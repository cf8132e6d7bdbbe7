"""A program that turns a workbook on standard input into pickled cells on standard output.

It runs as a process of its own, under a cap on memory, because calamine aborts the process when a
damaged or sparse sheet asks for more memory than there is. To start quickly it imports nothing of
lrpcc. Its arguments are the limits on bytes of memory, and on a sheet's cells and rows.
"""

import datetime as dt
import io
import pickle
import re
import sys
import zipfile
from contextlib import suppress
from itertools import accumulate
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

_ERROR_TYPE = re.compile(rb'(<(?:\w+:)?c\b[^<>]*\bt=)"e"')
_UNCOMPUTED = re.compile(
    rb'<c (r="\w+")(?![^<>]*t="str")[^<>]*><f\b(?:[^<>]*/>|[^<>]*>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
)
_ODS_ERROR = re.compile(rb'( office:string-value="")? calcext:value-type="error"')
_ZERO_PADDED = re.compile(rb'<numFmt numFmtId="(\d+)" formatCode="(00+)"')
_STYLED_WHOLE = re.compile(rb'<c (r="\w+") s="(\d+)"(?: t="n")?><v>(\d+)</v>')
_FORMULA = re.compile(
    rb'<c (r="([A-Z]+)\d+")[^<>]*><f\b(?:[^<>]*/>|[^<>]*>[^<]*</f>)<v>([^<]*)</v></c>'
)
_ASKS_TO_CALCULATE = re.compile(rb'fullCalcOnLoad="(1|true)"')
_ODS_UNCOMPUTED = re.compile(
    rb"<table:table-cell\b(?![^<>]*office:value-type)([^<>]*table:formula=[^<>]*?)"
    rb"(?:/>|>\s*</table:table-cell>)"
)
_ODS_TIME = re.compile(r"P(?:(\d{1,4})D)?T(\d{1,6})H(\d\d?)M(\d\d?(?:\.\d+)?)S")
_ODS_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"

Rows = list[list[Any]]
Merge = tuple[tuple[int, int], tuple[int, int]]  # the first and the last cell


def unpack(content: bytes, most_cells: int, most_rows: int) -> dict[str, tuple[Rows, bool]]:
    """For each sheet, its rows from A1 on, and whether it is hidden."""
    ods = b""
    if content.startswith(b"PK"):
        content, ods = _with_hidden_values_as_text(content)
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    ods_merges = _ods_merges(ods) if b"number-rows-spanned" in ods else {}
    sheets = {}
    for about in book.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(about.name)
        height, width = (last + 1 for last in sheet.end or (0, 0))
        if height > most_rows or height * width > most_cells:
            raise MemoryError(
                f"sheet '{about.name}' reaches to row {height:,} and column {width:,}"
            )
        rows = sheet.to_python(skip_empty_area=False)
        if b"office:time-value" in ods:
            rows = [[_ods_time(cell) for cell in row] for row in rows]
        _fill_down(rows, sheet.merged_cell_ranges or ods_merges.get(about.name, []))
        sheets[about.name] = rows, about.visible != SheetVisibleEnum.Visible
    return sheets


def _fill_down(rows: Rows, merges: list[Merge]) -> None:
    """A cell merged downwards counts in each of its rows."""
    for (top, left), (bottom, _) in merges:
        for row in rows[top + 1 : bottom + 1]:
            if left < len(row):
                row[left] = rows[top][left]


def _ods_time(cell: Any) -> Any:
    """calamine gives a time of 24:00 or later as the file's own text."""
    if isinstance(cell, str) and (time := _ODS_TIME.fullmatch(cell)):
        days, hours, minutes, seconds = (float(part or 0) for part in time.groups())
        return dt.timedelta(days, seconds, minutes=minutes, hours=hours)
    return cell


def _ods_merges(xml: bytes) -> dict[str, list[Merge]]:
    """calamine gives none for this format."""

    def counted(elements: list[Any], repeats: str) -> Any:
        sizes = (int(element.get(_ODS_TABLE + repeats, 1)) for element in elements)
        return zip(accumulate(sizes, initial=0), elements, strict=False)

    return {
        table.get(f"{_ODS_TABLE}name", ""): [
            ((top, left), (top + height - 1, left))
            for top, row in counted([*table.iter(f"{_ODS_TABLE}table-row")], "number-rows-repeated")
            for left, cell in counted([*row], "number-columns-repeated")
            if (height := int(cell.get(f"{_ODS_TABLE}number-rows-spanned", 1))) > 1
        ]
        for table in ElementTree.fromstring(xml).iter(f"{_ODS_TABLE}table")
    }


def _with_hidden_values_as_text(content: bytes) -> tuple[bytes, bytes]:
    """Rewrite the cells that calamine would give as empty (#N/A, a formula never computed), or
    without the zeros that their format shows (007). Also gives the cells' XML of an ods file."""
    copy, ods = io.BytesIO(), b""
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(copy, "w") as target:
        names = source.namelist()
        styles, book = (
            source.read(name) if name in names else b""
            for name in ("xl/styles.xml", "xl/workbook.xml")
        )
        widths, uncalculated = _padded_styles(styles), _ASKS_TO_CALCULATE.search(book)
        for name in names:
            part = source.read(name)
            if name == "content.xml":
                part = ods = _ODS_UNCOMPUTED.sub(
                    rb'<table:table-cell\1 office:value-type="string">'
                    rb"<text:p>#UNCOMPUTED!</text:p></table:table-cell>",
                    _ODS_ERROR.sub(b"", part),
                )
            elif name.startswith("xl/worksheets/") and name.endswith(".xml"):
                part = _rewritten_sheet(_without_stand_ins(part) if uncalculated else part, widths)
            target.writestr(name, part)
    return copy.getvalue(), ods


def _without_stand_ins(xml: bytes) -> bytes:
    """A program that cannot calculate stores 0 as the result of every formula in a column."""
    computed = {column for _, column, result in _FORMULA.findall(xml) if result != b"0"}
    return _FORMULA.sub(
        lambda cell: cell[0] if cell[2] in computed else b"<c %s><f/></c>" % cell[1], xml
    )


def _padded_styles(styles: bytes) -> dict[bytes, int]:
    """The number of digits shown by each cell style whose format is all zeros."""
    digits = {number: len(zeros) for number, zeros in _ZERO_PADDED.findall(styles)}
    cell_styles = styles.partition(b"<cellXfs")[2].partition(b"</cellXfs>")[0]
    formats = re.findall(rb'<xf\b(?:[^<>]*?numFmtId="(\d+)")?', cell_styles)
    return {b"%d" % style: digits[used] for style, used in enumerate(formats) if used in digits}


def _rewritten_sheet(xml: bytes, widths: dict[bytes, int]) -> bytes:
    def padded(cell: re.Match[bytes]) -> bytes:
        if cell[2] not in widths:
            return cell[0]
        return b'<c %s t="str"><v>%s</v>' % (cell[1], cell[3].zfill(widths[cell[2]]))

    if b't="e"' in xml:
        xml = _ERROR_TYPE.sub(rb'\1"str"', xml)
    if b"<f" in xml:
        xml = _UNCOMPUTED.sub(rb'<c \1 t="str"><v>#UNCOMPUTED!</v></c>', xml)
    return _STYLED_WHOLE.sub(padded, xml) if widths else xml


def main() -> None:
    memory, most_cells, most_rows = map(int, sys.argv[1:])
    with suppress(ImportError, ValueError, OSError):  # not every system has such a cap
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    answer: object
    try:
        answer = unpack(sys.stdin.buffer.read(), most_cells, most_rows)
    except MemoryError as error:
        answer = error
    except Exception as error:
        answer = MemoryError() if "Cell limit" in str(error) else ValueError(str(error))
    pickle.dump(answer, sys.stdout.buffer)


if __name__ == "__main__":
    main()

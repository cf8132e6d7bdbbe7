"""A program that turns a workbook on standard input into pickled cells on standard output.

It runs as a process of its own, under a cap on memory, because calamine aborts the process when a
damaged or sparse sheet asks for more memory than there is. To start quickly it imports nothing of
lrpcc. Its arguments are the limits on bytes of memory, and on a sheet's cells and rows.
"""

import io
import pickle
import re
import sys
import zipfile
from contextlib import suppress
from typing import Any

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum

_ERROR_TYPE = re.compile(rb'(<(?:\w+:)?c\b[^<>]*\bt=)"e"')
_UNCOMPUTED = re.compile(
    rb'<c (r="\w+")(?![^<>]*t="str")[^<>]*><f\b(?:[^<>]*/>|[^<>]*>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
)
_ODS_ERROR = re.compile(rb'( office:string-value="")? calcext:value-type="error"')
_ZERO_PADDED = re.compile(rb'<numFmt numFmtId="(\d+)" formatCode="(00+)"')
_STYLED_WHOLE = re.compile(rb'<c (r="\w+") s="(\d+)"(?: t="n")?><v>(\d+)</v>')


def unpack(content: bytes, most_cells: int, most_rows: int) -> dict[str, list[list[Any]]]:
    if content.startswith(b"PK"):
        content = _with_hidden_values_as_text(content)
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    names = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    sheets = {}
    for name in names:
        sheet = book.get_sheet_by_name(name)
        rows, columns = (last + 1 for last in sheet.end or (0, 0))
        if rows > most_rows or rows * columns > most_cells:
            raise MemoryError(f"sheet '{name}' reaches to row {rows:,} and column {columns:,}")
        sheets[name] = _cells(sheet)
    return sheets


def _cells(sheet: CalamineSheet) -> list[list[Any]]:
    """The rows from A1 on. A cell merged downwards counts in each of its rows."""
    rows = sheet.to_python(skip_empty_area=False)
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        for row in rows[top + 1 : bottom + 1]:
            if left < len(row):
                row[left] = rows[top][left]
    return rows


def _with_hidden_values_as_text(content: bytes) -> bytes:
    """Rewrite the cells that calamine would give as empty (#N/A, a formula never computed), or
    without the zeros that their format shows (007)."""
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(copy, "w") as target:
        names = source.namelist()
        widths = _padded_styles(source.read("xl/styles.xml")) if "xl/styles.xml" in names else {}
        for name in names:
            part = source.read(name)
            if name == "content.xml":
                part = _ODS_ERROR.sub(b"", part)
            elif name.startswith("xl/worksheets/") and name.endswith(".xml"):
                part = _rewritten_sheet(part, widths)
            target.writestr(name, part)
    return copy.getvalue()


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

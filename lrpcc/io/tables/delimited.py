"""CSV files, with any common separator."""

import csv
import io
import re
from itertools import islice
from pathlib import Path

from lrpcc.io.tables.decoding import decode, without_code_fence
from lrpcc.io.tables.sheet import MAX_CELLS, MAX_ROWS, Row, Sheet
from lrpcc.problem.errors import InputError

_SEPARATORS = ",;\t|"
_DECLARED = re.compile(r'"?sep=(.)"?[,;]*[\r\n]', re.IGNORECASE)
_ONE_VALUE = re.compile(r"[-+]?[\d.\s]*,\d+\s*\w{0,3}|([^,;\t|]|, )*")


def read_delimited(content: bytes, path: Path) -> Sheet:
    try:
        text, guess = decode(content)
    except UnicodeError:
        raise InputError(f"{path}: the text is damaged or cut off; save it as CSV UTF-8") from None
    if len(re.findall("[\x00-\x08\x0e-\x19]", text[:2000])) > 0.05 * len(text[:2000]):
        raise InputError(f"{path}: neither CSV text nor an xlsx, xls or ods workbook")
    # Lines that are no part of the table are left empty, so that the rows keep their numbers.
    text = without_code_fence(text)
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        separator = max(_SEPARATORS, key=lambda candidate: _whole_values(text[:50_000], candidate))
    if text.count(separator) > MAX_CELLS:
        raise InputError(f"{path}: more cells than the limit of {MAX_CELLS:,}")
    remark = guess and f"not UTF-8, so read as {guess}; if names look wrong, save it as CSV UTF-8"
    rows = _rows(text.rstrip("\x1a"), separator, path)
    return Sheet(path.stem, path, rows, separator, not text.endswith(("\n", "\r")), remark)


def _whole_values(start: str, separator: str) -> int:
    """How many cells this separator yields that do not look like several run together."""
    rows = csv.reader(io.StringIO(start, newline=""), delimiter=separator, skipinitialspace=True)
    split = (row for row in islice(rows, 60) if len(row) > 1)
    return sum(bool(_ONE_VALUE.fullmatch(cell[:200])) for row in split for cell in row)


def _rows(text: str, separator: str, path: Path) -> list[Row]:
    # A last line of our own shows whether a quotation mark was left open and swallowed the rest.
    lines = io.StringIO(f"{text}\nend", newline="")
    rows: list[Row] = []
    try:
        for row in csv.reader(lines, delimiter=separator, skipinitialspace=True):
            rows.append(list(row))
            if len(rows) > MAX_ROWS:
                if text[lines.tell() :].strip(f'{separator}"\r\n '):
                    raise InputError(f"{path}: more rows than the limit of {MAX_ROWS:,}")
                return rows
    except (csv.Error, ValueError) as error:
        raise InputError(f"{path}: row {len(rows) + 1}: not valid CSV: {error}") from None
    if rows.pop() != ["end"]:
        raise InputError(f'{path}: row {len(rows) + 1}: a quotation mark (") is never closed')
    return rows

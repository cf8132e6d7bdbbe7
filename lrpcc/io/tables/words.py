"""Text in cells: how it is tidied, compared, and kept exact when it must be."""

import json
import re
import unicodedata
from contextlib import suppress
from functools import lru_cache

from lrpcc.io.tables.escaping import unescape_cell

_DASHES = {"", "-", "--", "---", "–", "—"}
_NOTHING = _DASHES | {"n/a", "n.a.", "na", "none", "null"}
_INVISIBLE = re.compile("[\x00\u200b\ufeff]")
_ERROR = re.compile(r"#(N/A|NV|NAME\?|[A-Z]+(/0)?!)|Err:\d{3}")
_EXACT = re.compile(r'text:(".*")')
# What XML cannot hold, and what a workbook would take for an escape or for rich text.
_UNSAFE_IN_FILES = re.compile(
    "[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]|_x[0-9A-Fa-f]{4}_|^<r>"
)
_TOTAL = re.compile(
    r"((grand|sub) ?)?(totals?|totale|totaal|sum|summe|gesamt(summe)?|zwischensumme|suma|razem"
    r"|итого|всего|合计|总计|合計|합계)( .*)?|.* total"
)


class CellError(ValueError):
    """A cell cannot be read. The message is the cause; the caller knows the place."""


def tidy(cell: object) -> str:
    """A cell as text, with no padding, and one form for each space and accented letter."""
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e16:
        cell = int(cell)
    if (text := str(cell)).isascii() and "\0" not in text:
        return text.strip()
    text = _INVISIBLE.sub("", text).replace("\xa0", " ").strip()
    return unicodedata.normalize("NFC", text)


def folded(cell: object) -> str:
    """A cell as lower-case text, with full-width signs as plain ones."""
    if (text := tidy(cell)).isascii():
        return text.lower()
    return unicodedata.normalize("NFKC", text).lower().replace("−", "-")


def words_of(cell: object) -> tuple[str, ...]:
    """The words of a header or keyword, free of case, accents and punctuation."""
    return _words(tidy(cell)[:200])


@lru_cache(maxsize=4096)
def _words(text: str) -> tuple[str, ...]:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", unicodedata.normalize("NFKC", text))
    spaced = re.sub(r"(?<=\w)['’]s\b", "", spaced).replace("#", " no ")
    plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", spaced.casefold()))
    return tuple(re.findall(r"[^\W_]+", unicodedata.normalize("NFC", plain)))


def key_of(cell: object) -> str:
    """A label as it is compared: 007 may have become 7 or 7.0, and letter case varies."""
    text = folded(cell)
    number = text.removesuffix(".0")
    return (number.lstrip("0") or "0") if number.isdecimal() else text


def is_nothing(cell: object) -> bool:
    """Whether a cell is empty, or says so."""
    return isinstance(cell, str) and folded(cell) in _NOTHING


def is_total(cell: object) -> bool:
    """Whether a cell could be the label of a row of sums."""
    is_text = isinstance(cell, str) and not _EXACT.match(cell)
    return is_text and bool(_TOTAL.fullmatch(" ".join(words_of(cell))))


def read_label(cell: object, guarded: bool) -> str:
    """An id or a name. In a CSV file it is `guarded` against formulas."""
    text = tidy(unescape_cell(cell) if guarded and isinstance(cell, str) else cell)
    if exact := _EXACT.fullmatch(text):
        with suppress(ValueError):
            return str(json.loads(exact[1]))
    return text


def is_dash(cell: object) -> bool:
    return isinstance(cell, str) and tidy(cell) in _DASHES


def is_spreadsheet_error(cell: object) -> bool:
    return isinstance(cell, str) and bool(_ERROR.fullmatch(cell.strip()))


def label_cell(text: str) -> str:
    """The cell that reads back as exactly this text: itself, or else text:"..." as in JSON."""
    doubtful = is_dash(text) or is_total(text) or is_spreadsheet_error(text)
    if doubtful or _UNSAFE_IN_FILES.search(text) or _EXACT.match(text) or tidy(text) != text:
        return "text:" + json.dumps(text).replace("_x", "\\u005fx").replace("\x7f", "\\u007f")
    return text

"""Strict JSON in, and JSON that people can read out."""

import json
import re
from pathlib import Path
from typing import Any

from lrpcc.io.files import read_bytes
from lrpcc.problem.errors import InputError

MAX_DEPTH = 20
MAX_ENTRIES, MAX_KEYS = 100_000, 100  # of one list, and of one object
MAX_CONTAINERS = 3_000_000  # lists and objects; two bytes of file each, but sixty of memory

# Slips of the hand, by the text before and at the place where the parser stopped.
_SLIPS = {
    r"(?s).*,\s*\0[\]}].*|.*\0,\s*[\]}].*": "a comma follows the last item",
    r"(?s).*\0(//|/\*|#).*": "JSON has no comments",
    r"(?s).*\0['“”].*": 'text needs plain double quotation marks (")',
    r"(?s).*\0```.*": "remove the code fence (```)",
}


def read_json(path: Path) -> Any:
    """The file's value. Repeated keys and deep nesting are refused."""
    content = read_bytes(path)
    if content.count(b"[") + content.count(b"{") > MAX_CONTAINERS:
        raise InputError(f"{path}: more lists and objects than the limit of {MAX_CONTAINERS:,}")
    try:
        value = json.loads(content, object_pairs_hook=_without_repeats)
        _check_shape(value, MAX_DEPTH)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{path}: {place}: not valid JSON: {_cause(error)}") from None
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}: line {line}: not UTF-8 text; save JSON as UTF-8") from None
    except RecursionError:
        raise InputError(f"{path}: nested deeper than {MAX_DEPTH} levels") from None
    except ValueError as error:
        raise InputError(f"{path}: {str(error).partition('; use sys.')[0]}") from None
    return value


def _cause(error: json.JSONDecodeError) -> str:
    if error.pos >= len(error.doc.rstrip()):
        return "the file ends too early"
    around = f"{error.doc[max(0, error.pos - 80) : error.pos]}\0{error.doc[error.pos :][:80]}"
    slips = (cause for pattern, cause in _SLIPS.items() if re.fullmatch(pattern, around))
    return next(slips, error.msg.removesuffix(" at").removesuffix(" starting"))


def to_text(value: Any) -> str:
    """JSON with one line for each record, route or matrix row."""
    return _laid_out(value, "") + "\n"


def _laid_out(value: Any, indent: str) -> str:
    inner = indent + " "
    if isinstance(value, dict) and (not indent or any(map(_is_table, value.values()))):
        lines = [f"{_one_line(key)}: {_laid_out(item, inner)}" for key, item in value.items()]
        brackets = "{}"
    elif _is_table(value):
        lines, brackets = [_laid_out(item, inner) for item in value], "[]"
    else:
        return _one_line(value)
    return f"{brackets[0]}\n{inner}" + f",\n{inner}".join(lines) + f"\n{indent}{brackets[1]}"


_one_line = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def _is_table(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], list | dict)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(pairs) > MAX_KEYS:
        raise ValueError(f"an object has {len(pairs):,} keys; the limit is {MAX_KEYS}")
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if key in fields:
            owner = f" with id {fields['id']!r:.60}" if "id" in fields else ""
            raise ValueError(f"the key '{key}' appears twice in one object{owner}")
        fields[key] = value
    return fields


def _check_shape(value: Any, depth: int) -> None:
    if not isinstance(value, list | dict):
        return
    if depth == 0:
        raise RecursionError
    if len(value) > MAX_ENTRIES:
        raise ValueError(f"a list has {len(value):,} entries; the limit is {MAX_ENTRIES:,}")
    for item in value.values() if isinstance(value, dict) else value:
        if type(item) in (list, dict):
            _check_shape(item, depth - 1)

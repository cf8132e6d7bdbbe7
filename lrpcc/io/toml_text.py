"""TOML in, within limits, and out, so that any text stays text."""

import datetime as dt
import json
import re
import tomllib
from pathlib import Path
from typing import Any

from lrpcc.io.files import read_bytes
from lrpcc.io.json_text import MAX_DEPTH
from lrpcc.io.tables.decoding import decode, without_code_fence
from lrpcc.problem.errors import InputError

MAX_TOML_BYTES = 2**20
_BARE_KEY = r"[A-Za-z0-9_-]++"
_KEY = rf"""(?:{_BARE_KEY}|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')"""
# The parser's time and memory grow with the square of the parts of a key such as a.b.c.
_DEEP_KEY = re.compile(rf"(?:^|[\[{{,])(?:[ \t]*+{_KEY}[ \t]*+\.){{{MAX_DEPTH}}}", re.MULTILINE)


def read_toml(path: Path) -> dict[str, Any]:
    """Raises `ValueError` for a fault of syntax, and `InputError` for any other."""
    text = without_code_fence(decode(read_bytes(path, MAX_TOML_BYTES)).text)
    text = re.sub("\r\n?", "\n", text).replace("\xa0", " ")
    try:
        if _DEEP_KEY.search(text):
            raise RecursionError
        return tomllib.loads(text)
    except RecursionError:
        raise InputError(f"{path}: nested deeper than {MAX_DEPTH} levels") from None


def toml_pair(key: str, value: Any) -> str:
    return f"{key if re.fullmatch(_BARE_KEY, key) else _value(key)} = {_value(value)}"


def toml_comment(text: str) -> str:
    return "# " + "".join(letter if letter.isprintable() else " " for letter in text)


def _value(value: Any) -> str:
    if isinstance(value, dict):
        return f"{{ {', '.join(toml_pair(*item) for item in value.items())} }}"
    if isinstance(value, list):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, dt.time | dt.date):
        return value.isoformat()
    return "".join(map(_visible, json.dumps(value, ensure_ascii=False)))


def _visible(letter: str) -> str:
    """TOML cannot hold the surrogates that stand for a file name's stray bytes."""
    if letter.isprintable():
        return letter
    code = 0xFFFD if "\ud800" <= letter <= "\udfff" else ord(letter)
    return f"\\u{code:04x}" if code <= 0xFFFF else f"\\U{code:08x}"

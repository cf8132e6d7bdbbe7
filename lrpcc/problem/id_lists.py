"""A list of ids written as one text."""

import json
import re
from collections.abc import Callable
from contextlib import suppress

# Each is tried only on what is no id as it stands, since an id may hold any of them.
_SEPARATORS = (r"[;|\n]", ",", r" (?:and|or) |[+&]", "/", r"\s")


def split_ids(text: str, is_id: Callable[[str], bool]) -> list[str]:
    """The names in `North, South`, or in JSON's `["Lyon, east", "South"]`, which is exact."""
    if text.startswith("["):
        with suppress(ValueError, RecursionError):
            if all(type(name) in (str, int) for name in json.loads(text)):
                return [str(name) for name in json.loads(text)]
    if is_id(text) and not all(is_id(part.strip()) for part in text.split(", ")):
        return [text]
    if re.fullmatch(r"[\[({].*[\])}]", text) and not is_id(text):  # as Python prints a list
        text = re.sub("['\"]", "", text[1:-1])
    return _split(text.strip(), is_id, 0)


def _split(text: str, is_id: Callable[[str], bool], level: int) -> list[str]:
    parts = [part for piece in re.split(_SEPARATORS[level], text) if (part := piece.strip())]
    names: list[str] = []
    for part in parts:
        is_whole = level + 1 == len(_SEPARATORS) or (is_id(part) and (level or len(parts) > 1))
        names += [part] if is_whole else _split(part, is_id, level + 1)
    return names if level < 2 or all(map(is_id, names)) else [text]

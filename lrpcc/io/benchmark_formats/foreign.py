"""Formats that lrpcc can tell but cannot model, so that a refusal can name them."""

import re
from pathlib import Path
from typing import Any

from lrpcc.io.benchmark_formats.lines import TextLine, counts_of_numbers
from lrpcc.problem.errors import InputError

_PAIRS = "lrpcc has no goods that go from one client to another"
# By how many numbers stand on each of the first lines.
_BY_SHAPE: dict[tuple[int, ...], str] = {
    (3, 9, 9): f"a pickup-and-delivery file in Li and Lim's layout; {_PAIRS}",
    (5, 7, 7): f"a dial-a-ride file in Cordeau's layout; {_PAIRS}",
    (8, 4, 4): "a two-echelon file in Contardo's layout; lrpcc has one level of depots",
    (5, 2, 2): "a periodic multi-depot file in Cordeau's layout; lrpcc plans one day",
}
_BY_FIRST_LINE = {
    r"route ?#? ?\d+ ?:": "a solution in CVRPLIB's layout; name the instance that it solves",
    r"stringid\s+type\s+x": "an electric routing file in Schneider's layout; lrpcc has no charging",
    r"n[\s;]+\d+$": "an orienteering file in Chao's layout; lrpcc has only round trips",
    r"<\?xml|<instance": "an XML file, as of VRP-REP; lrpcc reads none",
}
_BY_KEYS = {
    ("jobs", "vehicles"): "a request for VROOM",
    ("shipments", "vehicles"): "a request for VROOM",
    ("plan", "fleet"): "a problem in the pragmatic format of vrp-cli",
    ("type", "features"): "a GeoJSON file",
}


def refuse_foreign_text(top: list[TextLine]) -> None:
    if cause := _BY_SHAPE.get(tuple(counts_of_numbers(top[:3]))):
        raise top[0].error(cause)
    for pattern, cause in _BY_FIRST_LINE.items():
        if re.match(pattern, top[0].text, re.IGNORECASE):
            raise top[0].error(cause)


def refuse_foreign_json(document: Any, path: Path) -> None:
    if isinstance(document, dict) and "clients" not in document:
        for keys, name in _BY_KEYS.items():
            if document.keys() >= set(keys):
                raise InputError(f"{path}: {name}, which lrpcc does not read as an instance")

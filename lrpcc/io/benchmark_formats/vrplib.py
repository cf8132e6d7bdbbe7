"""VRPLIB files: capacities, time windows, several depots, and pickups in Helsgaun's layout."""

import re

import numpy as np

from lrpcc.io.benchmark_formats.classical import (
    CUT_TO_ONE_DECIMAL,
    NEAREST_WHOLE,
    ROUNDED_DOWN,
    ROUNDED_UP,
    UNROUNDED,
    Fields,
    Rounding,
    classical_instance,
    euclidean,
)
from lrpcc.io.benchmark_formats.lines import Line
from lrpcc.io.benchmark_formats.vrplib_sections import Sections
from lrpcc.io.tables.findings import Findings
from lrpcc.problem.constants import MAX_NUMBER
from lrpcc.problem.instance import Instance

_WITH_PICKUPS = ("VRPSPD", "VRPMPD", "VRPSPDTW")
_TYPES = ("CVRP", "ACVRP", "DCVRP", "VRPTW", "CVRPTW", "MDVRP", "MDVRPTW", *_WITH_PICKUPS)
_ROUNDINGS = {
    "EUC_2D": NEAREST_WHOLE,
    "EXACT_2D": UNROUNDED,
    "CEIL_2D": ROUNDED_UP,
    "FLOOR_2D": ROUNDED_DOWN,
}
# The cells that each format lists, row by row.
_MATRIX_CELLS = {
    "FULL_MATRIX": lambda size: np.ones((size, size), bool),
    "LOWER_ROW": lambda size: np.tri(size, k=-1, dtype=bool),
    "LOWER_DIAG_ROW": lambda size: np.tri(size, dtype=bool),
    "UPPER_ROW": lambda size: ~np.tri(size, dtype=bool),
    "UPPER_DIAG_ROW": lambda size: ~np.tri(size, k=-1, dtype=bool),
}
_WINDOW = ("earliest_min", "latest_min")
_NODE_SECTIONS = {
    "NODE_COORD_SECTION": ("x", "y"),
    "DEMAND_SECTION": ("delivery_kg",),
    "TIME_WINDOW_SECTION": _WINDOW,
    "SERVICE_TIME_SECTION": ("service_min",),
    "PICKUP_AND_DELIVERY_SECTION": ("unused", *_WINDOW, "service_min", "pickup_kg", "delivery_kg"),
}
_KEYS = (
    *("NAME", "COMMENT", "TYPE", "DIMENSION", "VEHICLES", "CAPACITY", "SERVICE_TIME"),
    *("DISTANCE", "SCALE"),
    *("EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE"),
    *("EDGE_WEIGHT_SECTION", "DEPOT_SECTION", "DISPLAY_DATA_SECTION", *_NODE_SECTIONS),
)
_DEPOT_NAMES = {
    "id": "id",
    "x": "x",
    "y": "y",
    "earliest_min": "opens_min",
    "latest_min": "closes_min",
}
_FIRST_LINE = re.compile(rf"({'|'.join(_KEYS)})\s*:", re.IGNORECASE)
_TYPE_LINE = re.compile(r"TYPE\s*:\s*(\S+)", re.IGNORECASE)
_TRUCKS = re.compile(r"(?:no\.?|number) of (?:trucks|vehicles)\s*[:=]\s*([1-9]\d{0,5})", re.I)


def is_vrplib(lines: list[Line]) -> bool:
    return bool(_FIRST_LINE.match(lines[0].text))


def read_vrplib(lines: list[Line], findings: Findings) -> Instance:
    _refuse_other_types(lines)
    sections = Sections(lines, _KEYS)
    nodes = _nodes(sections)
    depots = _depot_numbers(sections, nodes)
    clients = sorted(set(range(len(nodes))) - set(depots))
    lengths = _lengths(sections, nodes, findings)
    vehicle = {
        "payload_kg": sections["CAPACITY"].number("CAPACITY"),
        "count": _fleet_size(sections, lines, findings),
        "max_duration_min": _longest_route(sections, nodes, lengths, findings),
    }
    return classical_instance(
        lines[0].path,
        [_as_depot(nodes[number]) for number in depots],
        [nodes[number] for number in clients],
        vehicle,
        lengths[np.ix_(depots + clients, depots + clients)],
    )


def _refuse_other_types(lines: list[Line]) -> None:
    """Before any of its sections is refused, as the type says best what the file is."""
    for line in lines[:20]:
        if (kind := _TYPE_LINE.match(line.text)) and kind[1].upper() not in _TYPES:
            raise line.error(
                f"a VRPLIB file of the type {kind[1]:.40}, which lrpcc cannot model; "
                f"TYPE must be one of {', '.join(_TYPES)}"
            )


def _fleet_size(sections: Sections, lines: list[Line], findings: Findings) -> int | None:
    """The sets A, B, E and P give it in their comment, and their optima assume it."""
    if "VEHICLES" in sections:
        return sections["VEHICLES"].whole("VEHICLES", most=int(MAX_NUMBER))
    for line in lines[:20]:
        if line.text.upper().startswith("COMMENT") and (trucks := _TRUCKS.search(line.text)):
            findings.notes.append(f"{line.path}: at most {trucks[1]} trucks, as the comment says")
            return int(trucks[1])
    return None


def _longest_route(
    sections: Sections, nodes: list[Fields], lengths: np.ndarray, findings: Findings
) -> float | None:
    """DISTANCE limits a route's length plus its service times. 0, or a vast value, is no limit."""
    if "DISTANCE" not in sections:
        return None
    line = sections["DISTANCE"]
    limit = line.number("DISTANCE")
    service = sum(node.get("service_min", 0) for node in nodes)
    if limit == 0 or limit >= lengths.max(axis=1).sum() + service:
        return None
    if any(node.get("earliest_min") for node in nodes):
        raise line.error("a VRPLIB file with both DISTANCE and windows, which lrpcc cannot model")
    findings.notes.append(f"{line.path}: a route's length plus its service is at most {limit:g}")
    return limit


def _nodes(sections: Sections) -> list[Fields]:
    """Every node with the fields of a client."""
    kind = sections.choice("TYPE", _TYPES) if "TYPE" in sections else "CVRP"
    size = sections["DIMENSION"].whole("DIMENSION", least=2)
    nodes: list[Fields] = [{"id": str(number + 1)} for number in range(size)]
    needed = {"PICKUP_AND_DELIVERY_SECTION"} if kind in _WITH_PICKUPS else {"DEMAND_SECTION"}
    if kind.endswith("VRPTW"):
        needed.add("TIME_WINDOW_SECTION")
    for section, fields in _NODE_SECTIONS.items():
        if section in sections or section in needed:
            for node, row in zip(nodes, sections.by_node(section, size, *fields), strict=True):
                node.update(zip(fields, row.tolist(), strict=True))
                node.pop("unused", None)
    if kind in ("VRPSPD", "VRPMPD"):  # their rows have a window's columns, which hold filler
        nodes = [{key: node[key] for key in node if key not in _WINDOW} for node in nodes]
    if "SERVICE_TIME" in sections:
        service = sections["SERVICE_TIME"].number("SERVICE_TIME")
        nodes = [{"service_min": service, **node} for node in nodes]
    return nodes


def _depot_numbers(sections: Sections, nodes: list[Fields]) -> list[int]:
    *words, end = (word for row in sections.rows("DEPOT_SECTION") for word in row.words())
    if end.text != "-1":
        words.append(end)
    if not words:
        raise end.error("DEPOT_SECTION names no depot")
    numbers = [word.whole("a depot's node", most=len(nodes)) - 1 for word in words]
    for word, number in zip(words, numbers, strict=True):
        if nodes[number].get("delivery_kg") or nodes[number].get("pickup_kg"):
            raise word.error(f"node {number + 1} is a depot, so its demand must be 0")
    return numbers


def _as_depot(node: Fields) -> Fields:
    return {ours: node[name] for name, ours in _DEPOT_NAMES.items() if name in node}


def _lengths(sections: Sections, nodes: list[Fields], findings: Findings) -> np.ndarray:
    kind = sections.choice("EDGE_WEIGHT_TYPE", (*_ROUNDINGS, "EXPLICIT"))
    if kind == "EXPLICIT":
        return _listed_lengths(sections, len(nodes))
    path = sections["NODE_COORD_SECTION"].path
    # The best-known values of the sets with windows are for lengths cut to one decimal.
    has_windows = "latest_min" in nodes[0]
    rounding = CUT_TO_ONE_DECIMAL if kind == "EUC_2D" and has_windows else _ROUNDINGS[kind]
    if "SCALE" in sections and rounding.wording:
        # Helsgaun's solver rounds lengths after multiplying them by this.
        scale, whole = sections["SCALE"].whole("SCALE", most=10**9), _ROUNDINGS[kind]
        wording = f"{whole.wording} of units of 1/{scale}"
        rounding = Rounding(lambda lengths: whole.apply(scale * lengths) / scale, wording)
    elif kind == "EUC_2D":
        rounding = rounding._replace(wording=f"{rounding.wording}; EXACT_2D would not round it")
    return euclidean(nodes, rounding, path, findings)


def _listed_lengths(sections: Sections, size: int) -> np.ndarray:
    layout = sections.choice("EDGE_WEIGHT_FORMAT", _MATRIX_CELLS)
    listed = _MATRIX_CELLS[layout](size)
    rows = sections.rows("EDGE_WEIGHT_SECTION")
    values = np.fromiter((word.number("a length") for row in rows for word in row.words()), float)
    if len(values) != listed.sum():
        raise sections["EDGE_WEIGHT_SECTION"].error(
            f"a {layout} of {size} nodes has {listed.sum()} lengths; found {len(values)}"
        )
    lengths = np.zeros((size, size))
    lengths[listed] = values
    return np.where(listed, lengths, lengths.T)

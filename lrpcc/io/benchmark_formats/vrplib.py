"""VRPLIB files: capacities, time windows, several depots, and Wang and Chen's pickups."""

import re

import numpy as np

from lrpcc.io.benchmark_formats.classical import (
    Fields,
    classical_instance,
    cut_to_one_decimal,
    euclidean,
    nearest_whole,
    rounded_down,
    rounded_up,
    unrounded,
)
from lrpcc.io.benchmark_formats.lines import Line
from lrpcc.io.benchmark_formats.vrplib_sections import Sections
from lrpcc.problem.constants import MAX_NUMBER
from lrpcc.problem.instance import Instance

_TYPES = ("CVRP", "ACVRP", "VRPTW", "CVRPTW", "MDVRP", "MDVRPTW", "VRPSPD", "VRPSPDTW")
_ROUNDINGS = {
    "EUC_2D": nearest_whole,
    "EXACT_2D": unrounded,
    "CEIL_2D": rounded_up,
    "FLOOR_2D": rounded_down,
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


def is_vrplib(lines: list[Line]) -> bool:
    return bool(_FIRST_LINE.match(lines[0].text))


def read_vrplib(lines: list[Line]) -> Instance:
    sections = Sections(lines, _KEYS)
    nodes = _nodes(sections)
    depots = _depot_numbers(sections, nodes)
    clients = sorted(set(range(len(nodes))) - set(depots))
    vehicle: Fields = {"payload_kg": sections["CAPACITY"].number("CAPACITY")}
    if "VEHICLES" in sections:
        vehicle["count"] = sections["VEHICLES"].whole("VEHICLES", most=int(MAX_NUMBER))
    return classical_instance(
        lines[0].path,
        [_as_depot(nodes[number]) for number in depots],
        [nodes[number] for number in clients],
        vehicle,
        _lengths(sections, nodes)[np.ix_(depots + clients, depots + clients)],
    )


def _nodes(sections: Sections) -> list[Fields]:
    """Every node with the fields of a client."""
    kind = sections.choice("TYPE", _TYPES) if "TYPE" in sections else "CVRP"
    size = sections["DIMENSION"].whole("DIMENSION", least=2)
    nodes: list[Fields] = [{"id": str(number + 1)} for number in range(size)]
    needed = {"PICKUP_AND_DELIVERY_SECTION"} if "SPD" in kind else {"DEMAND_SECTION"}
    if kind.endswith("VRPTW"):
        needed.add("TIME_WINDOW_SECTION")
    for section, fields in _NODE_SECTIONS.items():
        if section in sections or section in needed:
            for node, row in zip(nodes, sections.by_node(section, size, *fields), strict=True):
                node.update(zip(fields, row.tolist(), strict=True))
                node.pop("unused", None)
    if kind == "VRPSPD":  # its rows have a window's columns, which hold filler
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


def _lengths(sections: Sections, nodes: list[Fields]) -> np.ndarray:
    kind = sections.choice("EDGE_WEIGHT_TYPE", (*_ROUNDINGS, "EXPLICIT"))
    if kind == "EXPLICIT":
        return _listed_lengths(sections, len(nodes))
    path = sections["NODE_COORD_SECTION"].path
    # The best-known values of the sets with windows are for lengths cut to one decimal.
    has_windows = "latest_min" in nodes[0]
    rounding = cut_to_one_decimal if kind == "EUC_2D" and has_windows else _ROUNDINGS[kind]
    return euclidean(nodes, rounding, path)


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

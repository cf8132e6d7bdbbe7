"""VRPLIB files, with the pickups of Helsgaun's layout and the further sections of PyVRP's."""

import re
from itertools import islice

import numpy as np

from lrpcc.io.benchmark_formats.classical import Fields, classical_instance
from lrpcc.io.benchmark_formats.lines import TextLine
from lrpcc.io.benchmark_formats.vrplib_fleet import (
    ALLOWED_CLIENTS,
    FLEET_KEYS,
    RELOAD_DEPOTS,
    read_fleet,
)
from lrpcc.io.benchmark_formats.vrplib_lengths import LENGTH_KEYS, arc_lengths
from lrpcc.io.benchmark_formats.vrplib_sections import Sections, values_of
from lrpcc.io.tables.findings import Findings
from lrpcc.problem.instance import Instance

_DEPOTS, _DEMANDS, _WINDOWS = "DEPOT_SECTION", "DEMAND_SECTION", "TIME_WINDOW_SECTION"
_PICKUPS, _PRIZES = "PICKUP_AND_DELIVERY_SECTION", "PRIZE_SECTION"
# The sections that a file of each type must have.
_TYPES = {
    **dict.fromkeys(("CVRP", "ACVRP", "DCVRP", "HFVRP"), (_DEMANDS,)),
    **dict.fromkeys(("VRPTW", "CVRPTW"), (_DEMANDS, _WINDOWS)),
    **dict.fromkeys(("VRPSPD", "VRPMPD", "VRPSPDTW"), (_PICKUPS,)),
    "MDVRP": (_DEMANDS, _DEPOTS),
    "MDVRPTW": (_DEMANDS, _WINDOWS, _DEPOTS),
    "SDVRPTW": (_DEMANDS, _WINDOWS, ALLOWED_CLIENTS),  # without it, SD is split delivery
    "MTVRPTWR": (_DEMANDS, _WINDOWS, RELOAD_DEPOTS),
    "PCVRPTW": (_DEMANDS, _WINDOWS, _PRIZES),
}
_WINDOW = ("earliest_min", "latest_min")
_NODE_SECTIONS = {
    "NODE_COORD_SECTION": ("x", "y"),
    _DEMANDS: ("delivery_kg",),
    _WINDOWS: _WINDOW,
    "SERVICE_TIME_SECTION": ("service_min",),
    "RELEASE_TIME_SECTION": ("ready_min",),
    _PRIZES: ("skip_cost",),
    _PICKUPS: ("unused", *_WINDOW, "service_min", "pickup_kg", "delivery_kg"),
}
_FOR_ALL_CLIENTS = {"SERVICE_TIME": "service_min", "RELEASE_TIME": "ready_min"}
_KEYS = (
    *("NAME", "COMMENT", "TYPE", "DIMENSION", "DISTANCE", _DEPOTS),
    *("NODE_COORD_TYPE", "DISPLAY_DATA_TYPE", "DISPLAY_DATA_SECTION"),
    *(*_FOR_ALL_CLIENTS, *_NODE_SECTIONS, *LENGTH_KEYS, *FLEET_KEYS),
)
_DEPOT_NAMES = {
    "id": "id",
    "x": "x",
    "y": "y",
    "earliest_min": "opens_min",
    "latest_min": "closes_min",
}
_ONLY_OF_CLIENTS = {
    "service_min": "service time",
    "ready_min": "release time",
    "skip_cost": "prize",
}
_FIRST_LINE = re.compile(rf"({'|'.join(_KEYS)})\s*:", re.IGNORECASE)
_TYPE_LINE = re.compile(r"TYPE\s*:\s*(\S+)", re.IGNORECASE)


def is_vrplib(lines: list[TextLine]) -> bool:
    return bool(_FIRST_LINE.match(lines[0].text))


def read_vrplib(lines: list[TextLine], findings: Findings) -> Instance:
    top = lines[:20]
    _refuse_other_types(top)
    sections = Sections(lines, _KEYS)
    problem = sections.choice("TYPE", _TYPES) if "TYPE" in sections else "CVRP"
    nodes = _nodes(sections, problem)
    depot_numbers = _depot_numbers(sections, nodes, findings)
    client_numbers = sorted(set(range(len(nodes))) - set(depot_numbers))
    order = depot_numbers + client_numbers
    lengths = arc_lengths(sections, problem, nodes, findings)[np.ix_(order, order)]
    depots = [_as_depot(nodes[number]) for number in depot_numbers]
    clients = [_as_client(sections, nodes[number]) for number in client_numbers]
    fleet = read_fleet(sections, top, (depots, clients), findings)
    for field, limit in _longest_route(sections, clients, lengths, findings).items():
        for vehicle in fleet:
            vehicle[field] = min(limit, vehicle.get(field, limit))
    return classical_instance(top[0].path, depots, clients, fleet, lengths)


def _refuse_other_types(top: list[TextLine]) -> None:
    """Before any of its sections is refused, as the type says best what the file is."""
    for line in top:
        if (kind := _TYPE_LINE.match(line.text)) and kind[1].upper() not in _TYPES:
            raise line.error(
                f"a VRPLIB file of the type {kind[1]:.40}, which lrpcc cannot model; "
                f"TYPE must be one of {', '.join(_TYPES)}"
            )


def _longest_route(
    sections: Sections, clients: list[Fields], lengths: np.ndarray, findings: Findings
) -> dict[str, float]:
    """DISTANCE limits a route's length plus its service times. 0, or a vast value, is no limit."""
    if "DISTANCE" not in sections:
        return {}
    line = sections["DISTANCE"]
    limit = line.number("DISTANCE")
    service = sum(client.get("service_min", 0) for client in clients)
    if limit == 0 or limit >= lengths.max(axis=1).sum() + service:
        return {}
    if RELOAD_DEPOTS in sections:
        raise line.error("a VRPLIB file with both DISTANCE and reloads, which lrpcc cannot model")
    may_wait = any(client.get("earliest_min") for client in clients)
    if may_wait and service:
        raise line.error(
            "a VRPLIB file with DISTANCE, service times and windows, which lrpcc cannot model"
        )
    findings.notes.append(f"{line.path}: a route's length plus its service is at most {limit:g}")
    return {"max_km" if may_wait else "max_duration_min": limit}


def _nodes(sections: Sections, problem: str) -> list[Fields]:
    """Every node with the fields of a client."""
    size = sections["DIMENSION"].whole("DIMENSION", least=2)
    nodes: list[Fields] = [{"id": str(number + 1)} for number in range(size)]
    for section in _TYPES[problem]:
        sections.rows(section)
    # The rows of these two types have a window's columns, which hold filler.
    filler = ("unused", *_WINDOW) if problem in ("VRPSPD", "VRPMPD") else ("unused",)
    for section, fields in _NODE_SECTIONS.items():
        if section in sections:
            for node, row in zip(nodes, sections.numbered_rows(section, size), strict=True):
                words = zip(fields, values_of(row, section, *fields), strict=True)
                node.update({field: word.number(field) for field, word in words})
    return [{field: node[field] for field in node if field not in filler} for node in nodes]


def _depot_numbers(sections: Sections, nodes: list[Fields], findings: Findings) -> list[int]:
    """With no section of depots it is node 1, unless the file may have been cut off."""
    if _DEPOTS in sections or not sections.has_end:
        rows = sections.rows(_DEPOTS)
    else:
        rows = [sections["DIMENSION"]._replace(text="1")]
    # With one word more than there are nodes and an end, a node is wrong or repeated.
    *words, end = islice((word for row in rows for word in row.words()), len(nodes) + 2)
    if end.text != "-1":
        words.append(end)
    if not words:
        raise end.error("DEPOT_SECTION names no depot")
    numbers: list[int] = []
    for word in words:
        if (number := word.whole("a depot's node", most=len(nodes)) - 1) in numbers:
            raise word.error(f"node {number + 1} appears twice in {_DEPOTS}")
        numbers.append(number)
        if nodes[number].get("delivery_kg") or nodes[number].get("pickup_kg"):
            raise word.error(f"node {number + 1} is a depot, so its demand must be 0")
        for field in filter(nodes[number].get, _ONLY_OF_CLIENTS):
            findings.warnings.append(
                f"{word.path}: node {number + 1} is a depot, "
                f"so its {_ONLY_OF_CLIENTS[field]} is not counted"
            )
    return numbers


def _as_depot(node: Fields) -> Fields:
    return {ours: node[name] for name, ours in _DEPOT_NAMES.items() if name in node}


def _as_client(sections: Sections, node: Fields) -> Fields:
    """As in PyVRP, a client with a prize of 0 must be served."""
    given = (key for key in _FOR_ALL_CLIENTS if key in sections)
    shared = {_FOR_ALL_CLIENTS[key]: sections[key].number(key) for key in given}
    return {**shared, **node, "skip_cost": node.get("skip_cost") or None}

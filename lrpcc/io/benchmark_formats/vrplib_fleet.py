"""The vehicles of a VRPLIB file. PyVRP's sections list them one by one; equal ones are one type."""

import math
import re
from typing import NamedTuple

from lrpcc.io.benchmark_formats.classical import Fields
from lrpcc.io.benchmark_formats.lines import TextLine
from lrpcc.io.benchmark_formats.vrplib_sections import Sections, values_of
from lrpcc.io.tables.findings import Findings
from lrpcc.problem.constants import MAX_NUMBER

# Each is one value for all vehicles, or a section.
_AMOUNTS = {
    "CAPACITY": "payload_kg",
    "VEHICLES_FIXED_COST": "fixed_cost",
    "VEHICLES_UNIT_DISTANCE_COST": "cost_per_km",
    "VEHICLES_MAX_DISTANCE": "max_km",
    "VEHICLES_MAX_DURATION": "max_duration_min",
}
_MOST_RELOADS, _BASES = "VEHICLES_MAX_RELOADS", "VEHICLES_DEPOT_SECTION"
RELOAD_DEPOTS, ALLOWED_CLIENTS = "VEHICLES_RELOAD_DEPOT_SECTION", "VEHICLES_ALLOWED_CLIENTS_SECTION"
_SECTIONS = (
    *(f"{key}_SECTION" for key in (*_AMOUNTS, _MOST_RELOADS)),
    *(_BASES, RELOAD_DEPOTS, ALLOWED_CLIENTS),
)
FLEET_KEYS = ("VEHICLES", *_AMOUNTS, _MOST_RELOADS, *_SECTIONS)

_TRUCKS = re.compile(r"(?:no\.?|number) of (?:trucks|vehicles)\s*[:=]\s*([1-9]\d{0,5})", re.I)


class _NodeIds(NamedTuple):
    noun: str
    ids: frozenset[str]

    def named_by(self, word: TextLine, section: str) -> str:
        node = str(word.whole(f"a node of {section}"))
        if node not in self.ids:
            raise word.error(f"{section} names node {node}, which is not a {self.noun}")
        return node


def read_fleet(
    sections: Sections,
    top: list[TextLine],
    places: tuple[list[Fields], list[Fields]],
    findings: Findings,
) -> list[Fields]:
    """The vehicle types. `places` are depots and clients; a client gets the types it allows."""
    depots, clients = places
    listed = [section for section in _SECTIONS if section in sections]
    size = sections["VEHICLES"].whole("VEHICLES") if listed else 1
    rows = {section: sections.numbered_rows(section, size, "vehicle") for section in listed}
    depot_ids = _NodeIds("depot", frozenset(depot["id"] for depot in depots))
    client_ids = _NodeIds("client", frozenset(client["id"] for client in clients))
    types: dict[object, Fields] = {}
    for number in range(size):
        own = {section: rows[section][number] for section in listed}
        vehicle = {**_amounts(sections, own), **_base(own, depot_ids)}
        if _may_reload(own, vehicle, depot_ids):
            vehicle["max_trips"] = min(len(clients), 1 + _most_reloads(sections, own))
        allowed = _nodes_of(own, ALLOWED_CLIENTS, client_ids)
        first = {"id": f"V{number + 1}", **vehicle, "count": 0, "clients": allowed}
        types.setdefault((*vehicle.items(), allowed), first)["count"] += 1
    fleet = list(types.values())
    if len(fleet) == 1:
        fleet[0] |= {"id": "vehicle", "count": _fleet_size(sections, top, findings)}
    else:
        findings.notes.append(
            f"{top[0].path}: the {size} vehicles are {len(fleet)} types, each named after its first"
        )
    served = {vehicle["id"]: vehicle.pop("clients") for vehicle in fleet}
    if ALLOWED_CLIENTS in sections:
        _restrict(clients, served, sections[ALLOWED_CLIENTS])
    return fleet


def _value(sections: Sections, own: dict[str, TextLine], key: str) -> TextLine | None:
    """`own` has the vehicle's row of each section."""
    given = sections.one_of(key)
    if given in own:
        return values_of(own[given], given, "one value")[0]
    return sections[given] if given else None


def _amounts(sections: Sections, own: dict[str, TextLine]) -> Fields:
    words = {key: _value(sections, own, key) for key in _AMOUNTS}
    words["CAPACITY"] = words["CAPACITY"] or sections["CAPACITY"]
    return {_AMOUNTS[key]: word.number(key) for key, word in words.items() if word}


def _base(own: dict[str, TextLine], depots: _NodeIds) -> Fields:
    if _BASES not in own:
        return {}
    depot = depots.named_by(values_of(own[_BASES], _BASES, "its depot")[0], _BASES)
    return {"depots": (depot,)} if len(depots.ids) > 1 else {}


def _nodes_of(own: dict[str, TextLine], section: str, nodes: _NodeIds) -> frozenset[str]:
    words = own[section].words()[1:] if section in own else []
    return frozenset(nodes.named_by(word, section) for word in words)


def _may_reload(own: dict[str, TextLine], vehicle: Fields, depots: _NodeIds) -> bool:
    reloads, bases = _nodes_of(own, RELOAD_DEPOTS, depots), vehicle.get("depots", depots.ids)
    if reloads and (len(bases) > 1 or reloads != set(bases)):
        raise own[RELOAD_DEPOTS].error(
            f"{RELOAD_DEPOTS} lets a vehicle reload away from its own depot, "
            "which lrpcc cannot model"
        )
    return bool(reloads)


def _most_reloads(sections: Sections, own: dict[str, TextLine]) -> float:
    word = _value(sections, own, _MOST_RELOADS)
    return word.whole(_MOST_RELOADS, least=0, most=int(MAX_NUMBER)) if word else math.inf


def _restrict(clients: list[Fields], served: dict[str, frozenset[str]], section: TextLine) -> None:
    for client in clients:
        allowed = [vehicle for vehicle, ids in served.items() if client["id"] in ids]
        if not allowed:
            raise section.error(f"{ALLOWED_CLIENTS} allows no vehicle at node {client['id']}")
        if len(allowed) < len(served):
            client["vehicles"] = allowed


def _fleet_size(sections: Sections, top: list[TextLine], findings: Findings) -> int | None:
    """The sets A, B, E and P give it in their comment, and their optima assume it."""
    if "VEHICLES" in sections:
        return sections["VEHICLES"].whole("VEHICLES", most=int(MAX_NUMBER))
    for line in top:
        if line.text.upper().startswith("COMMENT") and (trucks := _TRUCKS.search(line.text)):
            findings.notes.append(f"{line.path}: at most {trucks[1]} trucks, as the comment says")
            return int(trucks[1])
    return None

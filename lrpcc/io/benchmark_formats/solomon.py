"""Solomon's text file for routing with time windows."""

from lrpcc.io.benchmark_formats.classical import (
    CUT_TO_ONE_DECIMAL,
    Fields,
    check_size,
    classical_instance,
    euclidean,
)
from lrpcc.io.benchmark_formats.lines import TextLine
from lrpcc.io.tables.findings import Findings
from lrpcc.problem.constants import MAX_NUMBER
from lrpcc.problem.instance import Instance

_COLUMNS = ("customer", "x", "y", "demand", "ready time", "due date", "service time")
# What the lines from VEHICLE to the first place start with; the blank is the fleet's line.
_HEADINGS = ("VEHICLE", "NUMBER", "", "CUSTOMER", "CUST")


def is_solomon(lines: list[TextLine]) -> bool:
    return _start(lines) is not None


def read_solomon(lines: list[TextLine], findings: Findings) -> Instance:
    body = lines[_start(lines) :]
    for line, heading in zip(body, _HEADINGS, strict=False):
        if not line.text.upper().startswith(heading):
            raise line.error(f"expected the heading {heading}; found {line.text!r:.40}")
    rows = body[len(_HEADINGS) :]
    if len(rows) < 2:
        raise lines[-1].error("the file ends before its first client")
    check_size(len(rows), lines[0].path)
    fleet = body[_HEADINGS.index("")]
    _, payload = fleet.numbers("vehicles", "capacity")
    count = fleet.words()[0].whole("vehicles", most=int(MAX_NUMBER))
    depot, clients = _depot(rows[0]), [_client(row) for row in rows[1:]]
    lengths = euclidean([depot, *clients], CUT_TO_ONE_DECIMAL, fleet.path, findings)
    vehicle = {"payload_kg": payload, "count": count}
    return classical_instance(fleet.path, [depot], clients, [vehicle], lengths)


def _start(lines: list[TextLine]) -> int | None:
    """Where the VEHICLE heading is: after the name, if there is one."""
    top = [line.text.upper() for line in lines[:3]]
    return top.index("VEHICLE") if "VEHICLE" in top else None


def _depot(row: TextLine) -> Fields:
    place = _client(row)
    if place.pop("delivery_kg") or place.pop("service_min"):
        raise row.error("the first row is the depot, so its demand and service time must be 0")
    place["opens_min"], place["closes_min"] = place.pop("earliest_min"), place.pop("latest_min")
    return place


def _client(row: TextLine) -> Fields:
    fields = ("x", "y", "delivery_kg", "earliest_min", "latest_min", "service_min")
    values = row.numbers(*_COLUMNS)[1:]
    number = row.words()[0].whole("customer", least=0, most=int(MAX_NUMBER))
    return {"id": str(number), **dict(zip(fields, values, strict=True))}

"""An exported workbook or CSV file, perhaps edited, as a plan again."""

import logging
from collections.abc import Mapping, Sequence
from pathlib import Path

from lrpcc.io.export.checksums import inspect_sheets
from lrpcc.io.export.edited_stops import IDS, find_header, read_stops
from lrpcc.io.export.printouts import SUMMARY
from lrpcc.io.export.routing import plan_of
from lrpcc.io.export.stop_list import SHEET
from lrpcc.io.files import PathLike
from lrpcc.io.tables.cells import read_sheets
from lrpcc.io.tables.findings import Findings
from lrpcc.problem.control import log
from lrpcc.problem.errors import InputError
from lrpcc.problem.faults import Fault, FaultError
from lrpcc.problem.plan import Front, Plan

_Sheets = Mapping[str, Sequence[Sequence[object]]]


def read_exported_plan(path: PathLike) -> Front:
    """The plan in the list of stops, with no cost or damage: those in the file may be stale.

    An edit that cannot be followed is a fault or a logged warning, never passed over.
    """
    source = Path(path)
    sheets = read_sheets(source)
    name = _list_sheet(sheets, source)
    findings = Findings()
    _check_other_sheets({key: rows for key, rows in sheets.items() if key != name}, name, findings)
    stops = read_stops(sheets[name], findings)
    plan = Plan(()) if findings.faults else plan_of(stops, findings)
    if not stops and not findings.faults:
        findings.faults.append("the list has no stops")
    if findings.faults:
        raise FaultError([Fault((), cause) for cause in findings.faults], str(source))
    for level, texts in ((logging.WARNING, findings.warnings), (logging.INFO, findings.notes)):
        for text in texts:
            log.log(level, "%s: %s", source, text)
    return Front(instance="", status="heuristic", plans=(plan,))


def _list_sheet(sheets: _Sheets, source: Path) -> str:
    lists = [name for name, rows in sheets.items() if find_header(rows) is not None]
    if SHEET in lists:
        return SHEET
    if len(lists) > 1:
        names = " and ".join(f"'{name}'" for name in lists)
        raise InputError(f"{source}: {names} each list stops; name the one to read '{SHEET}'")
    if not lists:
        raise InputError(
            f"{source}: not a plan: no header row has the columns route, {', '.join(IDS)}; "
            "start from a file that `lrpcc export` wrote"
        )
    return lists[0]


def _check_other_sheets(sheets: _Sheets, list_name: str, findings: Findings) -> None:
    changes = inspect_sheets(sheets)
    only_list = f"the plan is read from the sheet '{list_name}' alone"
    for name, place in changes.edited.items():
        if name == SUMMARY:
            findings.warnings.append(f"{place}: was edited to no effect: {only_list}")
        else:  # a driver would follow a route that nobody has checked
            findings.faults.append(
                f"{place}: was edited, but {only_list}; "
                "make the change there, and undo it here or delete this sheet"
            )
    if changes.missing:
        missing = ", ".join(changes.missing)
        findings.warnings.append(f"deleting {missing} removes no route: {only_list}")
    if changes.unknown:
        findings.warnings.append(f"not read: {', '.join(changes.unknown)}; {only_list}")

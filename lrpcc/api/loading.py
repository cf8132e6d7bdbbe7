"""Instances and fronts, from and to files."""

import datetime as dt
import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import cast

from lrpcc.analysis.idle_rules import idle_fields, unmatched_loads
from lrpcc.analysis.oddities import no_trade_off, odd_units, stand_ins_for_no_road
from lrpcc.io.files import PathLike, as_path, check_writable
from lrpcc.io.front_json import write_front_json
from lrpcc.io.instance_json import write_instance_json
from lrpcc.io.sources import as_stated, read_front, read_instance
from lrpcc.io.tables.days import day_in
from lrpcc.io.tables.findings import Findings
from lrpcc.io.tables.gathering import FLAGS
from lrpcc.io.tables.mapping import TableMapping
from lrpcc.io.tables.mapping_file import read_mapping
from lrpcc.io.tables.opening import Statement
from lrpcc.io.tables.writing import write_folder, write_workbook
from lrpcc.problem.constants import CARGO_KINDS
from lrpcc.problem.errors import InputError, OutputError, suggestion
from lrpcc.problem.instance import Instance
from lrpcc.problem.plan import Front, Plan

InstanceLike = Instance | PathLike
FrontLike = Front | Plan | Sequence[Plan] | PathLike


def load(
    source: InstanceLike | Sequence[PathLike] | None = None,
    *,
    clients: PathLike | None = None,
    depots: PathLike | None = None,
    vehicles: PathLike | None = None,
    places: PathLike | None = None,
    distances: PathLike | None = None,
    times: PathLike | None = None,
    speeds: PathLike | None = None,
    settings: PathLike | None = None,
    columns: Mapping[str, str] | None = None,
    mapping: PathLike | None = None,
    day: dt.date | str | None = None,
    cargo: str | None = None,
) -> Instance:
    """Read an instance.

    Args:
        source: A JSON file, a benchmark file, a bundled name such as "C20-4-1", or tables: a
            workbook, a CSV file, a folder or a list of files.
        clients: A file with the table of clients, beside `source` or in its place. The arguments
            from `depots` to `settings` each give one table likewise.
        columns: The header of any field whose column is not recognised, as in
            `{"delivery_kg": "Massa (t)"}`.
        mapping: A file from `import_tables`.
        day: The day to read, of tables that hold several.
        cargo: "chilled", "frozen" or "general", to make every order of that kind.

    Raises:
        InputError: It lists every fault, each with its file, row and column.
    """
    instance, findings = load_with_findings(**locals())
    findings.log()
    return instance


def load_with_findings(
    source: InstanceLike | Sequence[PathLike] | None,
    columns: Mapping[str, str] | None,
    mapping: PathLike | None,
    day: dt.date | str | None,
    cargo: str | None,
    **files: PathLike | None,
) -> tuple[Instance, Findings]:
    """Takes the arguments of `load`, and returns what that would log."""
    named = {part: file for part, flag in FLAGS.items() if (file := files[flag[2:]]) is not None}
    stated, findings = statement_of(columns, mapping, day, cargo), Findings()
    if isinstance(source, Instance):
        return as_stated(source, named, replace(stated, columns={})), findings
    if source is None and "clients" not in named and mapping is None:
        raise InputError("name an instance, or its tables with --clients FILE and --depots FILE")
    instance = read_instance(source, named, stated, findings)
    doubts_about(instance, findings)
    return instance, findings


def statement_of(
    columns: Mapping[str, str] | None,
    mapping: PathLike | None,
    day: dt.date | str | None,
    cargo: str | None,
) -> Statement:
    if cargo is not None and cargo not in CARGO_KINDS:
        hint = suggestion(str(cargo), CARGO_KINDS)
        raise InputError(f"--cargo must be general, chilled or frozen; found {cargo!r:.60}{hint}")
    stated = TableMapping() if mapping is None else read_mapping(as_path(mapping))
    wanted = None if day is None else day_in(day) if isinstance(day, dt.date) else str(day)
    return Statement(stated, columns or {}, cargo, wanted)


def doubts_about(instance: Instance, findings: Findings) -> None:
    """Add what every command should say of an instance, whatever its format."""
    findings.warnings += stand_ins_for_no_road(instance)
    findings.warnings += unmatched_loads(instance)
    if findings.columns:
        findings.warnings += [*odd_units(instance), *idle_fields(instance)]
    # The benchmark sets, which have no fuel, are about cost alone.
    if instance.parameters.fuel_price:
        findings.notes += no_trade_off(instance)


def load_front(source: FrontLike) -> Front:
    """Read a front.

    Args:
        source: A front's JSON file, or an exported .xlsx or .csv, which holds one plan. A `Plan`,
            or a list of them, becomes a "heuristic" front; each plan keeps its own proof.

    Raises:
        InputError: It lists every fault of the file.
    """
    if (plans := plans_in(source)) is not None:
        return Front(instance="", status="heuristic" if plans else "unknown", plans=plans)
    return source if isinstance(source, Front) else read_front(cast(PathLike, source))


def plans_in(source: object) -> tuple[Plan, ...] | None:
    """Those of a lone plan or a list of plans, which may stand for a front; else `None`."""
    plans = tuple(source) if isinstance(source, list | tuple) else (source,)
    return plans if all(isinstance(plan, Plan) for plan in plans) else None


def label_of(front: FrontLike, otherwise: str) -> str:
    """What messages and pages call a front: its file's name, without the folders."""
    return Path(front).name if isinstance(front, str | os.PathLike) else otherwise


def save(what: Instance | Front | Plan | Sequence[Plan], path: PathLike) -> None:
    """Write an instance or a front. An earlier file is replaced only by a whole new one.

    Args:
        what: Plans are saved as a front.
        path: For a front, a .json file. For an instance, also an .xlsx file or, with no suffix,
            a folder of CSV files.

    Raises:
        OutputError: The path cannot be written, or does not suit what is saved.
    """
    target = as_path(path)
    if isinstance(what, Instance):
        instance_writer(target)(what, target)
    elif not isinstance(what, Front) and plans_in(what) is None:
        raise InputError(f"only an instance, a front or a plan can be saved; found {what!r:.60}")
    elif target.suffix.lower() not in (".json", ""):
        raise OutputError(f"{path}: a front is saved as .json; `export` writes a plan as a table")
    else:
        check_writable(target)
        write_front_json(load_front(what), target)


def instance_writer(target: Path, every_field: bool = False) -> Callable[[Instance, Path], None]:
    """What writes an instance there. Raises `OutputError` if nothing could.

    With `every_field`, tables have a column even for the fields that are not in use.
    """
    suffix = target.suffix.lower()
    if suffix in (".xlsx", ".json") or (not suffix and target.exists() and not target.is_dir()):
        check_writable(target)
        workbook = partial(write_workbook, every_field=every_field)
        return workbook if suffix == ".xlsx" else write_instance_json
    if not suffix or target.is_dir():
        return partial(write_folder, every_field=every_field)
    raise OutputError(
        f"{target}: a {suffix} file cannot hold an instance; "
        "name a .json or .xlsx file, or a folder for CSV files"
    )

"""Instances and fronts, from and to files."""

import datetime as dt
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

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
FrontLike = Front | Plan | PathLike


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
    """An instance from JSON, tables, a benchmark file or a bundled name.

    Tables are a workbook, a CSV file, a folder or a list of files. The files `clients` to
    `settings` each give one table, beside `source` or in its place. `columns` gives the header of
    any field whose column is not recognised, as in `{"delivery_kg": "Massa (t)"}`, and `mapping`
    is a file from `import_tables`. `day` picks one day of several. `cargo` makes every order of
    that kind. Raises `InputError`, listing every fault.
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
    """The front in a JSON file, or the plan in an exported .xlsx or .csv, as a front of one."""
    if isinstance(source, Plan):
        return Front(instance="", status="heuristic", plans=(source,))
    return source if isinstance(source, Front) else read_front(source)


def save(what: Instance | Front | Plan, path: PathLike) -> None:
    """Write a front as .json, or an instance as .json, .xlsx or a folder of CSV files.

    A path with no suffix is a folder. An earlier file is replaced only by a whole new one.
    """
    target = as_path(path)
    suffix = target.suffix.lower()
    if isinstance(what, Front | Plan):
        if suffix not in (".json", ""):
            raise OutputError(
                f"{path}: a front is saved as .json; `export` writes a plan as a table"
            )
        check_writable(target)
        write_front_json(load_front(what), target)
    elif not isinstance(what, Instance):
        raise InputError(f"only an instance, a front or a plan can be saved; found {what!r:.60}")
    else:
        instance_writer(target)(what, target)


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

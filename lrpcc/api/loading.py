"""Instances and fronts, from and to files."""

from collections.abc import Mapping

from lrpcc.io.files import PathLike, as_path, check_writable
from lrpcc.io.front_json import write_front_json
from lrpcc.io.instance_json import write_instance_json
from lrpcc.io.sources import read_front, read_instance, read_table_files
from lrpcc.io.tables.findings import Findings
from lrpcc.io.tables.writing import write_folder, write_workbook
from lrpcc.problem.errors import InputError, OutputError
from lrpcc.problem.instance import Instance
from lrpcc.problem.plan import Front, Plan

InstanceLike = Instance | PathLike
FrontLike = Front | Plan | PathLike


def load(
    source: InstanceLike | None = None,
    *,
    clients: PathLike | None = None,
    depots: PathLike | None = None,
    vehicles: PathLike | None = None,
    columns: Mapping[str, str] | None = None,
) -> Instance:
    """An instance from JSON, a workbook, a folder of CSV files, a benchmark file or a bundled name.

    The files `clients` and `depots`, with or without `vehicles`, may stand in for `source`.
    `columns` gives the header of any field whose column is not recognised, as in
    `{"delivery_kg": "Massa"}`. Raises `InputError`, listing every fault.
    """
    files = {"clients": clients, "depots": depots, "vehicles": vehicles}
    instance, findings = load_with_findings(source, files, columns)
    findings.log()
    return instance


def load_with_findings(
    source: InstanceLike | None,
    files: Mapping[str, PathLike | None],
    columns: Mapping[str, str] | None,
) -> tuple[Instance, Findings]:
    """Like `load`, but what it would log is returned."""
    given, findings = {table: file for table, file in files.items() if file is not None}, Findings()
    if source is None:
        if not given.keys() >= {"clients", "depots"}:
            raise InputError("name an instance, or both --clients FILE and --depots FILE")
        return read_table_files(given, columns, findings), findings
    if given:
        raise InputError(f"--{next(iter(given))} goes with --clients and --depots, not an instance")
    if isinstance(source, Instance):
        return source, findings
    return read_instance(source, columns, findings), findings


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
    elif suffix == ".xlsx":
        check_writable(target)
        write_workbook(what, target)
    elif suffix == ".json" or (not suffix and target.exists() and not target.is_dir()):
        check_writable(target)
        write_instance_json(what, target)
    elif not suffix or target.is_dir():
        write_folder(what, target)
    else:
        raise OutputError(
            f"{path}: a {suffix} file cannot hold an instance; "
            "name a .json or .xlsx file, or a folder for CSV files"
        )

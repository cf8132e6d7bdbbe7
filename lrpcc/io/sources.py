"""Finds the reader for whatever the user names as an instance or a front."""

from collections.abc import Mapping
from pathlib import Path

from lrpcc.io.benchmark_formats.detect import read_benchmark
from lrpcc.io.benchmark_formats.foreign import refuse_foreign_json
from lrpcc.io.benchmark_formats.schneider import from_document
from lrpcc.io.bundled import bundled_names, bundled_path
from lrpcc.io.export.reading import read_exported_plan
from lrpcc.io.files import PathLike, as_path
from lrpcc.io.front_json import front_from_document
from lrpcc.io.instance_json import instance_from_document
from lrpcc.io.json_text import read_json
from lrpcc.io.tables.cells import CSV_SUFFIXES, WORKBOOK_SUFFIXES
from lrpcc.io.tables.findings import Findings
from lrpcc.io.tables.gathering import (
    part_named,
    sheets_of_files,
    sheets_of_folder,
    sheets_of_workbook,
    table_files,
)
from lrpcc.io.tables.reading import instance_from_sheets
from lrpcc.problem.errors import InputError, suggestion
from lrpcc.problem.instance import Instance
from lrpcc.problem.plan import Front


def read_instance(
    source: PathLike, columns: Mapping[str, str] | None = None, findings: Findings | None = None
) -> Instance:
    """The instance in a file or a folder, or the bundled one of that name.

    `findings` receives what the reader of tables decided and doubted.
    """
    path, findings = _locate(source), findings or Findings()
    if path.is_dir():
        sheets, name = sheets_of_folder(path, findings), path.resolve().name
    elif _holds_tables(path):
        sheets, name = sheets_of_workbook(path, findings), path.stem
    elif columns:
        raise InputError(f"--column is for tables, and {source} is no workbook or folder")
    elif benchmark := read_benchmark(path, findings):
        return benchmark
    else:
        document = read_json(path)
        refuse_foreign_json(document, path)
        return from_document(document, path, findings) or instance_from_document(document, path)
    return instance_from_sheets(sheets, name, columns or {}, findings)


def read_table_files(
    files: Mapping[str, PathLike], columns: Mapping[str, str] | None, findings: Findings
) -> Instance:
    """The instance in one file for each table, named after that of the clients."""
    paths = {table: as_path(file) for table, file in files.items()}
    sheets = sheets_of_files(paths, findings)
    return instance_from_sheets(sheets, paths["clients"].stem, columns or {}, findings)


def read_front(source: PathLike) -> Front:
    """The front in a JSON file, or the plan in an exported workbook or CSV file."""
    path = as_path(source)
    if _holds_tables(path):
        return read_exported_plan(path)
    return front_from_document(read_json(path), path)


def _holds_tables(path: Path) -> bool:
    return path.suffix.lower() in (*CSV_SUFFIXES, *WORKBOOK_SUFFIXES)


def _locate(source: PathLike) -> Path:
    path = as_path(source)
    if path.is_file() or path.suffix or len(path.parts) > 1:
        return path
    # A folder of results may well be named after the bundled instance that they are of.
    if (bundled := bundled_path(path.name)) and not _has_clients(path):
        return bundled
    if path.exists():
        return path
    hint = suggestion(path.name, bundled_names())
    raise InputError(f"{source}: no such file, folder or bundled instance{hint}")


def _has_clients(folder: Path) -> bool:
    return folder.is_dir() and "clients" in (part_named(file.stem) for file in table_files(folder))

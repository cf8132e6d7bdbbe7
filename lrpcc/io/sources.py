"""Finds the reader for whatever the user names as an instance or a front."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from lrpcc.io.benchmark_formats.detect import read_benchmark
from lrpcc.io.benchmark_formats.foreign import refuse_foreign_json
from lrpcc.io.benchmark_formats.lines import decoded
from lrpcc.io.benchmark_formats.schneider import from_document
from lrpcc.io.bundled import bundled_names, bundled_path
from lrpcc.io.files import PathLike, as_path, is_stream, read_bytes
from lrpcc.io.instance_json import instance_from_document
from lrpcc.io.json_text import read_json
from lrpcc.io.tables.cells import CSV_SUFFIXES, WORKBOOK_SUFFIXES
from lrpcc.io.tables.findings import Findings
from lrpcc.io.tables.gathering import FLAGS, TableFiles, part_named, table_files
from lrpcc.io.tables.opening import Statement, open_tables
from lrpcc.io.tables.workbook import is_workbook
from lrpcc.problem.errors import InputError, suggestion
from lrpcc.problem.front_document import front_from_document
from lrpcc.problem.instance import Instance
from lrpcc.problem.plan import Front

Paths = PathLike | Sequence[PathLike]


def table_files_of(source: Paths | None, named: Mapping[str, PathLike]) -> TableFiles:
    sources: Any = (
        [] if source is None else source if isinstance(source, list | tuple) else [source]
    )
    paths = tuple(dict.fromkeys(map(_locate, sources)))
    return TableFiles(paths, {part: as_path(file) for part, file in named.items()})


def read_instance(
    source: Paths | None,
    named: Mapping[str, PathLike] | None = None,
    stated: Statement | None = None,
    findings: Findings | None = None,
) -> Instance:
    """The instance in files or a folder, or the bundled one of that name.

    `named` are files of tables by their part. `findings` receives what was decided and doubted.
    """
    named, stated, findings = named or {}, stated or Statement(), findings or Findings()
    files = table_files_of(source, named)
    if len(files.paths) != 1 or _holds_tables(path := files.paths[0]) or path.is_dir():
        return open_tables(files, stated, findings)
    if not (instance := read_benchmark(path, findings)):
        if _is_delimited(path):
            return open_tables(files, stated, findings)
        document = read_json(path)
        refuse_foreign_json(document, path)
        instance = from_document(document, path, findings) or instance_from_document(document, path)
    return as_stated(instance, named, stated)


def is_tables(files: TableFiles) -> bool:
    """Whether `read_instance` reads these as tables."""
    if len(files.paths) != 1 or _holds_tables(path := files.paths[0]) or path.is_dir():
        return True
    return _is_delimited(path) and not read_benchmark(path, Findings())


def as_stated(instance: Instance, named: Mapping[str, PathLike], stated: Statement) -> Instance:
    """An instance that is not read from tables takes, of all their options, only the cargo."""
    given = {"--column": stated.columns, "--mapping": stated.mapping.path, "--day": stated.day}
    if named:
        raise InputError(f"{FLAGS[next(iter(named))]} goes with --clients or other tables only")
    if flag := next(filter(given.get, given), None):
        raise InputError(f"{flag} is for tables, and '{instance.name}' is not read from any")
    if stated.cargo is None:
        return instance
    return instance.replace(clients=[{**dict(c), "cargo": stated.cargo} for c in instance.clients])


def _is_delimited(path: Path) -> bool:
    """Whether a file that is no benchmark is a table rather than JSON."""
    if path.suffix.lower() == ".json" or is_stream(path):
        return False
    content = read_bytes(path)
    return is_workbook(content) or decoded(content[:1000]).lstrip()[:1] not in "{[/`"


def read_front(source: PathLike) -> Front:
    """The front in a JSON file, or the plan in an exported workbook or CSV file."""
    path = as_path(source)
    if _holds_tables(path):
        from lrpcc.io.export.reading import read_exported_plan  # it loads numba, which is slow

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

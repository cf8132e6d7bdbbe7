"""Instances from one format to another, and a workbook to start from."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from lrpcc.analysis.phrases import counted
from lrpcc.api.loading import InstanceLike, instance_writer, load, save
from lrpcc.io.files import PathLike, as_path
from lrpcc.io.overwriting import mapped_files, refuse_to_replace
from lrpcc.io.tables.example import example_instance
from lrpcc.problem.errors import OutputError
from lrpcc.problem.instance import Instance


@dataclass(frozen=True, repr=False)
class SavedInstance:
    """An instance, and where it was written. It may be passed wherever a path is taken."""

    instance: Instance
    path: Path

    def __fspath__(self) -> str:
        return str(self.path)

    def __repr__(self) -> str:
        clients, depots = len(self.instance.clients), len(self.instance.depots)
        return f"Saved {counted(clients, 'client')} and {counted(depots, 'depot')} to {self.path}"


def convert(
    source: InstanceLike,
    path: PathLike,
    *,
    columns: Mapping[str, str] | None = None,
    mapping: PathLike | None = None,
    day: dt.date | str | None = None,
    cargo: str | None = None,
) -> SavedInstance:
    """Write an instance in another format. It reads back as equal, with the same fingerprint.

    Args:
        source: An instance or its path. `columns`, `mapping`, `day` and `cargo` are as in `load`.
        path: A .json or .xlsx file or, with no suffix, a folder for CSV files.

    Raises:
        InputError: The source cannot be read.
        OutputError: The path cannot be written, or is that of the source.
    """
    refuse_to_replace(path, source, *mapped_files(mapping))
    instance = load(source, columns=columns, mapping=mapping, day=day, cargo=cargo)
    save(instance, path)
    return SavedInstance(instance, as_path(path))


def template(path: PathLike = "deliveries.xlsx") -> SavedInstance:
    """Write a small filled-in instance to edit, with a column for every field.

    Args:
        path: An .xlsx or .json file or, with no suffix, a folder for CSV files.

    Raises:
        OutputError: The path cannot be written, or exists: it may have been filled in.
    """
    path = as_path(path)
    if path.is_file() or (path.is_dir() and any(path.iterdir())):
        raise OutputError(f"{path}: exists already; name another with -o, or delete it first")
    instance = example_instance()
    instance_writer(path, every_field=True)(instance, path)
    return SavedInstance(instance, path)

"""Finds the reader for whatever the user names as an instance or a front."""

from pathlib import Path

from lrpcc.io.bundled import bundled_names, bundled_path
from lrpcc.io.files import PathLike
from lrpcc.io.front_json import front_from_document
from lrpcc.io.instance_json import instance_from_document
from lrpcc.io.json_text import read_json
from lrpcc.problem.errors import InputError, suggestion
from lrpcc.problem.instance import Instance
from lrpcc.problem.plan import Front


def read_instance(source: PathLike) -> Instance:
    """The instance in a file, or the bundled one of that name."""
    path = _locate(source)
    return instance_from_document(read_json(path), path)


def read_front(source: PathLike) -> Front:
    """The front in a file."""
    path = Path(source)
    return front_from_document(read_json(path), path)


def _locate(source: PathLike) -> Path:
    path = Path(source)
    if path.is_file() or path.suffix or len(path.parts) > 1:
        return path
    # A folder of results may well be named after the bundled instance that they are of.
    if (bundled := bundled_path(path.name)) and not any(path.glob("clients.*")):
        return bundled
    if path.exists():
        return path
    hint = suggestion(path.name, bundled_names())
    raise InputError(f"{source}: no such file, folder or bundled instance{hint}")

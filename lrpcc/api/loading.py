"""Instances and fronts, from and to files."""

from collections.abc import Mapping
from pathlib import Path

from lrpcc.io.files import PathLike
from lrpcc.io.front_json import write_front_json
from lrpcc.io.instance_json import write_instance_json
from lrpcc.io.sources import read_front, read_instance
from lrpcc.problem.errors import InputError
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
    """The instance in a file or a folder, or the bundled one of that name."""
    if source is None:
        raise InputError("name an instance")
    return source if isinstance(source, Instance) else read_instance(source)


def load_front(source: FrontLike) -> Front:
    """The front in a file. A lone plan becomes a front of one."""
    if isinstance(source, Plan):
        return Front(instance="", status="heuristic", plans=(source,))
    return source if isinstance(source, Front) else read_front(source)


def save(what: Instance | Front, path: PathLike) -> None:
    """Write an instance or a front. An earlier file is replaced only by a whole new one."""
    if isinstance(what, Front):
        write_front_json(what, Path(path))
    else:
        write_instance_json(what, Path(path))

"""The optional libraries that read maps."""

import sys
from importlib.util import find_spec

from lrpcc.problem.errors import InputError

_MODULES = ("osrm", "osmium", "shapely", "filelock")
_INSTALL = "pip install '.[roads]'"


def require_extra() -> None:
    """Raise `InputError`, saying what to do, unless maps can be read."""
    if all(map(find_spec, _MODULES)):
        return
    if sys.version_info[:2] < (3, 12):
        raise InputError(
            "reading a map needs Python 3.12 or later and the extra lrpcc[roads], but this is "
            f"Python {sys.version_info[0]}.{sys.version_info[1]}. In lrpcc's folder, run: "
            f"python3.12 -m venv .venv-roads && . .venv-roads/bin/activate && {_INSTALL}"
        )
    raise InputError(
        f"reading a map needs the extra lrpcc[roads]. In lrpcc's folder, run: {_INSTALL}"
    )

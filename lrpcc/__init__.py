"""Cold-chain location-routing: the trade-off between cost and spoiled goods."""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lrpcc.problem.version import VERSION

__version__ = VERSION

# In a checkout, `formulation`, `heuristics` and `validation` lie beside this folder, not in it.
if not (Path(__file__).parent / "formulation").is_dir():
    __path__.append(str(Path(__file__).parent.parent))

if TYPE_CHECKING:
    from lrpcc.api.exports import *  # noqa: F403


def __getattr__(name: str) -> Any:
    """Load the API on first use, so that `lrpcc --help` does not wait for it."""
    if name.startswith("_") and name != "__all__":
        raise AttributeError(f"module 'lrpcc' has no attribute {name!r}")
    exports = import_module("lrpcc.api.exports")
    if name == "__all__":
        return [*exports.__all__, "__version__"]
    if name not in exports.__all__:
        raise AttributeError(f"module 'lrpcc' has no attribute {name!r}")
    return getattr(exports, name)


def __dir__() -> list[str]:
    return sorted(__getattr__("__all__"))

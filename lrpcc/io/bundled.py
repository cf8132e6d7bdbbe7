"""The 28 instances that ship with lrpcc, made by the paper's recipe and named as its are."""

from pathlib import Path

_FOLDER = Path(__file__).parent.parent / "instances"


def bundled_names() -> list[str]:
    return sorted(path.stem for path in _FOLDER.glob("*.json"))


def bundled_path(name: str) -> Path | None:
    """The file of the bundled instance of this name, in any letter case."""
    return _FOLDER / f"{name.upper()}.json" if name.upper() in bundled_names() else None

"""Where things lie in the checkout."""

import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[2]
PYPROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
FOLDERS = PYPROJECT["tool"]["setuptools"]["package-dir"]  # by package


def installed_files(root=ROOT):
    """Each file that an install must hold, by its place there."""
    return {
        Path(*package.split("."), path.relative_to(root / folder)): path
        for package, folder in FOLDERS.items()
        for path in (root / folder).rglob("*")
        if path.is_file() and "__pycache__" not in path.parts and not path.name.startswith(".")
    }


def sources():
    files = installed_files().items()
    return {place: path.read_text("utf-8") for place, path in files if path.suffix == ".py"}

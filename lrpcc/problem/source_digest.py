"""A digest of a module's source, and of all that it imports from its own package in any way."""

import ast
import hashlib
import re
import sys
from collections.abc import Iterator
from functools import cache
from importlib.util import resolve_name
from pathlib import Path

# Parsing only the import statements keeps this out of the start-up time.
_IMPORT = re.compile(
    r"(?:^|[:;])[ \t]*((?:from[ \t]+[\w.]+[ \t]+)?import\b[ \t]*(?:\([^)]*\)|(?:\\\n|[^\n;])*))",
    re.MULTILINE,
)
_FOR_TYPE_CHECKERS = re.compile(r"^if TYPE_CHECKING:\n(?:[ \t]+.*\n)+", re.MULTILINE)


@cache
def source_digest(module: str) -> str:
    seen: set[str] = set()
    waiting = [module]
    while waiting:
        if (name := waiting.pop()) not in seen:
            seen.add(name)
            waiting += _imports(name)
    return hashlib.sha256("".join(map(_source, sorted(seen))).encode()).hexdigest()[:16]


@cache
def _file(module: str) -> Path | None:
    package, *steps = module.split(".")
    loaded = sys.modules.get(package)
    if not steps:
        return Path(file) if (file := getattr(loaded, "__file__", None)) else None
    places = (Path(root, *steps) for root in getattr(loaded, "__path__", ()))
    files = (file for place in places for file in (place / "__init__.py", place.with_suffix(".py")))
    return next(filter(Path.is_file, files), None)


@cache
def _source(module: str) -> str:
    return file.read_text("utf-8") if (file := _file(module)) else ""


@cache
def _imports(module: str) -> list[str]:
    names: list[str] = []
    for statement in _IMPORT.findall(_FOR_TYPE_CHECKERS.sub("", _source(module))):
        try:
            (node,) = ast.parse(statement).body
        except (SyntaxError, ValueError):  # words in a docstring
            continue
        names += _named(node, module)
    ours = {"lrpcc", module.partition(".")[0]}
    return [name for name in names if name.partition(".")[0] in ours]


def _named(node: ast.stmt, module: str) -> Iterator[str]:
    """The modules that an import statement may draw on."""
    if isinstance(node, ast.Import):
        for alias in node.names:
            yield from _with_members(alias.name)
    elif isinstance(node, ast.ImportFrom):
        package = module if _folder(module) else module.rpartition(".")[0]
        origin = resolve_name("." * node.level + (node.module or ""), package)
        yield origin
        for alias in node.names if _folder(origin) else ():
            yield from _with_members(f"{origin}.{alias.name}")


def _with_members(module: str) -> Iterator[str]:
    """A package that is imported whole gives access to all of its modules."""
    yield module
    if folder := _folder(module):
        yield from (f"{module}.{file.stem}" for file in folder.glob("[!_]*.py"))


def _folder(module: str) -> Path | None:
    file = _file(module)
    return file.parent if file and file.name == "__init__.py" else None

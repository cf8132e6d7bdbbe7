"""An output must never replace an input: the user's tables and edits would be lost."""

import os
from contextlib import suppress
from pathlib import Path

from lrpcc.io.files import PathLike, as_path
from lrpcc.io.tables.cells import CSV_SUFFIXES, open_sheets
from lrpcc.io.tables.gathering import part_named
from lrpcc.io.tables.guessing.claims import Candidate
from lrpcc.io.tables.mapping_file import read_mapping
from lrpcc.problem.errors import InputError, OutputError


def refuse_to_replace(output: PathLike, *sources: object) -> None:
    """Raise `OutputError` if writing the output would change a source that is a path."""
    target = as_path(output)
    for source in sources:
        if isinstance(source, str | os.PathLike) and _overlaps(target, Path(source)):
            raise OutputError(f"{target}: is also an input, and would be lost; name another")


def mapped_files(mapping: PathLike | None) -> list[Path]:
    """The files that a mapping names, which may be read without being given."""
    if mapping is None or not (path := as_path(mapping)).is_file():
        return []
    return [path.parent / part.file for part in read_mapping(path).parts.values() if part.file]


def _overlaps(target: Path, source: Path) -> bool:
    writes_over_table = _is_csv(source) and _is_same(source.parent, target)
    is_table_of_source = _is_csv(target) and _is_same(target.parent, source) and _is_table(target)
    return _is_same(target, source) or writes_over_table or is_table_of_source


def _is_table(path: Path) -> bool:
    """Whether a folder's file is read as one of its tables, by its name or by its cells."""
    with suppress(InputError):
        if not part_named(path.stem):
            return Candidate(open_sheets(path)[0], path.stem, path.name, ()).claim[0] is not None
    return part_named(path.stem) is not None


def _is_csv(path: Path) -> bool:
    return path.suffix.lower() in CSV_SUFFIXES


def _is_same(first: Path, second: Path) -> bool:
    """A terminal may well be both the input and the output."""
    try:
        return first.samefile(second) and not first.is_char_device()
    except (OSError, ValueError):
        return False

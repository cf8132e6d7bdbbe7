"""A mapping for a planner's own tables, so that tomorrow's export opens as it is."""

import datetime as dt
import shlex
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from lrpcc.api.loading import doubts_about, statement_of
from lrpcc.io.files import PathLike, as_path, check_writable, is_stream, write_text
from lrpcc.io.overwriting import refuse_to_replace
from lrpcc.io.sources import table_files_of
from lrpcc.io.tables.guessing.guess import Guess
from lrpcc.io.tables.importing import Ask, settle
from lrpcc.io.tables.mapping_text import mapping_text
from lrpcc.io.tables.mapping_view import Sections, mapping_sections
from lrpcc.problem.control import log
from lrpcc.problem.errors import InputError, OutputError
from lrpcc.problem.instance import Instance


@dataclass(frozen=True, repr=False)
class SavedMapping:
    """What `import_tables` gives. It may be passed wherever the mapping's path is taken.

    Attributes:
        instance: What the mapping makes of the tables: of their first day, if they hold several.
        path: The mapping's file.
        sections: For each table, rows of a field, its column, its unit and some values.
        arguments: What names the same tables on a command line.
    """

    instance: Instance
    path: Path
    sections: Sections
    arguments: str

    def __fspath__(self) -> str:
        return str(self.path)

    def __repr__(self) -> str:
        return f"Saved the mapping to {self.path}. It reads {self.instance}"


def import_tables(
    files: PathLike | Sequence[PathLike],
    path: PathLike,
    *,
    ask: Ask | None = None,
    show: Callable[[Sections], None] | None = None,
    columns: Mapping[str, str] | None = None,
    mapping: PathLike | None = None,
    day: dt.date | str | None = None,
    cargo: str | None = None,
) -> SavedMapping:
    """Work out which sheets and columns hold what, and write that as a mapping for `load`.

    Args:
        files: Workbooks, CSV files or a folder. `columns`, `mapping`, `day` and `cargo` are those
            of `load`.
        path: The .toml file to write. An earlier one is kept as .bak.
        ask: Is given each `Question`, and returns one of its options, or `None` for its guess.
            Without it, every guess is taken.
        show: Is given the first guess, in the form of the result's `sections`.

    Raises:
        InputError: The tables have faults, or a question has neither an answer nor a guess.
        OutputError: The path cannot be written.
    """
    target, tables = as_path(path), table_files_of(files, {})
    if not tables.paths:
        raise InputError("name the files or the folder to import")
    if target.suffix.lower() != ".toml" and not is_stream(target):
        raise OutputError(f"{target}: a mapping is saved as .toml")
    refuse_to_replace(target, *tables.paths)
    check_writable(target)

    def shown(guess: Guess) -> None:
        if show:
            show(mapping_sections(guess.mapping, guess.sheets))

    stated = statement_of(columns, mapping, day, cargo)
    guess, instance, is_complete, assumed, picked = settle(tables, stated, ask, shown)
    findings = guess.findings
    findings.warnings += assumed
    # Answers that were given are worth keeping, even if the tables still have faults.
    if is_saved := is_complete or (ask is not None and "clients" in guess.sheets):
        _save(mapping_text(guess.mapping, guess.sheets, target.parent), target)
    if instance is None:
        end = f"{target} is saved, but these faults remain" if is_saved else "no mapping was saved"
        raise InputError(f"{findings.error()}\n{end}")
    doubts_about(instance, findings)
    findings.columns.clear()  # the sections say more
    findings.log()
    # The mapping finds the other files by itself.
    source = guess.sheets["clients"].path if len(tables.paths) > 1 else tables.paths[0]
    words = [source, "--mapping", target, *(["--day", picked] if picked else [])]
    sections = mapping_sections(guess.mapping, guess.sheets)
    return SavedMapping(instance, target, sections, shlex.join(map(str, words)))


def _save(text: str, target: Path) -> None:
    """An earlier mapping may have been edited by hand."""
    if target.is_file() and (earlier := target.read_text("utf-8", "replace")) not in ("", text):
        write_text(kept := target.with_name(f"{target.name}.bak"), earlier)
        log.info("%s", f"The earlier {target} is kept as {kept}")
    write_text(target, text)

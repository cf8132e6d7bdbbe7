"""The sheets of the user's files, and which has been chosen for which part."""

from collections.abc import Collection
from pathlib import Path

from lrpcc.io.tables.cells import CSV_SUFFIXES, open_sheets
from lrpcc.io.tables.findings import Findings, Question
from lrpcc.io.tables.gathering import TableFiles, part_named, table_files
from lrpcc.io.tables.guessing.claims import Candidate, parts_mentioned, surest
from lrpcc.io.tables.mapping import PARTS, Change, Part, TableMapping
from lrpcc.io.tables.sheet import Sheet, is_blank
from lrpcc.io.tables.words import folded, words_of
from lrpcc.io.toml_text import toml_pair
from lrpcc.problem.errors import InputError
from lrpcc.problem.wording import listed

_SMALL_BYTES = 2**23


class SheetPool:
    """`sheets` could hold any part. `weights` are the headers that the user calls weights."""

    def __init__(
        self, files: TableFiles, mapping: TableMapping, weights: Collection[str], findings: Findings
    ) -> None:
        self.files, self.mapping, self.weights, self.findings = files, mapping, weights, findings
        self.source = ", ".join(map(str, files.paths)) or str(files.first or mapping.path)
        self.is_folder = any(path.is_dir() for path in files.paths)
        self.chosen: dict[str, Candidate] = {}
        self.faulty: set[str] = set()  # parts whose fault is reported
        self._opened: dict[Path, list[Candidate]] = {}
        for part, path in files.named.items():
            self.choose_in_file(part, path)
        found = (
            self._in_folder(path) if path.is_dir() else self.open(path) for path in files.paths
        )
        self.sheets = list(dict.fromkeys(one for sheets in found for one in sheets))

    def is_open(self, part: str) -> bool:
        return part not in self.chosen and part not in self.faulty

    def free(self) -> list[Candidate]:
        taken, ignored = self.chosen.values(), self.mapping.ignore
        return [one for one in self.sheets if one not in taken and one.shown not in ignored]

    def found(self) -> str:
        return listed([f"'{one.shown}'" for one in self.sheets]) or "no tables"

    def fault(self, part: str, text: str) -> None:
        self.findings.faults.append(text)
        self.faulty.add(part)

    def open(self, path: Path) -> list[Candidate]:
        if (key := path.resolve()) not in self._opened:
            sheets = list(filter(_has_cells, open_sheets(path)))
            self._opened[key] = [self._candidate(sheet, len(sheets) == 1) for sheet in sheets]
        return self._opened[key]

    def _candidate(self, sheet: Sheet, is_alone: bool) -> Candidate:
        stem, is_only_file = sheet.path.stem, self.files.paths == (sheet.path,)
        by_file = is_alone and (part_named(stem) or not parts_mentioned(sheet.name))
        shown = sheet.path.name if is_alone and not is_only_file else sheet.name
        return Candidate(sheet, stem if by_file else sheet.name, shown, self.weights)

    def _in_folder(self, folder: Path) -> list[Candidate]:
        """Beside files with our names a folder may hold much else, such as copies and results."""
        files = [file for file in table_files(folder) if file.name not in self.mapping.ignore]
        is_ours = {part_named(file.stem) for file in files} >= {"clients", "depots"}
        stated = {Path(part.file).name for part in self.mapping.parts.values()}
        found = []
        for file in files:
            part, is_wanted = part_named(file.stem), not is_ours or file.name in stated
            is_hinted = bool(part or parts_mentioned(file.stem))
            try:
                sheets = self.open(file) if is_wanted or is_hinted or _is_small_csv(file) else []
            except InputError:
                sheets = []
            if len(sheets) == 1 or (sheets and is_wanted and not part):
                found += sheets
            elif part and self.is_open(part):
                self.choose_in_file(part, file)
            else:
                said = self.findings.warnings if is_hinted else self.findings.notes
                said.append(f"{folder}: ignored the file '{file.name}'")
        alone = [one for one in found if len(self.open(one.sheet.path)) == 1]
        copies = {
            one.sheet.path.name for one in found if one not in alone and one.title == "clients"
        }
        if any(one.claim[0] == "clients" for one in alone):  # then these were converted from it
            for name in sorted(copies - stated):
                self.findings.warnings.append(f"{folder}: ignored the file '{name}'")
            return [one for one in found if one.sheet.path.name not in copies - stated]
        return found

    def choose_in_file(self, part: str, path: Path) -> None:
        try:
            sheets = self.open(path)
        except InputError as error:
            return self.fault(part, str(error))
        name = self.mapping.parts.get(part, Part()).sheet
        fitting = [one for one in sheets if folded(one.sheet.name) == folded(name)]
        fitting = fitting or [one for one in sheets if part_named(one.sheet.name) == part]
        fitting = fitting or surest([one for one in sheets if one.claim[0] == part]) or sheets
        if not fitting:
            return self.fault(part, f"{path}: the file is empty")
        if len(fitting) > 1:
            return self.dispute(part, fitting)
        if others := [f"'{one.sheet.name}'" for one in sheets if one is not fitting[0]]:
            self.findings.notes.append(f"{path}: for the {part}, passed over {listed(others)}")
        self.chosen[part] = fitting[0]

    def changes_for(self, part: str, one: Candidate) -> list[Change]:
        """A lone workbook's name is left out, so that any other can take its place."""
        sheet = one.sheet
        is_lone = self.files.paths == (sheet.path,) and not self.files.named and not sheet.separator
        return [
            Change(part, "file", "" if is_lone else str(sheet.path.resolve())),
            Change(part, "sheet", "" if sheet.separator else sheet.name),
        ]

    def _ignoring(self, one: Candidate) -> list[Change]:
        return [Change(None, "ignore", [*self.mapping.ignore, one.shown])]

    def ask(self, part: str, among: list[Candidate], guess: Candidate | None = None) -> None:
        options = {f"'{one.shown}'": self.changes_for(part, one) for one in among}
        if guess and part != "clients":
            options["none"] = self._ignoring(guess)
        likely = f"'{guess.shown}'" if guess else None
        self.findings.questions.append(
            Question(f"Which holds the {part}?", options, likely, not guess)
        )

    def dispute(self, part: str, rivals: list[Candidate]) -> None:
        sheet, both = rivals[0].sheet, " and ".join(f"'{one.shown}'" for one in rivals[:8])
        place = sheet.path.parent if sheet.separator else sheet.path
        line = (
            toml_pair("file", sheet.path.name)
            if sheet.separator
            else toml_pair("sheet", sheet.name)
        )
        self.fault(
            part,
            f"{place}: {both} could each be the {part}; name one '{part}', or choose as with "
            f"{line} in a mapping's [{part}]",
        )
        self.ask(part, rivals)

    def require(self, part: str, advice: str = "") -> None:
        if not self.is_open(part):
            return
        noun, name = ("file", f"{part}.csv") if self.is_folder else ("sheet", part)
        cause = f"needs a {noun} named '{name}'; found {self.found()}"
        if len(self.sheets) < 2 and not self.is_folder and part != "clients":
            cause = f"holds one table, with no {part}"
        self.fault(part, f"{self.source}: {cause}{advice}")
        if self.free():
            self.ask(part, self.free())

    def report_ignored(self) -> None:
        for one in self.free():
            is_file = one.shown != one.sheet.name
            said = f"{self.source}: ignored the {'file' if is_file else 'sheet'} '{one.shown}'"
            like = one.claim[0] or next(iter(parts_mentioned(one.title)), None)
            if like or (is_file and one.sheet.path in self.files.paths):
                self.findings.warnings.append(said + (f", which may hold {like}" if like else ""))
                options = {
                    f"the {p}": self.changes_for(p, one) for p in filter(self.is_open, PARTS)
                }
                options["nothing of ours"] = self._ignoring(one)
                text = f"What does '{one.shown}' hold?"
                self.findings.questions.append(Question(text, options, "nothing of ours"))
            elif words_of(one.title) not in (("read", "me"), ("readme",)):
                self.findings.notes.append(said)


def _has_cells(sheet: Sheet) -> bool:
    return not all(is_blank(cell) for row in sheet.rows for cell in row)


def _is_small_csv(file: Path) -> bool:
    return (
        file.suffix.lower() in CSV_SUFFIXES
        and file.is_file()
        and file.stat().st_size < _SMALL_BYTES
    )

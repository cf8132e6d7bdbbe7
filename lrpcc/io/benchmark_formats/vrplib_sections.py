"""The layout of a VRPLIB file: `KEY : value` lines, then sections of numbers."""

import re
from collections.abc import Collection

from lrpcc.io.benchmark_formats.lines import TextLine
from lrpcc.problem.errors import suggestion

_ENTRY = re.compile(r"([A-Za-z_]+)\s*(?::\s*(.*))?")


class Sections:
    """A file's keys and sections. One that is not `known` may hold a rule, so it is refused."""

    def __init__(self, lines: list[TextLine], known: Collection[str]) -> None:
        self.last = lines[-1]
        self.has_end = False
        self._entries: dict[str, TextLine] = {}
        self._rows: dict[str, list[TextLine]] = {}
        rows = None
        for line in lines:
            if line.text.upper() == "EOF":
                self.has_end = True
                break
            if entry := _ENTRY.fullmatch(line.text):
                rows = self._add(entry[1].upper(), line._replace(text=entry[2] or ""), known)
            elif rows is None:
                raise line.error(f"expected KEY : value or a section; found {line.text!r:.40}")
            else:
                rows.append(line)

    def _add(self, key: str, value: TextLine, known: Collection[str]) -> list[TextLine] | None:
        if key not in known:
            # Only a slip of the hand is worth a hint: a longer key is another rule.
            hint = suggestion(key[:40], (name for name in known if abs(len(name) - len(key)) < 3))
            raise value.error(f"{key:.40} is not supported in a VRPLIB file{hint}")
        if key in self._entries and key != "COMMENT":
            raise value.error(f"{key} is already given on line {self._entries[key].position}")
        self._entries[key] = value
        return self._rows.setdefault(key, []) if key.endswith("_SECTION") else None

    def __contains__(self, key: str) -> bool:
        return key in self._entries

    def __getitem__(self, key: str) -> TextLine:
        if key not in self._entries:
            raise self.last.error(f"the file ends with no {key}")
        return self._entries[key]

    def choice(self, key: str, choices: Collection[str]) -> str:
        value = self[key]
        if value.text.upper() not in choices:
            raise value.error(
                f"{key} must be one of {', '.join(choices)}; found {value.text!r:.40}"
            )
        return value.text.upper()

    def rows(self, section: str) -> list[TextLine]:
        if not (rows := self._rows.get(section)):
            raise self[section].error(f"{section} is empty")
        return rows

    def numbered_rows(self, section: str, size: int, noun: str = "node") -> list[TextLine]:
        """A section with a row for each node or vehicle, in the order of their numbers."""
        rows: dict[int, TextLine] = {}
        for row in self.rows(section):
            number = row.words()[0].whole(f"the {noun}", most=size)
            if number in rows:
                raise row.error(f"{noun} {number} appears twice in {section}")
            rows[number] = row
        if len(rows) < size:
            missing = next(number for number in range(1, size + 1) if number not in rows)
            raise self[section].error(f"{section} has no row for {noun} {missing} of {size}")
        return [rows[number] for number in sorted(rows)]

    def one_of(self, key: str) -> str | None:
        """A value may be given for all at once, or for each in a section: which it is, if any."""
        section = f"{key}_SECTION"
        if key in self and section in self:
            raise self[section].error(f"{key} is already given on line {self[key].position}")
        return key if key in self else section if section in self else None


def values_of(row: TextLine, section: str, *meanings: str) -> list[TextLine]:
    """The words after a row's number: exactly one for each meaning."""
    words = row.words()[1:]
    if len(words) != len(meanings):
        raise row.error(
            f"expected {len(meanings) + 1} numbers in a row of {section} "
            f"(its number, {', '.join(meanings)}); found {len(words) + 1}"
        )
    return words

"""The layout of a VRPLIB file: `KEY : value` lines, then sections of numbers."""

import re
from collections.abc import Collection

import numpy as np

from lrpcc.io.benchmark_formats.lines import Line
from lrpcc.problem.errors import suggestion

_ENTRY = re.compile(r"([A-Za-z_]+)\s*(?::\s*(.*))?")


class Sections:
    """A file's keys and sections. One that is not `known` may hold a rule, so it is refused."""

    def __init__(self, lines: list[Line], known: Collection[str]) -> None:
        self.last = lines[-1]
        self._entries: dict[str, Line] = {}
        self._rows: dict[str, list[Line]] = {}
        rows = None
        for line in lines:
            if line.text.upper() == "EOF":
                break
            if entry := _ENTRY.fullmatch(line.text):
                rows = self._add(entry[1].upper(), line._replace(text=entry[2] or ""), known)
            elif rows is None:
                raise line.error(f"expected KEY : value or a section; found {line.text!r:.40}")
            else:
                rows.append(line)

    def _add(self, key: str, value: Line, known: Collection[str]) -> list[Line] | None:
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

    def __getitem__(self, key: str) -> Line:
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

    def rows(self, section: str) -> list[Line]:
        if not (rows := self._rows.get(section)):
            raise self[section].error(f"{section} is empty")
        return rows

    def by_node(self, section: str, size: int, *columns: str) -> np.ndarray:
        """A section with one row for each node, in the order of the node numbers."""
        table = np.full((size, len(columns)), np.nan)
        for row in self.rows(section):
            values = row.numbers("node", *columns)[1:]
            node = row.words()[0].whole("the node", most=size)
            if not np.isnan(table[node - 1, 0]):
                raise row.error(f"node {node} appears twice in {section}")
            table[node - 1] = values
        if len(missing := np.flatnonzero(np.isnan(table[:, 0]))):
            raise self[section].error(f"{section} has no row for node {missing[0] + 1} of {size}")
        return table

"""What a reader has to say about the file that it read."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from lrpcc.io.tables.mapping import Change
from lrpcc.problem.control import log
from lrpcc.problem.faults import Fault, FaultError
from lrpcc.problem.wording import listed, numbered


class ColumnUse(NamedTuple):
    """What became of one column. `field` is `None` if it was ignored."""

    table: str
    header: str
    field: str | None
    unit: str | None = None  # the unit that it was converted from

    @property
    def is_ours(self) -> bool:
        """Whether the header is the field's own name, so that nothing needs saying."""
        return self.header.lower() == self.field and not self.unit

    def __str__(self) -> str:
        return f"'{self.header}' for {self.field}" + (f" (from {self.unit})" if self.unit else "")


@dataclass(frozen=True)
class Question:
    """A doubt that the user can settle. Each option is the changes that it makes to the mapping.

    `guess` is the likeliest option. The tables cannot be read until a `required` question is
    settled; for any other, the guess is already in use. `typed` makes changes of a free answer,
    and raises `ValueError` for one that it cannot use.
    """

    text: str
    options: dict[str, list[Change]]
    guess: str | None = None
    required: bool = False
    typed: Callable[[str], list[Change]] | None = None


@dataclass
class Findings:
    """Faults stop the reading; warnings are doubts; notes say what was decided."""

    faults: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    columns: list[ColumnUse] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)

    def error(self) -> FaultError:
        lines = sorted(dict.fromkeys(self.faults), key=_reading_order)
        return FaultError([Fault((), line) for line in lines])

    def log(self) -> None:
        for line in dict.fromkeys((*self._column_notes(), *self.notes)):
            log.info("%s", line)
        for line in dict.fromkeys(self.warnings):
            log.warning("%s", line)

    def _column_notes(self) -> list[str]:
        lines = []
        for table in dict.fromkeys(use.table for use in self.columns):
            uses = [use for use in self.columns if use.table == table]
            if taken := [str(use) for use in uses if use.field and not use.is_ours]:
                lines.append(f"{table}: took {', '.join(taken)}")
            if ignored := [f"'{use.header}'" for use in uses if not use.field]:
                lines.append(f"{table}: ignored {listed(ignored, 30)}")
        return lines


def _reading_order(fault: str) -> tuple[str, int, int, str]:
    """By file, row and column, as `Sheet.at` writes them; faults of a whole file come first."""
    place = re.match(r"(.*?): row (\d+)(?:, column ([A-Z]+))?", fault)
    return (
        (place[1], int(place[2]), len(place[3] or ""), place[3] or "") if place else ("", 0, 0, "")
    )


def rows_named(rows: Sequence[int]) -> str:
    """Rows, given from 0, as the spreadsheet numbers them."""
    return numbered("row", [row + 1 for row in rows])

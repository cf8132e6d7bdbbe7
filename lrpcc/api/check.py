"""What was read, what looks wrong, and why no plan can exist."""

import datetime as dt
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from lrpcc.analysis.depot_roads import DepotRoads
from lrpcc.analysis.diagnosis import diagnose
from lrpcc.analysis.oddities import oddities
from lrpcc.analysis.overview import estimate_notes, overview
from lrpcc.api.loading import InstanceLike, load_with_findings
from lrpcc.io.files import PathLike
from lrpcc.io.tables.findings import ColumnUse
from lrpcc.problem.instance import Instance


@dataclass(frozen=True, repr=False)
class Inspection:
    """What `check` gives. Printed, it reads as the command's output does.

    Attributes:
        instance: The instance as it was read.
        columns: What became of each column of the tables.
        notes: What the reader decided.
        warnings: What looks wrong.
        reasons: Proofs that no plan exists.
        advice: The orders that stand in the way, and the fields that would help.
    """

    instance: Instance
    columns: tuple[ColumnUse, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    reasons: tuple[str, ...]
    advice: tuple[str, ...] = ()

    @property
    def ok(self) -> bool:
        """Whether nothing found rules out a plan. It is no proof that one exists."""
        return not self.reasons

    def table(self) -> list[dict[str, Any]]:
        """One row for each column read, as `pandas.DataFrame` and `csv.DictWriter` take them."""
        return [use._asdict() for use in self.columns]

    def sections(self) -> dict[str, list[str]]:
        """The lines to show under each heading."""
        sections = {
            f"Instance '{self.instance.name}'": [
                f"{heading:<10}  {phrase}" for heading, phrase in overview(self.instance).items()
            ],
            "Columns": list(self._column_lines()),
            "Notes": [*self.notes, *estimate_notes(self.instance)],
            "Worth a look": list(self.warnings),
            "No plan can exist (infeasible)": list(self.reasons),
            "What may help": list(self.advice),
        }
        shown = {heading: lines for heading, lines in sections.items() if lines}
        return {**shown, "Nothing found rules out a plan.": []} if self.ok else shown

    def _column_lines(self) -> Iterator[str]:
        for table in dict.fromkeys(use.table for use in self.columns):
            uses = [use for use in self.columns if use.table == table]
            if ours := [use.header for use in uses if use.is_ours]:
                yield f"{table:<10}  {', '.join(ours)}"
            for use in uses:
                if not use.is_ours:
                    yield f"{table:<10}  {use if use.field else f'{use.header!r} ignored'}"

    def __repr__(self) -> str:
        return "\n\n".join(
            "\n  ".join([heading, *lines]) for heading, lines in self.sections().items()
        )


def check(
    source: InstanceLike | Sequence[PathLike] | None = None,
    *,
    clients: PathLike | None = None,
    depots: PathLike | None = None,
    vehicles: PathLike | None = None,
    places: PathLike | None = None,
    distances: PathLike | None = None,
    times: PathLike | None = None,
    speeds: PathLike | None = None,
    settings: PathLike | None = None,
    columns: Mapping[str, str] | None = None,
    mapping: PathLike | None = None,
    day: dt.date | str | None = None,
    cargo: str | None = None,
) -> Inspection:
    """Read an instance, and say what is in it, what looks wrong, and why no plan can exist if so.

    It takes the arguments of `load`, and makes no search.

    Raises:
        InputError: The instance cannot be read. One with no plan raises nothing: see `ok`.
    """
    instance, findings = load_with_findings(**locals())
    roads = DepotRoads(instance)
    doubts = dict.fromkeys((*findings.warnings, *oddities(instance, roads)))
    diagnosis = diagnose(instance, roads)
    return Inspection(
        instance=instance,
        columns=tuple(findings.columns),
        notes=tuple(note for note in dict.fromkeys(findings.notes) if note not in doubts),
        warnings=tuple(doubts),
        reasons=tuple(diagnosis.reasons),
        advice=tuple(diagnosis.advice()),
    )

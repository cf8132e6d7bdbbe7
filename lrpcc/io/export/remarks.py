"""What the reader of an edited export has to tell."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from lrpcc.problem.wording import numbered


@dataclass
class Remarks:
    """Faults stop the reading; warnings and notes do not."""

    faults: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def rows_named(numbers: Sequence[int]) -> str:
    return numbered("row", numbers)

"""What `locate` gives back."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from lrpcc.problem.plan import Status


class Choice(NamedTuple):
    """A set of depots with a plan for each day, which `day_plan` gives.

    Attributes:
        depots: Their ids.
        cost: Of all days' routes, and of every depot's fee on every day.
        damage: The kg that spoil over all days.
    """

    depots: tuple[str, ...]
    cost: float
    damage: float


@dataclass(frozen=True)
class Location:
    """What `locate` has found, and what is known of it.

    Attributes:
        folder: Where its files are.
        status: "optimal" if every set was proven or ruled out, and else "heuristic". With no
            choice, "infeasible" (proven) or "unknown".
        finished: False if it was stopped, or its time ran out.
        choices: Those that no other dominates, from cheapest to freshest.
        resolution_kg: The most damage that thinning has cost; 0 if no point was dropped.
        runs: How many runs it rests on. Some were `reused` from the folder, and some `failed`.
        notes: Sentences for the user.
        tables: The rows of each CSV file by its name, as `pandas.DataFrame` takes them.
    """

    folder: Path
    status: Status
    finished: bool
    choices: tuple[Choice, ...] = field(default=(), repr=False)
    resolution_kg: float = 0.0
    runs: int = 0
    reused: int = 0
    failed: int = 0
    notes: tuple[str, ...] = field(default=(), repr=False)
    tables: dict[str, list[dict[str, Any]]] = field(default_factory=dict, repr=False)

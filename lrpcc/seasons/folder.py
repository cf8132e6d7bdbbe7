"""What a season's folder holds for lrpcc itself: each run's result, and the list of choices.

Each file carries a digest of its content, so one that was damaged or edited is never believed.
"""

import hashlib
import json
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from pydantic import TypeAdapter

from lrpcc.io.files import read_bytes, write_text
from lrpcc.io.overwriting import refuse_to_replace
from lrpcc.problem.errors import InputError
from lrpcc.problem.plan import Plan, Status
from lrpcc.seasons.day_run import DayResult

RUNS, INDEX = "runs", "choices.json"

Content = TypeVar("Content")

_HEAD = '{{"sha256":"{}","content":'
_HEAD_BYTES = len(_HEAD.format(hashlib.sha256().hexdigest()))
_AGAIN = "run the same `lrpcc locate` again, which restores it"


class PlanAddress(NamedTuple):
    run: str
    number: int


@dataclass(frozen=True)
class SavedDay:
    """`plans` has the day's plan for each choice, as an index into `addresses`."""

    name: str
    instance: str
    fingerprint: str
    addresses: list[PlanAddress]
    plans: list[int]


@dataclass(frozen=True)
class SavedChoices:
    status: Status
    resolution_kg: float
    depots: list[tuple[str, ...]]
    points: list[tuple[float, float]]
    days: list[SavedDay]


_RESULT, _CHOICES = TypeAdapter(DayResult), TypeAdapter(SavedChoices)


class SeasonFolder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._recent = lru_cache(32)(self.load)

    def load(self, key: str) -> DayResult | None:
        """The saved result of a run, unless it is missing or damaged."""
        result = _read(self._run_file(key), _RESULT)
        return result if result and result.key == key else None

    def save(self, result: DayResult) -> None:
        _write(self._run_file(result.key), result)

    def plan(self, address: PlanAddress) -> Plan:
        result = self._recent(address.run) if address.run.isalnum() else None
        if result is None or not 0 <= address.number < len(result.plans):
            raise InputError(f"{self._run_file(address.run)}: is missing or damaged; {_AGAIN}")
        return result.plans[address.number]

    def load_choices(self) -> SavedChoices:
        if not (path := self.path / INDEX).is_file():
            raise InputError(f"{self.path}: has no {INDEX}; name the folder of `lrpcc locate -o`")
        if (choices := _read(path, _CHOICES)) is None:
            raise InputError(f"{path}: is damaged, or was edited; {_AGAIN}")
        return choices

    def save_choices(self, choices: SavedChoices) -> None:
        _write(self.path / INDEX, choices)

    def protect_from(self, output: Path) -> None:
        is_run = output.resolve().parent == (self.path / RUNS).resolve()
        refuse_to_replace(output, self.path / INDEX, *[output] * is_run)

    def _run_file(self, key: str) -> Path:
        return self.path / RUNS / f"{key}.json"


def _write(path: Path, content: Any) -> None:
    text = json.dumps(content, separators=(",", ":"), allow_nan=False, default=_fields)
    write_text(path, _HEAD.format(hashlib.sha256(text.encode()).hexdigest()) + text + "}")


def _fields(record: Any) -> dict[str, Any]:
    return {name: value for name, value in vars(record).items() if value is not None}


def _read(path: Path, shape: TypeAdapter[Content]) -> Content | None:
    try:
        whole = read_bytes(path).rstrip() if path.is_file() else b""
        head, text = whole[:_HEAD_BYTES], whole[_HEAD_BYTES:-1]
        is_sound = head == _HEAD.format(hashlib.sha256(text).hexdigest()).encode()
        return shape.validate_python(json.loads(text)) if is_sound else None
    except (InputError, ValueError, RecursionError):
        return None

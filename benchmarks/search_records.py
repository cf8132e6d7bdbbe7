"""What the benchmarks of the hybrid search share: the clock, the check and the results file."""

import json
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import lrpcc
from lrpcc.problem.control import Control

Result = dict[str, Any]


class CpuLimit(Control):
    """A limit in CPU seconds, so that other work on the machine changes no result much."""

    def __init__(self, seconds: float) -> None:
        super().__init__(seconds)
        self._cpu_start = time.process_time()

    def elapsed(self) -> float:
        return time.process_time() - self._cpu_start


class Results:
    """Results by set and instance, one JSON line each. A run that was cut short goes on."""

    def __init__(self, path: Path) -> None:
        self._path = path
        lines = path.read_text().splitlines() if path.exists() else []
        self._rows: list[Result] = [json.loads(line) for line in lines]

    def of(self, group: str) -> list[Result]:
        return [row for row in self._rows if row["set"] == group]

    def measure(self, group: str, names: Iterable[str], run: Callable[[str], Result]) -> None:
        """Run the instances that have no result yet."""
        for name in names:
            if all(row["instance"] != name for row in self.of(group)):
                self._rows.append({"set": group, "instance": name, **run(name)})
                with self._path.open("a") as file:
                    print(json.dumps(self._rows[-1]), file=file)


def warm_up() -> None:
    """Compile or load every kernel, so that no timed run does."""
    plain = lrpcc.load("C20-4-1")
    twice = plain.replace(vehicles=[dict(truck) | {"max_trips": 2} for truck in plain.vehicles])
    for instance in (plain, twice):
        lrpcc.solve(instance, iterations=5000, workers=1)


def validated(instance: lrpcc.Instance, front: lrpcc.Front) -> lrpcc.Front:
    """The front, once every plan in it has passed `validate`."""
    if len(front) and not (validation := lrpcc.validate(instance, front)).ok:
        raise SystemExit(f"{instance.name}: a plan is not valid: {validation.failures}")
    return front


def search(instance: lrpcc.Instance, seconds: float, **options: Any) -> lrpcc.Front:
    """One validated run on one worker."""
    front = lrpcc.solve(instance, workers=1, control=CpuLimit(seconds), **options)
    return validated(instance, front)


def print_table(header: Iterable[str], rows: Iterable[Iterable[object]]) -> None:
    names = list(header)
    for cells in (names, ["---"] * len(names), *rows):
        print("|", " | ".join(map(str, cells)), "|")

"""A study's folder. Each run is filed under its key, so only the same inputs find it again."""

import re
from collections.abc import Iterable
from dataclasses import asdict
from os import PathLike
from pathlib import Path

from pydantic import TypeAdapter, ValidationError

from lrpcc.io.files import check_writable, write_text
from lrpcc.io.instance_json import write_instance_json
from lrpcc.io.json_text import to_text
from lrpcc.io.overwriting import refuse_to_replace
from lrpcc.problem.errors import OutputError
from lrpcc.problem.instance import Instance
from lrpcc.studies.run import Result, StudyRun

PAGE = "report.html"
RESULT_FILES = (
    PAGE,
    *(f"{name}.csv" for name in ("runs", "plans", "gains", "summary", "ranking", "mixes")),
)

_RESULT = TypeAdapter(Result)
_LONGEST_NAME = 40


def protect_inputs(inputs: Iterable[object], folder: Path, files: Iterable[str]) -> None:
    """Raise `OutputError` if writing these files would change an input, or a folder of tables."""
    paths = [Path(one) for one in inputs if isinstance(one, str | PathLike)]
    refuse_to_replace(folder, *(path for path in paths if path.is_dir()))
    for name in files:
        refuse_to_replace(folder / name, *(path for path in paths if not path.is_dir()))


def make_folder(folder: Path, *parts: str) -> None:
    """Make a folder for results, with these within it. Raises `OutputError` if it is no use."""
    try:
        for part in parts:
            (folder / part).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise OutputError(f"{folder}: cannot be made a folder: {error.strerror}") from None
    check_writable(folder / PAGE)


class Store:
    """`fronts` and `instances` hold ordinary files; `runs` holds what the tables are made from."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        make_folder(folder, "fronts", "instances", "runs")

    def front_file(self, run: StudyRun) -> str:
        return f"fronts/{_file_name(run.instance, run.key)}"

    def instance_file(self, run: StudyRun) -> str:
        """The instance that the run's front is scored on."""
        return f"instances/{_file_name(run.instance, run.fingerprint)}"

    def load(self, run: StudyRun) -> Result | None:
        """The run's saved result, unless any of it is missing or damaged."""
        try:
            result = _RESULT.validate_json(self._result_path(run).read_bytes())
        except (OSError, ValidationError):
            return None
        files = (self.front_file(run), self.instance_file(run))
        is_whole = len(result.points) == len(result.measures) == len(result.vehicle_types)
        is_whole &= len(result.counts) in (0, len(result.points))
        is_there = all((self.folder / name).is_file() for name in files)
        return result if result.key == run.key and is_whole and is_there else None

    def save(self, run: StudyRun, result: Result, front_text: str) -> None:
        """The result goes last: it marks the run as done."""
        if not (path := self.folder / self.instance_file(run)).is_file():
            write_instance_json(run.scored_on or run.instance, path)
        write_text(self.folder / self.front_file(run), front_text)
        write_text(self._result_path(run), to_text(asdict(result)))

    def _result_path(self, run: StudyRun) -> Path:
        return self.folder / "runs" / f"{run.key}.json"


def _file_name(instance: Instance, digest: str) -> str:
    stem = re.sub(r"[^A-Za-z0-9]+", "-", instance.name).strip("-")[:_LONGEST_NAME]
    return f"{stem or 'instance'}-{digest}.json"

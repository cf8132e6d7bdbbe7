"""From a map and a truck to OSRM's graph, by its programs `extract` and `contract`."""

import os
import re
import subprocess
from importlib.metadata import version
from pathlib import Path

import osrm

from lrpcc.io.maps.cache import cached
from lrpcc.io.maps.map_file import MapFile
from lrpcc.problem.control import Control, log
from lrpcc.problem.errors import InputError, LrpccError, OutputError, StoppedError
from lrpcc.problem.truck import Truck

_OSRM = Path(osrm.__file__).parent
_PROFILE = Path(__file__).with_name("truck.lua")
_GRAPH = "map.osrm"
_NO_ROADS = re.compile("no edges", re.IGNORECASE)


def prepared_graph(map_file: MapFile, truck: Truck, control: Control) -> Path:
    """The base path of the graph's files, from the cache if it is there."""

    def prepare(folder: Path) -> None:
        log.info("Preparing %s for %s. This happens once.", map_file.path.name, truck)
        source = map_file.path.resolve()
        if not source.name.endswith(f".{map_file.format}"):  # OSRM goes by the suffix
            source = folder / f"input.{map_file.format}"
            source.symlink_to(map_file.path.resolve())
        steps: dict[str, list[str | Path]] = {
            "Finding the truck's roads (1 of 2)": ["extract", source, "-p", _PROFILE, "-o", _GRAPH],
            "Indexing the roads (2 of 2)": ["contract", _GRAPH],
        }
        for stage, command in steps.items():
            control.report(stage)
            if failure := _run(command, folder, truck, stage, control):
                raise _error(*failure, map_file, truck)
        (folder / f"input.{map_file.format}").unlink(missing_ok=True)

    key = (map_file.digest, truck.measures(), version("osrm-bindings"), _PROFILE.read_bytes())
    return cached(key, prepare, control) / _GRAPH


def _run(
    command: list[str | Path], folder: Path, truck: Truck, stage: str, control: Control
) -> tuple[int, str] | None:
    """Run one of OSRM's programs. If it fails, gives its exit status and its output."""
    environment = {
        **os.environ,
        **{f"LRPCC_{name.upper()}": repr(value) for name, value in truck.measures().items()},
        "LRPCC_PROFILES": str(_OSRM / "share" / "profiles"),
        # Windows finds the wheel's libraries here.
        "PATH": os.pathsep.join([str(_OSRM.with_name("osrm_bindings.libs")), *os.get_exec_path()]),
    }
    transcript = folder / f"{command[0]}.log"
    with transcript.open("wb") as output:
        # Not `python -m osrm`: that starts a second process, which would outlive a stop.
        process = subprocess.Popen(
            [_OSRM / "bin" / f"osrm-{command[0]}", *command[1:]],
            cwd=folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
        )
    try:
        while True:
            if control.expired():
                raise StoppedError
            try:
                status = process.wait(timeout=0.1)
            except subprocess.TimeoutExpired:
                control.report(stage, _share_done(transcript))
            else:
                return (status, transcript.read_text("utf-8", "replace")) if status else None
    finally:
        process.kill()
        process.wait()


def _share_done(transcript: Path) -> float | None:
    """How far OSRM is through the loop that it is in. Each starts with a message of its own."""
    percents = re.findall(rb" (\d+)% ", transcript.read_bytes().rpartition(b"[info]")[2])
    return int(percents[-1]) / 100 if percents else None


def _error(status: int, output: str, map_file: MapFile, truck: Truck) -> LrpccError:
    if _NO_ROADS.search(output):
        return InputError(
            f"{map_file.path}: the map has no road that {truck} may use, or is cut short"
        )
    if "packed storage limit" in output:
        return InputError(
            f"{map_file.path}: OSRM takes no negative or huge ids, such as an editor gives to new "
            "roads; `osmium renumber` mends that"
        )
    if "bad_alloc" in output or status == -9:
        return InputError(
            f"{map_file.path}: OSRM was killed or ran out of memory; "
            "cut the map down to your region"
        )
    if re.search("No space left|[Ee]rror writing|[Ww]rite error", output):
        return OutputError("the disk is too full for the prepared map; see XDG_CACHE_HOME")
    causes = re.findall(r"(?:what\(\):|\[error\])\s*(?:\[exception\])?\s*(.+)", output)
    cause = re.sub(r"\x1b\[\d*m", "", causes[-1]) if causes else f"OSRM's status is {status}"
    return map_file.broken(cause.strip())

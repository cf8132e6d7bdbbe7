"""The output file of a job that gives a front."""

import os
import tempfile
import threading
from contextlib import suppress
from pathlib import Path

from lrpcc.cli.terminal import note
from lrpcc.io.files import check_writable, is_stream
from lrpcc.io.front_json import write_front_json
from lrpcc.problem.errors import OutputError
from lrpcc.problem.plan import Front, run_record

_OTHER_FORMATS = (".xlsx", ".xls", ".ods", ".csv", ".html", ".geojson")
_STOPPED_EARLY = "It was stopped before it had a result."


def has_result(front: Front) -> bool:
    """Whether it is worth more than an earlier file."""
    return bool(front.plans) or front.status == "infeasible"


class Keeper:
    """Holds the best front so far, and keeps the output file up to date with it."""

    def __init__(self, output: Path | None) -> None:
        if output and output.suffix.lower() in _OTHER_FORMATS:
            raise OutputError(
                f"{output}: a front is saved as JSON; name a .json file, "
                "then use `lrpcc export` or `lrpcc report` on it"
            )
        if output:
            check_writable(output)
        self.output = output
        self.front = Front("", "unknown", run=run_record(), notes=(_STOPPED_EARLY,))
        self._lock = threading.Lock()
        self._closed = False

    def checkpoint(self, front: Front) -> None:
        with self._lock:
            if self._closed or not has_result(front):
                return
            self.front = front
            try:
                if self.output and not is_stream(self.output):
                    write_front_json(front, self.output)
            except OutputError as error:  # the disk may have room again by the end
                note(f"warning: {error}", style="yellow")

    def close(self, front: Front) -> None:
        with self._lock:
            self._closed = True
            try:
                if self.output:
                    write_front_json(front, self.output)
            except OutputError as error:
                raise OutputError(f"{error}{_rescued(front)}") from None


def _rescued(front: Front) -> str:
    """Hours of work may be at stake, so try the folder for temporary files. Says where it went."""
    if not front.plans:
        return ""
    try:
        handle, name = tempfile.mkstemp(prefix="lrpcc-front-", suffix=".json")
    except OSError:
        return ""
    os.close(handle)
    try:
        write_front_json(front, Path(name))
    except OutputError:
        with suppress(OSError):
            Path(name).unlink()
        return ""
    return f"; the front is saved as {name} instead"

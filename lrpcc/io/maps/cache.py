"""What is made from a map once and kept. An entry is a folder, and is either whole or absent."""

import atexit
import hashlib
import json
import shutil
import zlib
from collections.abc import Callable
from contextlib import AbstractContextManager, ExitStack, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from lrpcc.io.files import scratch_folder
from lrpcc.problem.cache_home import cache_home
from lrpcc.problem.control import Control, log
from lrpcc.problem.errors import OutputError, StoppedError

_CHECKSUMS = "checksums.json"

_stand_ins: dict[Path, Path] = {}  # for the entries that the cache could not take


def cached(key: object, make: Callable[[Path], None], control: Control) -> Path:
    """The folder for this key, which `make` fills if need be. A second run waits for the first.

    If the cache cannot be written, the folder is a temporary one that lasts as long as the process.
    """
    home, name = cache_home() / "maps", hashlib.sha256(repr(key).encode()).hexdigest()[:24]
    try:
        return _filled(_stand_ins.get(home / name, home / name), make, control)
    except (OSError, OutputError) as error:
        cause = getattr(error, "strerror", None) or error
    refusal = f"{home}: a prepared map cannot be kept here: {cause}"
    advice = "set XDG_CACHE_HOME to another folder"
    try:
        entry = _filled(_temporary_folder() / name, make, control)
    except OSError:
        raise OutputError(f"{refusal}; {advice}") from None
    _stand_ins[home / name] = entry
    log.warning("%s; the next run will prepare it again, unless you %s", refusal, advice)
    return entry


def _temporary_folder() -> Path:
    stack = ExitStack()
    atexit.register(stack.close)
    return stack.enter_context(scratch_folder())


def _filled(entry: Path, make: Callable[[Path], None], control: Control) -> Path:
    if _is_whole(entry):
        return entry
    drafts = entry.with_suffix(".drafts")
    entry.parent.mkdir(parents=True, exist_ok=True)
    with _acquired(FileLock(entry.with_suffix(".lock")), control):
        if not _is_whole(entry):
            for stale in (entry, drafts):  # damaged, or left by a run that was killed
                shutil.rmtree(stale, ignore_errors=True)
                stale.unlink(missing_ok=True)
            drafts.mkdir()
            with scratch_folder(drafts) as draft:
                make(draft)
                sums = {file.name: _checksum(file) for file in draft.iterdir()}
                (draft / _CHECKSUMS).write_text(json.dumps(sums))
                draft.rename(entry)
            with suppress(OSError):
                drafts.rmdir()
    return entry


def _acquired(lock: FileLock, control: Control) -> AbstractContextManager[object]:
    while not control.expired():
        try:
            return lock.acquire(timeout=0.2)
        except Timeout:
            control.report("Waiting for another run that is preparing this map")
    raise StoppedError


def _checksum(file: Path) -> int:
    total = 0
    with file.open("rb") as stream:
        while block := stream.read(2**20):
            total = zlib.crc32(block, total)
    return total


def _is_whole(entry: Path) -> bool:
    """OSRM may crash on a damaged file, or give wrong roads, so none is opened on trust."""
    try:
        sums = json.loads((entry / _CHECKSUMS).read_text())
        return bool(sums) and all(_checksum(entry / name) == own for name, own in sums.items())
    except (OSError, ValueError, AttributeError, RecursionError):
        return False

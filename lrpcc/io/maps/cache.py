"""What is made from a map once and kept. An entry is a folder, and is either whole or absent."""

import hashlib
import json
import shutil
from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from lrpcc.io.files import scratch_folder
from lrpcc.problem.cache_home import cache_home
from lrpcc.problem.control import Control
from lrpcc.problem.errors import OutputError, StoppedError

_SIZES = "sizes.json"


def cached(key: object, make: Callable[[Path], None], control: Control) -> Path:
    """The folder for this key, which `make` fills if need be. A second run waits for the first."""
    name = hashlib.sha256(repr(key).encode()).hexdigest()[:24]
    entry = cache_home() / "maps" / name
    if _is_whole(entry):
        return entry
    try:
        drafts = entry.with_suffix(".drafts")
        entry.parent.mkdir(parents=True, exist_ok=True)
        with _acquired(FileLock(entry.with_suffix(".lock")), control):
            if not _is_whole(entry):
                for stale in (entry, drafts):  # damaged, or left by a run that was killed
                    shutil.rmtree(stale, ignore_errors=True)
                drafts.mkdir(exist_ok=True)
                with scratch_folder(drafts) as draft:
                    make(draft)
                    (draft / _SIZES).write_text(json.dumps(_sizes(draft)))
                    draft.rename(entry)
                with suppress(OSError):
                    drafts.rmdir()
    except OSError as error:
        raise OutputError(
            f"{entry.parent}: a prepared map cannot be kept here: {error.strerror or error}; "
            "set XDG_CACHE_HOME to another folder"
        ) from None
    return entry


def _acquired(lock: FileLock, control: Control) -> AbstractContextManager[object]:
    while not control.expired():
        try:
            return lock.acquire(timeout=0.2)
        except Timeout:
            control.report("Waiting for another run that is preparing this map")
    raise StoppedError


def _sizes(folder: Path) -> dict[str, int]:
    return {file.name: file.stat().st_size for file in folder.iterdir() if file.name != _SIZES}


def _is_whole(entry: Path) -> bool:
    """OSRM may crash on a file that was cut short, so none is opened on trust."""
    try:
        return json.loads((entry / _SIZES).read_text()).items() <= _sizes(entry).items()
    except (OSError, ValueError, AttributeError):
        return False

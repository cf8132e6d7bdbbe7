"""Reading a file within limits, and replacing one only by a whole new one."""

import os
import secrets
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import BufferedReader
from pathlib import Path

from lrpcc.problem.errors import InputError, OutputError, suggestion

MAX_FILE_BYTES = 256 * 2**20

PathLike = str | os.PathLike[str]

_open_drafts: set[Path] = set()


def as_path(name: PathLike) -> Path:
    """The path, once it is known to be one that the system can look up."""
    if not isinstance(name, str | os.PathLike) or not os.fspath(name) or "\0" in os.fspath(name):
        raise InputError(f"expected the path of a file or folder; found {name!r:.60}")
    path = Path(name)
    try:
        path.exists()
    except OSError as error:
        raise InputError(f"{path!s:.200}: {error.strerror}") from None
    return path


@contextmanager
def reading(path: Path) -> Iterator[BufferedReader]:
    """The open file. A failure to read it is an `InputError`."""
    try:
        with path.open("rb") as file:
            yield file
    except FileNotFoundError:
        raise InputError(f"{path}: no such file{_similar_file(path)}") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None


def read_bytes(path: Path, most_bytes: int = MAX_FILE_BYTES) -> bytes:
    """The content of a file that is neither empty nor past the size limit."""
    with reading(path) as file:
        too_large = path.stat().st_size > most_bytes
        # A pipe has no size, so the read itself is limited too.
        content = bytearray()
        while not too_large and (block := file.read(2**20)):
            content += block
            too_large = len(content) > most_bytes
    if too_large:
        raise InputError(f"{path}: larger than the limit of {most_bytes >> 20} MiB")
    if not content or content.isspace():
        raise InputError(f"{path}: the file is empty")
    return bytes(content)


def check_writable(path: Path) -> None:
    """Refuse, before any work is done, a path that `replacing` could not write."""
    with _plain_errors(path):
        if path.is_dir():
            raise OutputError(f"{path}: is a folder; name a file")
        if not path.parent.is_dir():
            raise OutputError(f"{path}: the folder {path.parent} does not exist")
        if path.exists() and not os.access(path, os.W_OK):
            raise OutputError(f"{path}: cannot be written: it is read-only")
        if not is_stream(path):
            probe = _draft_of(path.resolve())
            probe.touch(exist_ok=False)
            probe.unlink()


def is_file(path: Path) -> bool:
    """For a name out of a user's file, which may be too long for the system to look up."""
    return os.path.isfile(path)  # noqa: PTH113


def is_stream(path: Path) -> bool:
    """Whether the path is a device or a pipe, which must be written to and never replaced."""
    return path.exists() and not path.is_file() and not path.is_dir()


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a draft with the same suffix to write to; it takes the path's place once whole."""
    with _plain_errors(path):
        if is_stream(path):
            yield path
            return
        target = path.resolve()
        draft = _draft_of(target)
        _open_drafts.add(draft)
        try:
            yield draft
            with draft.open("rb+") as file:
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            _discard(draft)


@contextmanager
def scratch_folder(within: Path | None = None) -> Iterator[Path]:
    """A temporary folder, which is discarded like a draft."""
    folder = Path(tempfile.mkdtemp(prefix="lrpcc-", dir=within))
    _open_drafts.add(folder)
    try:
        yield folder
    finally:
        _discard(folder)


def discard_drafts() -> None:
    """Remove what is half written, before an exit that will not unwind the stack."""
    for draft in list(_open_drafts):
        _discard(draft)


def write_text(path: Path, text: str, encoding: str = "utf-8") -> None:
    """Replace the file by this text, whole or not at all."""
    with replacing(path) as draft:
        draft.write_text(text, encoding, errors="backslashreplace", newline="")


@contextmanager
def _plain_errors(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise OutputError(f"{path}: cannot be written: {error.strerror or error}") from None


def _discard(draft: Path) -> None:
    with suppress(OSError):
        if draft.is_dir():
            shutil.rmtree(draft)
        else:
            draft.unlink()
    _open_drafts.discard(draft)


def _draft_of(path: Path) -> Path:
    return path.with_name(f".lrpcc-{secrets.token_hex(6)}{path.suffix}")


def _similar_file(path: Path) -> str:
    try:
        return suggestion(path.name, [entry.name for entry in path.parent.iterdir()][:2000])
    except OSError:
        return ""

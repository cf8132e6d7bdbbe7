"""Workbooks (xlsx, xls, ods), opened within limits."""

import io
import os
import pickle
import re
import subprocess
import sys
import zipfile
from pathlib import Path

from lrpcc.io.tables.sheet import MAX_CELLS, MAX_ROWS, Row, Sheet
from lrpcc.problem.errors import InputError

MAX_UNPACKED_BYTES = 2**29
MAX_SECONDS = 120
_BASE_MEMORY_BYTES, _MEMORY_PER_BYTE = 2**29, 12  # ample for a full sheet, not for a sparse one

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_UNPACKER = Path(__file__).with_name("unpacking.py")
# In an xls file: a BOOLERR record that holds an error, or a FORMULA record that ended in one.
_XLS_ERROR = re.compile(
    rb"\x05\x02\x08\x00.{6}[\x07\x0f\x17\x1d\x24\x2a]\x01|\x06\x00.{8}\x02\x00.\x00{3}\xff\xff",
    re.DOTALL,
)


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND_FILE))


def read_workbook(content: bytes, path: Path) -> list[Sheet]:
    remark, size = None, len(content)
    if content.startswith(_ZIP):
        size = _unpacked_size(content, path)
        hides_errors = b"xl/workbook.bin" in content  # xlsb, whose packed cells we cannot search
    else:
        hides_errors = bool(_XLS_ERROR.search(content))
    if hides_errors:
        remark = (
            "cells with errors such as #N/A are read as empty; save as .xlsx to have them named"
        )
    return [
        Sheet(name, path, rows, remark=remark, hidden=hidden)
        for name, (rows, hidden) in _unpacked(content, size, path).items()
    ]


def _unpacked_size(content: bytes, path: Path) -> int:
    """The declared sizes are enough, since `zipfile` never unpacks more than is declared."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            size = sum(part.file_size for part in archive.infolist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        raise InputError(f"{path}: the workbook is damaged or cut off") from None
    if size > MAX_UNPACKED_BYTES:
        raise InputError(
            f"{path}: unpacks to {size >> 20} MiB; the limit is {MAX_UNPACKED_BYTES >> 20} MiB"
        )
    return size


def _unpacked(content: bytes, size: int, path: Path) -> dict[str, tuple[list[Row], bool]]:
    memory = _BASE_MEMORY_BYTES + _MEMORY_PER_BYTE * size
    command = [sys.executable, "-P", str(_UNPACKER), *map(str, (memory, MAX_CELLS, MAX_ROWS))]
    # The unpacker must find calamine wherever this process would.
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    try:
        done = subprocess.run(
            command, input=content, capture_output=True, timeout=MAX_SECONDS, env=environment
        )
    except subprocess.TimeoutExpired:
        raise InputError(f"{path}: not read within the limit of {MAX_SECONDS} s") from None
    if done.returncode == 0:
        answer = pickle.loads(done.stdout)
    elif b"memory allocation" in done.stderr:
        answer = MemoryError()
    else:
        answer = ValueError(done.stderr.decode(errors="replace").strip().rpartition("\n")[2])
    if isinstance(answer, MemoryError):
        raise InputError(
            f"{path}: {str(answer) or 'a sheet is too large, or damaged'}; the limit is "
            f"{MAX_ROWS:,} rows and {MAX_CELLS:,} cells, so delete stray cells far from the table"
        )
    if isinstance(answer, ValueError):
        raise InputError(
            f"{path}: cannot be opened as a workbook; is it damaged, or locked by a password? "
            f"({answer!s:.120})"
        )
    return dict(answer)

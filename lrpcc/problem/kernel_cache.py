"""Compiled kernels on disk: a file for each, checked before use. A fault here costs only time.

Numba's own cache does not notice a change in a function that is called from another file, fails on
a damaged file, and has an index that two processes can leave pointing at each other's code.
"""

import hashlib
import os
import pickle
import secrets
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps

from lrpcc.problem.cache_home import cache_home
from lrpcc.problem.control import log
from lrpcc.problem.source_digest import source_digest

MOST_BYTES = 256 * 2**20  # of all versions together; those that were used longest ago go first

_SUFFIX = ".kernel"
_CHECK_BYTES = 32


class KernelCache(NullCache):
    """That of one function. It is keyed by the source of its module, and of all that it imports."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._name = function.__name__
        # Taken now: by the first call, the source may have been edited.
        self._source = (
            function.__module__,
            function.__qualname__,
            source_digest(function.__module__),
        )

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        name = self._file_name(signature, context.codegen())
        try:
            stored = (file := _folder() / name).read_bytes()
        except OSError:
            return None
        check, content = stored[:_CHECK_BYTES], stored[_CHECK_BYTES:]
        if check != _check_of(name, content):
            return None
        with suppress(OSError):
            os.utime(file)
        return CompileResult._rebuild(context, *pickle.loads(content))

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if compiled.library.has_dynamic_globals:  # addresses, which hold in this process only
            return
        name, content = self._file_name(signature, compiled.codegen), dumps(compiled._reduce())
        try:
            _write(_folder() / name, _check_of(name, content) + content)
            _make_room(_folder())
        except OSError as error:
            _warn_once(_folder(), error.strerror)

    def _file_name(self, signature: Any, codegen: Any) -> str:
        tools = sys.version, numba.__version__, np.__version__
        target = codegen.magic_tuple(), numba.config.OPT, numba.config.BOUNDSCHECK
        key = repr((self._source, str(signature), tools, target))
        return f"{self._name}-{hashlib.sha256(key.encode()).hexdigest()[:24]}{_SUFFIX}"


def _folder() -> Path:
    return Path(numba.config.CACHE_DIR or cache_home()) / "compiled"


def _check_of(name: str, content: bytes) -> bytes:
    return hashlib.sha256(name.encode() + content).digest()


def _write(file: Path, content: bytes) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    draft = file.with_stem(f"draft-{secrets.token_hex(8)}")
    try:
        draft.write_bytes(content)
        draft.replace(file)
    finally:
        draft.unlink(missing_ok=True)


def _make_room(folder: Path) -> None:
    sizes = []
    for file in folder.glob(f"*{_SUFFIX}"):
        with suppress(OSError):  # another process may be doing the same
            sizes.append(((status := file.stat()).st_mtime_ns, status.st_size, file))
    total = 0
    for _, size, file in sorted(sizes, reverse=True):
        if (total := total + size) > MOST_BYTES:
            with suppress(OSError):
                file.unlink()


@cache
def _warn_once(folder: Path, cause: str) -> None:
    log.warning(
        "%s: compiled code cannot be kept here (%s), so the next run will compile it again; "
        "set %s to another folder",
        folder,
        cause,
        "NUMBA_CACHE_DIR" if numba.config.CACHE_DIR else "XDG_CACHE_HOME",
    )

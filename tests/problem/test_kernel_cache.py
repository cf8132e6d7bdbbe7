"""Whatever happens to the cache of compiled code costs only time."""

import errno
import logging
import os
from pathlib import Path

import numba
import pytest

from lrpcc.problem import kernel_cache
from lrpcc.problem.control import announce_compiling
from lrpcc.problem.jit import kernel
from lrpcc.studies.processes import LocalProcesses


def triple(value):
    return 3 * value


def compiles(value=2):
    """Whether a new process would compile for this argument. Its answer must be right."""
    function = kernel(triple)
    assert repr(function(value)) == repr(3 * value)
    return bool(function.stats.cache_misses)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    yield tmp_path / "lrpcc" / "compiled"
    monkeypatch.undo()
    numba.config.reload_config()


@pytest.mark.parametrize(
    "damage",
    [
        lambda whole: b"",
        lambda whole: whole[: len(whole) // 2],
        lambda whole: bytes(len(whole)),
        lambda whole: whole[:500] + bytes([whole[500] ^ 1]) + whole[501:],
    ],
    ids=["empty", "cut off", "zeros", "one bit"],
)
def test_a_damaged_file_is_replaced(folder, damage):
    assert compiles() and not compiles()
    (file,) = folder.iterdir()
    file.write_bytes(damage(file.read_bytes()))
    assert compiles() and not compiles()


def test_processes_that_compile_for_other_types_cannot_take_each_others_code(folder):
    assert compiles(2) and compiles(0.5)
    one, other = folder.iterdir()
    other.write_bytes(one.read_bytes())
    assert compiles(2) != compiles(0.5)


def test_a_file_that_another_process_has_just_written_is_replaced_whole(folder, monkeypatch):
    assert compiles()
    with monkeypatch.context() as patch:
        patch.setattr(kernel_cache.KernelCache, "load_overload", lambda *_: None)
        assert compiles()
    assert not compiles() and len(list(folder.iterdir())) == 1


@pytest.mark.parametrize("fault", ["a file in its place", "no home", errno.EROFS, errno.ENOSPC])
def test_a_cache_that_cannot_be_written_gets_one_warning(folder, monkeypatch, caplog, fault):
    def write_half(file, content):
        with file.open("wb") as stream:
            stream.write(content[:100])
        raise OSError(fault, os.strerror(fault))

    def no_home():
        raise RuntimeError

    if fault == "a file in its place":
        folder.parent.write_text("mine")
    elif fault == "no home":
        monkeypatch.setenv("XDG_CACHE_HOME", "")
        monkeypatch.setenv("LOCALAPPDATA", "")
        monkeypatch.setattr(Path, "home", no_home)
    else:
        monkeypatch.setattr(Path, "write_bytes", write_half)
    assert compiles() and compiles()
    assert caplog.text.count("cannot be kept here") == 1 and "XDG_CACHE_HOME" in caplog.text
    assert list(folder.parent.rglob("*.kernel")) == []


def test_the_code_used_longest_ago_makes_room(folder, monkeypatch):
    assert compiles()
    (used,) = folder.iterdir()
    os.utime(used, (1, 1))
    for name in ("old.kernel", "notes.txt"):
        (folder / name).write_bytes(bytes(10**6))
        os.utime(folder / name, (2, 2))
    monkeypatch.setattr(kernel_cache, "MOST_BYTES", 10**6)
    assert not compiles() and compiles(0.5)
    assert used.exists() and (folder / "notes.txt").exists()
    assert not (folder / "old.kernel").exists()


def test_the_wait_is_logged_once(caplog):
    caplog.set_level(logging.INFO, "lrpcc")
    announce_compiling.cache_clear()
    assert compiles(2) and compiles(0.5)
    assert caplog.text.count("Compiling") == 1


def test_the_wait_of_a_worker_is_logged_by_its_parent(caplog):
    caplog.set_level(logging.INFO, "lrpcc")
    announce_compiling.cache_clear()
    with LocalProcesses(1) as processes:
        assert processes.submit(abs, -1).result() == 1 and "Compiling" not in caplog.text
        assert processes.submit(compiles).result()
    assert caplog.text.count("Compiling") == 1

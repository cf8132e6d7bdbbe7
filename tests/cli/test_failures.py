"""A full disk, a closed pipe, no memory, and an output that would replace the input."""

import json
import os
import re
import resource
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import lrpcc
from tests.cli.running import run_lrpcc
from tests.support import DATA, reference_front, small_path

INSTANCE, FRONT = small_path("small-01"), DATA / "small" / "small-01.front.json"
FULL = Path("/dev/full")

needs_full_device = pytest.mark.skipif(not FULL.exists(), reason="no /dev/full")


@pytest.fixture
def closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    yield writer
    os.close(writer)


def test_a_closed_pipe_is_named_and_the_front_is_saved_all_the_same(closed_pipe, tmp_path):
    ended = run_lrpcc("exact", INSTANCE, "-o", tmp_path / "front.json", stdout=closed_pipe)
    assert ended.returncode == 2
    assert ended.stderr.endswith("error: standard output cannot be written: Broken pipe\n")
    assert lrpcc.load_front(tmp_path / "front.json").status == "optimal"


@needs_full_device
@pytest.mark.parametrize("arguments", [["--help"], ["check", INSTANCE]])
def test_a_full_disk_under_standard_output_is_named(arguments):
    with FULL.open("w") as full:
        ended = run_lrpcc(*arguments, stdout=full)
    assert ended.returncode == 2
    assert ended.stderr == "error: standard output cannot be written: No space left on device\n"


def test_notes_that_cannot_be_shown_stop_nothing(closed_pipe, tmp_path):
    plan = tmp_path / "plan.csv"
    assert run_lrpcc("export", INSTANCE, FRONT, "-o", plan, stderr=closed_pipe).returncode == 0
    assert len(lrpcc.load_front(plan)) == 1


@needs_full_device
def test_a_front_that_cannot_be_saved_is_shown_and_rescued(cli, tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    outcome = cli("exact", INSTANCE, "-o", FULL)
    assert outcome.status == 2 and "Proven" in outcome.out
    found = re.search(r"No space left on device; the front is saved as (.*) instead", outcome.err)
    assert len(lrpcc.load_front(found[1])) == len(reference_front("small-01")[1])


@pytest.mark.parametrize(
    "arguments",
    [("convert", ".json"), ("convert", ".xlsx"), ("export", FRONT, ".xlsx")],
    ids=["json", "workbook", "export"],
)
def test_a_write_that_fails_halfway_leaves_the_earlier_file(tmp_path, arguments):
    command, *fronts, suffix = arguments
    (output := tmp_path / f"output{suffix}").write_text("earlier")

    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500))

    ended = run_lrpcc(command, INSTANCE, *fronts, "-o", output, preexec_fn=limit_file_size)
    assert ended.returncode == 2
    assert ended.stderr.splitlines()[-1] == f"error: {output}: cannot be written: File too large"
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]


def test_a_signal_removes_the_file_that_was_being_written(tmp_path):
    program = """if True:
        import pathlib, signal
        from lrpcc.cli.signals import exit_on_signals
        from lrpcc.io.files import replacing
        exit_on_signals()
        with replacing(pathlib.Path("page.html")) as draft:
            draft.write_text("half")
            signal.raise_signal(signal.SIGINT)
    """
    assert subprocess.run([sys.executable, "-c", program], cwd=tmp_path).returncode == 130
    assert list(tmp_path.iterdir()) == []


def test_a_front_on_standard_output_is_not_mixed_with_the_summary():
    ended = run_lrpcc("exact", INSTANCE, "-o", "/dev/stdout")
    assert json.loads(ended.stdout)["status"] == "optimal" and "Proven" in ended.stderr


@pytest.mark.parametrize(
    ("error", "message"),
    [
        (MemoryError(), "error: out of memory"),
        (PermissionError(13, "Permission denied", "cache"), "error: cache: Permission denied"),
    ],
)
def test_a_failure_of_the_system_gets_a_plain_message(cli, monkeypatch, error, message):
    def fail(*_, **__):
        raise error

    monkeypatch.setattr("lrpcc.api.solve.solve", fail)
    outcome = cli("solve", INSTANCE)
    assert outcome.status == 2 and outcome.err.startswith(message)


@pytest.mark.parametrize("command", [["exact"], ["solve"], ["convert"], ["bound", FRONT]])
def test_the_output_never_replaces_the_instance(cli, tmp_path, command):
    instance = Path(shutil.copy(INSTANCE, tmp_path))
    (link := tmp_path / "link.json").symlink_to(instance)
    for output in (instance, link):
        outcome = cli(command[0], instance, *command[1:], "-o", output)
        assert outcome.status == 2 and "is also an input" in outcome.err
    assert instance.read_bytes() == INSTANCE.read_bytes()


def test_an_export_never_becomes_a_table_of_the_instance(cli, tmp_path):
    lrpcc.convert(INSTANCE, tmp_path)
    for name, status in (("clients.csv", 2), ("Customers.csv", 2), ("plan.csv", 0)):
        assert cli("export", tmp_path, FRONT, "-o", tmp_path / name).status == status
    assert lrpcc.load(tmp_path) == lrpcc.load(INSTANCE)

"""Start-up is quick as long as no command imports a library that it does not need."""

import os
import re

import pytest

from tests.cli.running import run_lrpcc
from tests.support import DATA, small_path

INSTANCE, FRONT = small_path("small-01"), DATA / "small" / "small-01.front.json"


def imported_by(*arguments, folder):
    ended = run_lrpcc(*arguments, cwd=folder, env={**os.environ, "PYTHONPROFILEIMPORTTIME": "1"})
    assert ended.returncode == 0
    return set(re.findall(r"\| +(\w+)", ended.stderr)), ended.stderr


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        (["--help"], {"numpy", "numba", "pyomo"}),
        (["check", INSTANCE], {"numba", "pyomo", "scipy"}),
        (["convert", INSTANCE, "-o", "out.xlsx"], {"numba", "pyomo", "scipy"}),
        (["compare", FRONT], {"numba", "pyomo", "scipy"}),
        (["validate", INSTANCE, FRONT], {"numba"}),
    ],
)
def test_a_command_imports_only_what_it_needs(tmp_path, arguments, unwanted):
    imported, _ = imported_by(*arguments, folder=tmp_path)
    assert "typer" in imported and not imported & unwanted


@pytest.mark.parametrize("arguments", [["exact"], ["solve", "--iterations", 1000]])
def test_a_later_run_compiles_nothing_and_needs_no_pyomo(cli, tmp_path, arguments):
    assert cli(*arguments, INSTANCE).status == 0
    imported, notes = imported_by(*arguments, INSTANCE, folder=tmp_path)
    assert "numba" in imported and "pyomo" not in imported
    assert "Compiling" not in notes

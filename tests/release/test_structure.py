"""The layers, and the lists that must keep up with the code."""

import ast
import re
import subprocess
import sys
from collections import Counter
from functools import cache
from importlib.metadata import packages_distributions
from pathlib import Path

import lrpcc
from tests.release.checkout import PYPROJECT, ROOT, sources

SOURCES = sources()


@cache
def statements():
    """The imports and the classes of all the source."""
    kinds = ast.Import | ast.ImportFrom | ast.ClassDef
    nodes = (node for text in SOURCES.values() for node in ast.walk(ast.parse(text)))
    return [node for node in nodes if isinstance(node, kinds)]


def lint_imports(folder, files):
    for place, text in files.items():
        (folder / place).parent.mkdir(parents=True, exist_ok=True)
        (folder / place).write_text(text, "utf-8")
    program = "from importlinter.cli import lint_imports_command as main; main()"
    command = [sys.executable, "-c", program, "--no-cache", "--config", ROOT / "pyproject.toml"]
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")


def test_imports_keep_to_the_layers(tmp_path):
    outcome = lint_imports(tmp_path, SOURCES)
    assert outcome.returncode == 0, outcome.stdout + outcome.stderr


def test_each_rule_on_imports_can_be_broken(tmp_path):
    wrong = {
        "lrpcc/heuristics/wrong.py": "import lrpcc.io.files",
        "lrpcc/validation/wrong.py": "import lrpcc.problem.scorer",
        "lrpcc/formulation/wrong.py": "import tests.support",
    }
    assert "0 kept, 3 broken" in lint_imports(tmp_path, SOURCES | wrong).stdout


def test_no_solver_knows_an_instance_by_name_or_reads_stored_answers():
    telltale = re.compile(r"C\d0-\d-\d|small-\d\d|tests/data|\.json\b|import json|np\.load")
    solvers = [place for place in SOURCES if place.parts[1] in ("formulation", "heuristics")]
    assert solvers and [place for place in solvers if telltale.search(SOURCES[place])] == []


def test_no_two_classes_have_one_name():
    classes = (node for node in statements() if isinstance(node, ast.ClassDef))
    names = Counter(node.name.lstrip("_") for node in classes)
    assert [name for name, count in names.items() if count > 1] == []


def test_every_package_is_listed_for_installing():
    packages = {".".join(place.parent.parts) for place in SOURCES}
    assert sorted(packages) == PYPROJECT["tool"]["setuptools"]["packages"]
    assert all(place.with_name("__init__.py") in SOURCES for place in SOURCES)


def test_type_checkers_see_the_same_public_names_as_programs():
    tree = ast.parse(SOURCES[Path("lrpcc/__init__.py")])
    declared = {
        alias.name: node.module
        for node in ast.walk(tree)
        if isinstance(node, ast.ImportFrom)
        for alias in node.names
        if alias.asname
    }
    assert declared == {
        name: f"lrpcc.{module}" for module, names in lrpcc._PUBLIC.items() for name in names
    }
    assert all(callable(getattr(lrpcc, name)) for name in lrpcc.__all__)


def test_every_command_is_listed_and_is_a_public_function():
    from lrpcc.cli.app import COMMANDS

    files = {place.stem for place in SOURCES if place.parent.name == "commands"}
    functions = {command.__name__ for command in COMMANDS.values()}
    assert files - {"__init__"} == functions <= set(lrpcc.__all__)


def test_what_is_required_is_what_is_imported():
    def plain(name):
        return re.match(r"[\w-]+", name)[0].lower().replace("_", "-")

    imported = set()
    for node in statements():
        if isinstance(node, ast.Import):
            imported |= {alias.name.partition(".")[0] for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            imported.add(node.module.partition(".")[0])
    extras = {"distributed", "filelock", "osmium", "osrm", "shapely"}
    outside = imported - sys.stdlib_module_names - {"lrpcc"} - extras
    homes = packages_distributions()
    used = {plain(home) for module in outside for home in homes[module]}
    assert used == set(map(plain, PYPROJECT["project"]["dependencies"]))


def test_the_citation_is_of_this_version():
    assert f"\nversion: {lrpcc.__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")

"""The package as users install it. `make test-packaging` runs these."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import venv

import pytest

from tests.release.checkout import FOLDERS, ROOT, installed_files
from tests.support import assert_exact, reference_front

pytestmark = pytest.mark.packaging

BUILD_FILES = ("pyproject.toml", "MANIFEST.in", "README.md", "LICENSE", ".gitignore")


def run(*command, **options):
    ended = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert ended.returncode == 0, ended.stdout + ended.stderr
    return ended


class Install:
    """A new environment with lrpcc alone installed. It borrows the dependencies of this one."""

    def __init__(self, folder, requirement):
        venv.create(folder, symlinks=True)
        self.python, self.command = folder / "bin/python", folder / "bin/lrpcc"
        pip = (sys.executable, "-m", "pip", "--python", self.python)
        run(*pip, "install", "--no-deps", "--no-cache-dir", requirement)
        [self.packages] = folder.glob("lib/*/site-packages")
        (self.packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))


def wrong_files(packages, clone):
    """Those that are missing from an install, changed, or not ours."""
    expected = {place: path.read_bytes() for place, path in installed_files(clone).items()}
    found = {
        path.relative_to(packages): path.read_bytes()
        for path in (packages / "lrpcc").rglob("*")
        if path.is_file() and path.suffix != ".pyc"
    }
    return [place for place in expected | found if expected.get(place) != found.get(place)]


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    """The files as they are now, committed to a new repository."""
    folder = tmp_path_factory.mktemp("clone")
    for name in FOLDERS.values():
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in BUILD_FILES:
        shutil.copy(ROOT / name, folder)
    git = ("git", "-C", folder, "-c", "user.name=test", "-c", "user.email=test@example.invalid")
    for step in (["init"], ["add", "--all"], ["commit", "--no-gpg-sign", "-m", "All"]):
        run(*git, *step)
    return folder


@pytest.fixture(scope="module")
def built(clone, tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    run(sys.executable, "-m", "build", "--outdir", folder, clone)
    return {"wheel": next(folder.glob("*.whl")), "sdist": next(folder.glob("*.tar.gz"))}


def test_the_wheel_works_read_only_and_beside_modules_with_our_names(built, clone, tmp_path):
    install = Install(tmp_path / "environment", built["wheel"])
    (home := tmp_path / "home").mkdir()
    for name in ("heuristics", "formulation", "validation"):
        (home / f"{name}.py").write_text("raise SystemExit('the user\\'s own module')")
    environment = {"PATH": os.defpath, "HOME": str(home), "PYTHONPATH": str(home)}

    def lrpcc(*arguments):
        return run(install.command, *arguments, cwd=home, env=environment)

    run("chmod", "-R", "a-w", install.packages)
    try:
        assert "Compiling" in lrpcc("exact", "C20-4-1", "-o", "front.json").stderr
        assert "Compiling" not in lrpcc("exact", "C20-4-1").stderr
        lrpcc("validate", "C20-4-1", "front.json")
        lrpcc("report", "C20-4-1", "front.json", "-o", "report.html")
        lrpcc("export", "C20-4-1", "front.json", "-o", "plan.xlsx")
        lrpcc("validate", "C20-4-1", "plan.xlsx")
        lrpcc("template", "-o", "day.xlsx")
        lrpcc("import", "day.xlsx", "--yes", "-o", "map.toml")
        lrpcc("check", "day.xlsx", "--mapping", "map.toml")
        program = "import lrpcc; [getattr(lrpcc, name) for name in lrpcc.__all__]"
        run(install.python, "-c", program, cwd=home, env=environment)
    finally:
        run("chmod", "-R", "u+w", install.packages)
    front = json.loads((home / "front.json").read_text())
    assert front["status"] == "optimal"
    points = [(plan["cost"], plan["damage"]) for plan in front["plans"]]
    assert_exact(points, reference_front("C20-4-1")[1])
    assert "C20-4-1" in (home / "report.html").read_text("utf-8")
    assert wrong_files(install.packages, clone) == []  # root can write even here


@pytest.mark.parametrize("way", ["sdist", "git"])
def test_other_ways_install_the_same_files(built, clone, tmp_path, way):
    install = Install(tmp_path, built["sdist"] if way == "sdist" else f"git+{clone.as_uri()}")
    assert wrong_files(install.packages, clone) == []
    assert run(install.command, "check", "C20-4-1", cwd=tmp_path).stdout


def test_after_a_plain_install_the_checkout_can_still_be_imported(clone, tmp_path):
    install = Install(tmp_path, clone)
    program = "import lrpcc; lrpcc.RouteModel, lrpcc.solve, lrpcc.validate; print(lrpcc.__file__)"
    assert run(install.python, "-c", program, cwd=clone).stdout.startswith(str(clone))

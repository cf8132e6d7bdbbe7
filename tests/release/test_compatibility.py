"""What version 1.0.0 wrote and promised must keep working.

The stored files were made with commit 92346dd. Add to them; never edit them.
"""

import json
import re
import runpy

import pytest

import lrpcc
from lrpcc.problem.instance import Parameters, Rules, Travel
from tests.release.checkout import ROOT
from tests.release.interface import interface
from tests.support import DATA, assert_exact

STORED = DATA / "version-1"
INSTANCE, FRONT = STORED / "instance.json", STORED / "front.json"
API_PAGE = (ROOT / "docs/api.md").read_text("utf-8")


def document(path):
    return json.loads(path.read_text("utf-8"))


def test_no_field_is_gone_and_each_added_one_is_optional():
    fields = document(INSTANCE)
    for given, record in (
        (fields["depots"][0], lrpcc.Depot),
        (fields["clients"][0], lrpcc.Client),
        (fields["vehicles"][0], lrpcc.Vehicle),
        (fields["travel"], Travel),
        (fields["rules"], Rules),
        (fields["parameters"], Parameters),
    ):
        assert given.keys() <= record.model_fields.keys()
        added = record.model_fields.keys() - given.keys()
        assert [name for name in added if record.model_fields[name].is_required()] == []


@pytest.mark.parametrize(("path", "read"), [(INSTANCE, lrpcc.load), (FRONT, lrpcc.load_front)])
def test_a_stored_file_is_read_and_written_without_loss(tmp_path, path, read):
    lrpcc.save(read(path), tmp_path / "again.json")
    assert document(tmp_path / "again.json") == document(path)


def test_fingerprints_stay_as_they_are():
    assert lrpcc.load(INSTANCE).fingerprint() == document(FRONT)["fingerprint"]
    assert lrpcc.load("C20-4-1").fingerprint() == "c4e50bdb52227d20"


def test_the_stored_front_is_still_valid_and_still_the_front():
    validation = lrpcc.validate(INSTANCE, FRONT)
    assert validation.ok and not validation.warnings
    assert_exact(lrpcc.exact(INSTANCE).points(), lrpcc.load_front(FRONT).points())


def test_names_parameters_and_flags_are_kept_and_none_becomes_required():
    promised, now = set((STORED / "interface.txt").read_text().splitlines()), interface()
    imports = {line for line in promised if line.startswith("from ")}
    assert promised - imports - now == set()

    def owner(line):
        return re.match(r"(lrpcc )?[\w.]+", line)[0]

    old = set(map(owner, promised))
    assert [
        line for line in now - promised if line.endswith("required") and owner(line) in old
    ] == []
    exec("\n".join(imports), names := {})
    assert all(names[name] is getattr(lrpcc, name) for name in names.keys() - {"__builtins__"})


def test_a_stored_program_runs():
    program = runpy.run_path(STORED / "own_constraint.py")
    for prove in (program["with_routes"], program["with_arcs"]):
        front = prove(program["INSTANCE"])
        assert front.status == "optimal"
        assert_exact(
            front.points(), lrpcc.load_front(STORED / "own_constraint.front.json").points()
        )


def test_a_stored_template_is_read_as_it_was():
    found = lrpcc.check(STORED / "template.xlsx")
    assert (found.instance, found.warnings) == (lrpcc.load(STORED / "template.json"), ())


def test_every_public_name_is_documented():
    assert [name for name in lrpcc.__all__ if not re.search(rf"`{name}\b", API_PAGE)] == []


def test_the_program_in_the_docs_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for block in re.findall(r"```python\n(.*?)```", API_PAGE, re.DOTALL):
        exec(block, names)
    assert names["proven"].status == "optimal" and names["checked"].ok
    assert names["plan"] in names["proven"].plans
    assert names["dearer"][0].cost > names["proven"][0].cost
    assert 0.9 < names["comparison"].indicators["search"].hv_share <= 1 + 1e-9
    assert names["stopped"].status == "heuristic" and names["control"].interrupted
    assert {path.name for path in tmp_path.iterdir()} == {"front.json", "plan.xlsx", "report.html"}

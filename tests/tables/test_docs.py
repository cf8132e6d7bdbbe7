"""The pages on tables and files are true of the code."""

import re
import shlex
from pathlib import Path

from lrpcc.api.loading import load, load_front
from lrpcc.io.front_json import _StoredFront, _StoredPlan
from lrpcc.problem.fleet import Vehicle
from lrpcc.problem.instance import Client, Depot, Parameters, Rules, Travel
from lrpcc.problem.scorer import Scorer

DOCS = Path(__file__).parents[2] / "docs"
TABLES, FILES = ((DOCS / name).read_text("utf-8") for name in ("tables.md", "files.md"))


def test_the_commands_run(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    commands = re.findall(r"^lrpcc (.*)", TABLES, re.MULTILINE)
    assert [cli(*shlex.split(command)).status for command in commands] == [0] * 4


def test_the_example_plan_is_feasible_for_the_example_instance(tmp_path):
    for name, text in zip("ab", re.findall(r"```json(.*?)```", FILES, re.DOTALL), strict=True):
        (tmp_path / f"{name}.json").write_text(text)
    assert Scorer(load(tmp_path / "a.json")).rescored(load_front(tmp_path / "b.json")[0])


def test_every_field_is_described():
    records = (Client, Depot, Vehicle, Travel, Rules, Parameters, _StoredFront, _StoredPlan)
    assert [n for record in records for n in record.model_fields if f"`{n}`" not in FILES] == []

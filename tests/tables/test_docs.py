"""The pages on tables and files are true of the code."""

import re
import runpy
import shlex
import shutil
from pathlib import Path

from lrpcc.api.loading import load, load_front
from lrpcc.io.tables.mapping_file import OPTIONS
from lrpcc.problem.fleet import Vehicle
from lrpcc.problem.front_document import _StoredFront, _StoredPlan, _StoredRoute
from lrpcc.problem.instance import Client, Depot, Parameters, Rules, Travel
from lrpcc.problem.scorer import Scorer

DOCS = Path(__file__).parents[2] / "docs"
TABLES, FILES = ((DOCS / name).read_text("utf-8") for name in ("tables.md", "files.md"))


def test_the_commands_run(cli, tmp_path, monkeypatch):
    shutil.copytree(DOCS.parent / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    commands = re.findall(r"^lrpcc (.*)", TABLES.replace("--time-limit 5", "--iterations 9"), re.M)
    assert [cli(*shlex.split(command)).status for command in commands] == [0] * 4


def test_the_example_mapping_reads_its_table_and_every_option_is_described(tmp_path):
    page = (DOCS / "mappings.md").read_text("utf-8")
    (tmp_path / "a.toml").write_text(re.findall(r"```toml(.*?)```", page, re.DOTALL)[-1])
    (tmp_path / "a.csv").write_text(
        "Shop no,Status,N,E,Run,Cases,Zone,Unload,Volume,Driver\n"
        "1,ok,52,5,01/02/2026,4,TK,,1,a\n2,on hold,52,5,01/02/2026,4,K,60,1,b\n"
    )
    [client] = load(tmp_path / "a.csv", mapping=tmp_path / "a.toml", day="2026-02-01").clients
    assert (client.delivery_kg, client.cargo, client.service_min) == (50, "frozen", 10)
    assert [key for keys in OPTIONS.values() for key in keys if f"`{key}`" not in page] == []


def test_the_example_plan_is_feasible_for_the_example_instance(tmp_path):
    for name, text in zip("ab", re.findall(r"```json(.*?)```", FILES, re.DOTALL), strict=True):
        (tmp_path / f"{name}.json").write_text(text)
    assert Scorer(load(tmp_path / "a.json")).rescored(load_front(tmp_path / "b.json")[0])


def test_every_field_is_described():
    with_fields = runpy.run_path(str(DOCS / "write_fields.py"))["with_fields"]
    assert with_fields(FILES) == FILES, "run: python docs/write_fields.py"
    records = (Client, Depot, Vehicle, Travel, Rules, Parameters)
    names = [
        n for one in (*records, _StoredFront, _StoredPlan, _StoredRoute) for n in one.model_fields
    ]
    assert [name for name in names if not re.search(f"`{name}[`.]", FILES)] == []

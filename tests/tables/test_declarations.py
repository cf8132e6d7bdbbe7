"""A field's one declaration is all that tables, mappings, the template and the docs need."""

import subprocess
import sys
from pathlib import Path

import pytest

from lrpcc.io.tables.naming import meanings_of
from lrpcc.io.tables.settings import DECLARED, setting_named
from lrpcc.io.tables.vocabulary import FIELDS, names_in
from lrpcc.problem.declarations import TABLES, declarations_of
from lrpcc.problem.record import Record

# The fields are added before anything else is imported, as if they stood in the source.
WITH_NEW_FIELDS = """
import runpy, sys
from pathlib import Path
from typing import Annotated

from lrpcc.problem import fleet, places, settings
from lrpcc.problem.fields import About, Amount, Ids

class Client(places.Client):
    ice_m3: Annotated[Amount, About(
        "The ice that it gets.", "m3", names="crushed ice", shared_by=("delivery_kg",),
    )] = 0.0

class Vehicle(fleet.Vehicle):
    washed_at: Annotated[Ids | None, About("Its car washes.", "ids of depots")] = None
    curfew_min: Annotated[Amount | None, About("Off the road.", "clock", names="ban from")] = None

class Rules(settings.Rules):
    defrost_min: Annotated[Amount | None, About("Once a day.", "min", names="thawing")] = None

places.Client, fleet.Vehicle, settings.Rules = Client, Vehicle, Rules

import lrpcc

Path("clients.csv").write_text("id,x,y,chilled_kg,frozen_kg,Crushed ice (l)\\nA,1,1,300,100,800\\n")
Path("depots.csv").write_text("id,x,y\\nD,0,0\\nE,0,1\\n")
Path("vehicles.csv").write_text("id,payload_kg,washed_at,Ban from\\nvan,900,e; d,10 pm\\n")
Path("settings.csv").write_text("Thawing (h),0.5\\n")
instance = lrpcc.load(".")
assert [round(client.ice_m3, 9) for client in instance.clients] == [0.6, 0.2]
assert (instance.vehicles[0].washed_at, instance.vehicles[0].curfew_min) == (("E", "D"), 1320)
assert instance.rules.defrost_min == 30

Path("a.toml").write_text('[vehicles]\\ncurfew_min = 21:00:00\\n[settings]\\ndefrost_min = "1 h"')
mapped = lrpcc.load(".", mapping="a.toml")
assert (mapped.vehicles[0].curfew_min, mapped.rules.defrost_min) == (1260, 60)
assert lrpcc.load(lrpcc.convert(instance, Path("..") / "copy")) == instance
assert "22:00" in Path("../copy/vehicles.csv").read_text("utf-8")

from lrpcc.io.tables.cells import read_sheets

sheets = read_sheets(lrpcc.template("../a.xlsx").path)
assert "ice_m3" in sheets["clients"][0] and "Once a day." in str(sheets["settings"])
assert ["vehicles", "curfew_min", "clock", "no limit", "Off the road."] in sheets["read me"]

docs = runpy.run_path(sys.argv[1])
page = docs["with_fields"](docs["PAGE"].read_text("utf-8"))
assert "| `ice_m3` | m3 | 0 | The ice that it gets. | crushed ice (m3) |" in page
"""


def test_a_new_field_needs_only_its_declaration(tmp_path):
    root = Path(__file__).parents[2]
    (folder := tmp_path / "tables").mkdir()
    program = f"import sys; sys.path.insert(0, {str(root)!r})\n{WITH_NEW_FIELDS}"
    command = [sys.executable, "-c", program, root / "docs/write_fields.py"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_a_field_that_is_not_explained_is_refused():
    class Trailer(Record):
        axles: int = 2

    with pytest.raises(TypeError, match=r"Trailer\.axles needs an About"):
        declarations_of(Trailer)


@pytest.mark.parametrize("table", TABLES)
def test_each_name_means_its_own_field_first(table):
    for declared in TABLES[table]:
        field = FIELDS[table][declared.column]
        for name in names_in(field.names):
            header = f"{name} {field.unit}" if field.needs_unit else name
            assert [one.field for one in meanings_of(header, table)[:1]] == [declared.column], name


def test_each_name_means_its_own_setting():
    for setting, declared in DECLARED.items():
        names = [name for name in names_in(declared.about.names) if name != "kmh"]
        assert {setting_named(name) for name in (setting, *names)} == {setting}

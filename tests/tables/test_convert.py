"""Converting loses nothing, and destroys nothing."""

import csv
import random
import shutil
from itertools import pairwise

import numpy as np
import openpyxl
import pytest

from lrpcc.api.check import check
from lrpcc.api.convert import convert, template
from lrpcc.api.export import export
from lrpcc.api.loading import load, load_front, save
from lrpcc.io.records import csv_text
from lrpcc.io.tables.escaping import escape_cell, unescape_cell
from lrpcc.io.tables.layout import sheets_of
from lrpcc.problem.errors import InputError, OutputError
from lrpcc.problem.fleet import Vehicle
from lrpcc.problem.instance import Client, Depot, Instance
from tests.fleet_cases import SWITCHES, fleet_instance, with_rules
from tests.fuzzing import rounds
from tests.support import DATA, load_reference, random_instance, small_front

FORMATS = ["copy.json", "copy.xlsx", "copy"]
HOSTILE = [
    *("=1+1", "+1", "-2", "@SUM(A1)", "'=1", "'", "</script><img src=x>", "[/bold]", "<r>x</r>"),
    *("007", "7", "7.0", "1e3", "Total", "total 2", "-", "n/a", "NaN", "TRUE", "#N/A", "id", "kg"),
    *(" a", "a ", "a", "A", "a\nb", "a\r\nb", "\t", "\0", "e\u0301", "é", "a\xa0b", "_x0041_"),
    *('text:"a"', '"', "a;b;c;d|e", "sep=;", "```", "# a", "one two three four", "{=1}", "🚚"),
]


def assert_survives(instance, path):
    save(instance, path)
    copy = load(path)
    assert copy == instance
    assert copy.fingerprint() == instance.fingerprint()


@pytest.mark.parametrize("name", FORMATS)
def test_round_trips(name, tmp_path):
    instances = [load_reference("C20-4-1"), load(DATA / "inputs/clean")]
    for number, instance in enumerate([*instances, *map(random_instance, range(8))]):
        assert_survives(instance, tmp_path / f"{number}{name}")


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize("first", [0, HOSTILE.index("kg")])
def test_hostile_text_and_every_digit(name, first, tmp_path):
    rng, texts = np.random.default_rng(0), HOSTILE[first:] + HOSTILE[:first]
    shape = (len(texts) + 2,) * 2
    km = rng.random(shape) * 10.0 ** rng.integers(-9, 9, shape)
    km[3, 4] = km[5, 5] = np.nan
    clients = [
        {"id": text, "name": other, "shop": text, "delivery_kg": 1.234, "latest_min": number / 3}
        for number, (text, other) in enumerate(zip(texts, ["", *texts], strict=False))
    ]
    fields = {
        "name": "=cmd|' /C calc'!A0",
        "depots": [{"id": "Total", "fee": 0.1 + 0.2}, {"id": "007", "x": -0.0, "y": -1e-7}],
        "clients": clients,
        "vehicles": [
            {"id": text, "payload_kg": 1, "carries": ["frozen", "general"], "count": 0}
            | {"cooling_kw": {"frozen": 1.125}}
            for text in texts
        ],
        "travel": {"distance_km": km, "speed_kmh": 1 + rng.random(shape), "detour_factor": 1.125},
        "parameters": {"spoilage_open_per_h": {"chilled": 1 / 3}},
    }
    assert_survives(Instance.from_dict(fields), tmp_path / name)


def test_any_text_survives_csv(tmp_path):
    rng = random.Random(0)

    def letter():
        code = rng.randrange(rng.choice([0x21, 0x80, 0x80, 0x400, 0x3100, 0xD800, 0x110000]))
        return "\ufeff" if 0xD800 <= code < 0xE000 else chr(code)

    for _ in rounds(30):
        texts = ("".join(letter() for _ in range(rng.randint(1, 4))) for _ in range(8))
        ids = list(dict.fromkeys(texts))
        clients = [{"id": text, "name": text, "x": 1, "y": 1} for text in ids]
        served = [client | {"depots": ids[at:]} for at, client in enumerate(clients)]
        fields = {"name": ids[0], "clients": served, "depots": clients}
        assert_survives(Instance.from_dict(fields), tmp_path)
        assert [unescape_cell(escape_cell(text)) for text in ids] == ids


def test_headers_of_results_are_guarded_like_their_cells():
    assert csv_text([{"=a": "@b", "c": -1}]) == "'=a,c\r\n'@b,-1\r\n"


def test_no_cell_is_a_formula(tmp_path):
    places = [{"id": text, "x": 1, "y": 1} for text in HOSTILE]
    instance = Instance.from_dict({"clients": places, "depots": places})
    book = openpyxl.load_workbook(convert(instance, tmp_path / "a.xlsx").path)
    assert {cell.data_type for cell in book["clients"]["A"]} == {"s"}
    assert book["clients"]["A2"].value == "=1+1"
    with (convert(instance, tmp_path / "a").path / "clients.csv").open(encoding="utf-8") as file:
        assert not any(row[0].startswith(tuple("=+-@\t")) for row in csv.reader(file))


def test_the_template_solves_as_it_is(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert cli("template").status == 0
    inspection = check("deliveries.xlsx")
    assert (inspection.ok, inspection.notes, inspection.warnings) == (True, (), ())
    assert cli("exact", "deliveries.xlsx", "-o", "front.json").status == 0
    assert len(load_front("front.json")) > 3


def test_the_template_offers_and_explains_every_column(tmp_path):
    book = openpyxl.load_workbook(template(tmp_path / "a.xlsx").path)
    explained = {(row[0], row[1]) for row in book["read me"].values if row[4]}
    for table, record in (("clients", Client), ("depots", Depot), ("vehicles", Vehicle)):
        headers = next(book[table].values)
        assert {(table, header) for header in headers} <= explained
        assert record.model_fields.keys() - {h.split(".")[0] for h in headers} <= {"x", "y", "shop"}
    assert "break_after_min" in [cell.value for cell in book["settings"]["A"]]


def test_fields_that_are_not_in_use_get_no_column():
    sheets = sheets_of(load(DATA / "fleet/limit-range.json"))
    assert sheets["clients"][0][-1] == "service_min"
    assert sheets["vehicles"][0][-2:] == ["cost_per_min", "max_km"]
    assert not any(row[0].startswith("break") for row in sheets["settings"])


@pytest.mark.parametrize("name", FORMATS[1:])
def test_the_rules_of_real_fleets_survive(name, tmp_path):
    """A workbook is slow to open, so it gets one instance with every rule."""
    instances = [with_rules(random_instance(1, 6, 3), SWITCHES)]
    if name == "copy":
        stored = [path for path in (DATA / "fleet").iterdir() if ".front" not in path.name]
        instances += [*map(load, stored), *map(fleet_instance, range(20))]
    for number, instance in enumerate(instances):
        assert_survives(instance, tmp_path / f"{number}{name}")


@pytest.mark.parametrize("name", FORMATS[1:])
def test_lists_of_hostile_ids(name, tmp_path):
    ids = [*HOSTILE, "b", "a, b", "a b", "a/b", "a and b", "all", "any", '["a"]', "(a)", "2", "b,2"]
    lists = [[one] for one in ids] + [list(pair) for pair in pairwise(ids)] + [["a", "b", "a"], ids]
    clients = [
        {"id": f"c{n}", "x": 1, "y": 1, "depots": names, "vehicles": names}
        for n, names in enumerate([*lists, ["a", "b"], ["a", "a b"], ["b", "2"]])
    ]
    depots = [{"id": text, "name": "a", "x": 0, "y": 0} for text in ids]
    fleet = [{"id": text, "payload_kg": 1, "depots": [text]} for text in ids]
    fields = {"clients": clients, "depots": depots, "vehicles": fleet}
    assert_survives(Instance.from_dict(fields), tmp_path / name)


@pytest.mark.parametrize("name", ["tables", "tables.xlsx"])
def test_tables_that_the_first_version_wrote(name):
    assert load(DATA / "version-1" / name) == load(DATA / "version-1/instance.json")


def test_a_planners_tables_are_never_replaced(cli, tmp_path):
    book = shutil.copy(DATA / "inputs/same/time-cells.xlsx", tmp_path / "mine.xlsx")
    tables = shutil.copytree(DATA / "inputs/same/european", tmp_path / "mine")
    before = {path: path.read_bytes() for path in (book, *tables.iterdir())}
    named = ["--clients", tables / "clients.csv", "--depots", tables / "depots.csv"]
    for command in (["template"], ["convert", book]):
        assert cli(*command, "-o", book).status == 2
    for command in (["template"], ["convert", tables], ["convert", *named]):
        assert cli(*command, "-o", tables).status == 2
    assert {path: path.read_bytes() for path in (book, *tables.iterdir())} == before


def test_a_stale_matrix_in_the_folder_is_refused(tmp_path):
    convert("C20-4-1", tmp_path)
    with pytest.raises(OutputError, match=r"speed_kmh\.csv: would be read as part"):
        convert(DATA / "inputs/clean", tmp_path)
    assert load(tmp_path) == load("C20-4-1")


def test_a_suffix_that_cannot_hold_the_thing(tmp_path):
    for what, name in ((load("C20-4-1"), "a.csv"), (small_front("small-01"), "a.xlsx")):
        with pytest.raises(OutputError, match=r"\.json"):
            save(what, tmp_path / name)
    assert list(tmp_path.iterdir()) == []


def test_benchmark_files_and_exported_plans_load(tmp_path):
    (tmp_path / "tiny.vrp").write_text(
        "NAME : tiny\nTYPE : CVRP\nDIMENSION : 2\nCAPACITY : 9\nEDGE_WEIGHT_TYPE : EUC_2D\n"
        "NODE_COORD_SECTION\n1 0 0\n2 3 4\nDEMAND_SECTION\n1 0\n2 5\nDEPOT_SECTION\n1\n-1\nEOF\n"
    )
    assert_survives(load(tmp_path / "tiny.vrp"), tmp_path / "tiny.xlsx")
    front = small_front("small-01")
    export(load_reference("small-01"), front, tmp_path / "plan.csv", pick="cheapest")
    assert set(load_front(tmp_path / "plan.csv")[0].routes) == set(front[0].routes)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"source": DATA / "inputs/clean/clients.csv"}, "holds one table"),
        ({"source": DATA / "small"}, "needs a file named 'clients.csv'"),
        ({"source": "C20-4-1", "columns": {"id": "Nr"}}, "--column is for tables"),
        ({"source": "C20-4-1", "vehicles": "fleet.csv"}, "--vehicles goes with --clients"),
        ({"source": "C20-4-9"}, "did you mean 'C20-4-"),
        ({"source": 7}, "expected the path"),
        ({"source": "a" * 5000}, "too long"),
    ],
)
def test_sources_that_hold_no_instance(arguments, cause):
    with pytest.raises(InputError, match=cause):
        load(**arguments)

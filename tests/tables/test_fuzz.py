"""Seeded damage to good files. A reader may accept or refuse, but only with an `InputError`."""

import json
import random
import zipfile
from statistics import fmean

import pytest

from lrpcc.api.check import check
from lrpcc.api.loading import load, load_front, save
from lrpcc.io.front_json import front_to_document
from lrpcc.io.instance_json import instance_to_document
from lrpcc.problem.errors import InputError
from tests.fuzzing import damaged, refusal_of, rounds, with_one_value_changed
from tests.support import DATA, load_reference, small_front

CELLS = [
    *("", "-", "nan", "inf", "-1", "0", "1e999", "1e-999", "9" * 400, "1,250", "1.250", "x" * 2000),
    *(
        '"',
        "\0",
        "\n",
        ";",
        "#N/A",
        "25:61",
        "99999:00",
        "2031-13-45 07:00",
        "0-0-0 1:00",
        "٣",
        "²",
    ),
    *("Total", "id", "kg", "frozen", "frozen_kg", "window", "coordinates", "t", "C1", "D1", "yes"),
    *('text:"\\ud800"', 'text:""', "8-12", "stop_of", "lat", "+", "12 pm", "1:00 +1", "name"),
]
READERS = {
    "instance": (load, lambda: instance_to_document(load_reference("small-03"))),
    "front": (load_front, lambda: front_to_document(small_front("small-01"))),
}


def is_refused(read, path):
    message = refusal_of(read, path)
    assert path.name in message or not message
    return bool(message)


@pytest.mark.parametrize("kind", READERS)
def test_damaged_json(kind, tmp_path):
    (read, make), rng, path = READERS[kind], random.Random(1), tmp_path / "a.json"
    document, refused = make(), []
    for number in rounds(200):
        whole = json.dumps(with_one_value_changed(document, rng)).encode()
        path.write_bytes(whole if number % 3 else damaged(whole, rng))
        refused.append(is_refused(read, path))
        if not refused[-1]:
            save(read(path), tmp_path / "again.json")
    assert 0.5 < fmean(refused) < 1


@pytest.mark.parametrize("kind", READERS)
@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (" ", "is empty"),
        ('{"version": 1, "a": [1,', "ends too early"),
        ("[" * 100_000, "nested deeper than 20"),
        ('{"a":' * 30 + "1" + "}" * 30, "nested deeper than 20"),
        ("[]" * 3_000_001, "more lists and objects than the limit"),
        ('{"a": 1, "a": 2}', "'a' appears twice"),
        ('{"version": 2}', "upgrade lrpcc"),
        ('{"version": ' + "9" * 5000 + "}", "digits"),
        ("[1]", "one JSON object"),
        ('{"a": [1, 2,\n]}', "a comma follows the last item"),
        ("// mine\n{}", "no comments"),
    ],
    ids=lambda text: text[:20],
)
def test_json_that_is_refused(kind, text, cause, tmp_path):
    (tmp_path / "a.json").write_text(text)
    with pytest.raises(InputError, match=cause):
        READERS[kind][0](tmp_path / "a.json")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"travel": {"speed_kmh": float("nan")}}, "travel.speed_kmh: must be a number above 0"),
        ({"travel": {"time_min": [[0, 1], [1]]}}, "row 2 has 1 entries"),
        ({"parameters": {"fuel_price": float("inf")}}, "fuel_price: must be"),
        ({"clients": {"id": "A"}}, "clients: must be a list"),
        ({"clients": [{"id": "A"}] * 6000}, "the limit is 5200"),
        ({"clients": [0] * 100_001}, "the limit is 100,000"),
        ({"rules": dict.fromkeys(map(str, range(101)))}, "101 keys; the limit is 100"),
    ],
)
def test_instance_values_that_exit_2(change, cause, cli, tmp_path):
    (tmp_path / "a.json").write_text(json.dumps(READERS["instance"][1]() | change))
    status, _, err = cli("check", tmp_path / "a.json")
    assert status == 2
    assert cause in err


def test_a_front_with_nan_in_its_run_record(tmp_path):
    (tmp_path / "a.json").write_text('{"plans": [], "run": {"seed": [NaN]}}')
    with pytest.raises(InputError, match="run: must hold finite numbers only"):
        load_front(tmp_path / "a.json")


def with_cells_changed(content, rng):
    rows = [line.split(",") for line in content.decode("utf-8-sig").splitlines()]
    for _ in range(rng.randint(1, 3)):
        row = rng.choice([rows[0], *rows])
        row[rng.randrange(len(row))] = rng.choice(CELLS)
    return "\n".join(map(",".join, rows)).encode()


@pytest.mark.parametrize("source", [DATA / "inputs/clean", DATA / "version-1/instance.json"])
def test_damaged_csv_files(source, tmp_path):
    save(load(source), tmp_path)
    rng, refused = random.Random(2), []
    for _ in rounds(100):
        path = rng.choice(sorted(tmp_path.iterdir()))
        content = path.read_bytes()
        path.write_bytes(rng.choice([damaged, *3 * [with_cells_changed]])(content, rng))
        refused.append(is_refused(lambda folder: repr(check(folder)), tmp_path))
        path.write_bytes(content)
    assert 0.3 < fmean(refused) < 1


@pytest.mark.parametrize("name", ["inputs/same/time-cells.xlsx", "workbooks/clean.ods"])
def test_damage_inside_a_zipped_workbook(name, tmp_path):
    rng, path, refused = random.Random(3), tmp_path / (DATA / name).name, 0
    with zipfile.ZipFile(DATA / name) as source:
        parts = {part: source.read(part) for part in source.namelist()}
    for _ in rounds(8):
        victim = rng.choice([part for part in parts if "sheet" in part or "content" in part])
        with zipfile.ZipFile(path, "w") as target:
            for part, content in parts.items():
                target.writestr(part, damaged(content, rng) if part == victim else content)
        refused += is_refused(load, path)
    assert refused > 2


@pytest.mark.parametrize("name", ["inputs/same/time-cells.xlsx", "workbooks/clean.xls"])
def test_damaged_workbook_files(name, tmp_path):
    rng, path, refused = random.Random(4), tmp_path / (DATA / name).name, 0
    for _ in rounds(8):
        path.write_bytes(damaged((DATA / name).read_bytes(), rng))
        refused += is_refused(load, path)
    assert refused > 2


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("id,x,y,kg\n" + "A,1,1,1\n" * 100_001, "more rows than the limit of 100,000"),
        ("id,x,y,kg\n" + "A,1,1,1\n" * 10_401, "the limit is 5200 places, in 10,400 rows"),
        ("id,x,y,kg" + ",z" * 600 + "\nA,1,1,1\n", "more columns than the limit of 500"),
        ("id,x,y,kg\n" + "A" * 200_000, "not valid CSV"),
        ("\x01\x02\x03" * 50, "neither CSV text nor"),
    ],
    ids=lambda text: text[:20],
)
def test_tables_past_the_limits(refusal, text, cause):
    assert cause in refusal(text)

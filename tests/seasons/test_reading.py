"""The readers of days and of a season's folder: right values, limits, and damaged files."""

import random
import shutil

import pytest

import lrpcc
from lrpcc.problem.control import Control
from lrpcc.seasons import reading
from lrpcc.seasons.reading import read_days, sources_of
from lrpcc.seasons.season import Season
from tests.seasons.cases import Here, located, plain_days

DEPOTS = "id,x,y,capacity_kg,fee\nNorth,0,9,5000,40\nSouth,0,-9,5000,30\n"
ORDERS = """date,id,x,y,delivery_kg,cargo
03.03.2026,A,1,8,500,chilled
02.03.2026,A,1,8,300,chilled
02.03.2026,B,4,-7,200,frozen
"""
OPTIONS = dict.fromkeys(
    "clients depots vehicles places distances times speeds settings columns mapping cargo".split()  # noqa: SIM905
)


def read(days, **options):
    return read_days(sources_of(days), OPTIONS | options, Control())


def written(folder, **texts):
    for name, text in texts.items():
        (folder / f"{name}.csv").write_text(text)
    return [folder / f"{name}.csv" for name in texts]


def loads(days):
    return {day.name: [client.delivery_kg for client in day.instance.clients] for day in days}


def mutated(content, rng):
    at, size = rng.randrange(len(content)), rng.choice([1, 1, 3, 30])
    insert = rng.choice([b"", b"9", b"\n", b",", b'"', b"-", rng.randbytes(size), content[:size]])
    return content[:at] + insert + content[at + size :] * (rng.random() < 0.9)


@pytest.mark.parametrize("header", ["date", "Order date"])
def test_a_table_stands_for_its_days_as_day_reads_them(tmp_path, header):
    orders, depots = written(tmp_path, orders=ORDERS.replace("date", header), depots=DEPOTS)
    days = read(None, clients=orders, depots=depots)
    assert loads(days) == {"2026-03-02": [300, 200], "2026-03-03": [500]}
    for day in days:
        assert day.instance == lrpcc.load(clients=orders, depots=depots, day=day.name)


def test_files_share_a_table_of_depots_and_a_mapping(tmp_path):
    head = "id,x,y,Massa (t)\n"
    *files, depots = written(
        tmp_path, mon=head + "A,1,1,2\n", tue=head + "B,2,2,1\n", depots=DEPOTS
    )
    columns = {"delivery_kg": "Massa (t)"}
    mapping = lrpcc.import_tables([files[0], depots], tmp_path / "mapping.toml", columns=columns)
    assert loads(read(files, depots=depots, mapping=mapping)) == {"mon": [2000], "tue": [1000]}


def test_a_folder_of_instances_and_days_of_one_name(tmp_path):
    (day,) = plain_days(0, days=1)
    for name in "ba":
        lrpcc.save(day, tmp_path / f"{name}.json")
    assert list(loads(read([tmp_path, day, day]))) == ["a", "b", "day 1", "day 1 (2)"]


def test_days_whose_depots_disagree_are_refused():
    first, second = plain_days(0, days=2, fee=50)
    sites = [dict(site) for site in second.depots]
    sites[0] |= {"fee": 60, "name": "only a label"}
    sites[1] |= {"capacity_kg": 900}
    sites[2] |= {"id": "X"}
    with pytest.raises(lrpcc.InputError) as refusal:
        Season(read([first, second.replace(depots=sites)]))
    assert str(refusal.value).splitlines()[1:] == [
        "day 2: lacks depot 'D2', which day 1 has",
        "day 2: has depot 'X', which day 1 lacks",
        "day 2: depot 'D0' has fee 60, but in day 1 it has 50",
        "day 2: depot 'D1' has capacity_kg 900, but in day 1 it has none",
    ]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--weights", "1"], "1 weight for 2 days"),
        (["--weights", "1,x"], "found 'x'"),
        (["--weights", "1,nan"], "2026-03-03: a weight must be a number"),
        (["--weight", "2026-03-02=0"], "2026-03-02: a weight must be a number"),
        (["--weight", "2026-03-09=2"], "there is no day '2026-03-09'"),
        (["--weight", "5"], "--weight takes DAY=N"),
        (["--workers", 2, "--scheduler", "tcp://127.0.0.1:1"], "not both"),
        (["--time-limit", 0], "must be a number above 0"),
    ],
)
def test_bad_options(cli, tmp_path, flags, cause):
    orders, depots = written(tmp_path, orders=ORDERS, depots=DEPOTS)
    outcome = cli("locate", orders, "--depots", depots, "-o", tmp_path / "out", *flags)
    assert outcome.status == 2 and cause in outcome.err and not (tmp_path / "out").exists()


def test_no_input_is_written_over(tmp_path):
    orders, depots = written(tmp_path, sets=ORDERS, depots=DEPOTS)
    for days, options in [(tmp_path, {}), (orders, {"depots": depots})]:
        with pytest.raises(lrpcc.OutputError, match="is also an input"):
            located(days, tmp_path, **options)
    assert orders.read_text() == ORDERS


def test_limits_are_refused_before_the_days_are_read(tmp_path, monkeypatch):
    with pytest.raises(lrpcc.InputError, match=r"1,001 days.*limit.*1,000"):
        read([tmp_path / "unread.json"] * 1001)
    rows = "".join(f"{2000 + n // 12}-{1 + n % 12:02}-13,A,1,1,5,general\n" for n in range(1100))
    orders, depots = written(tmp_path, orders=ORDERS + rows, depots=DEPOTS)
    stages = []
    with pytest.raises(lrpcc.InputError, match="1,102 days in"):
        located(orders, tmp_path / "out", depots=depots, control=Control(on_progress=stages.append))
    assert stages == []
    with pytest.raises(lrpcc.InputError, match="61 candidates; the limit is 60"):
        located(plain_days(0, days=1, depots=61), tmp_path / "out")
    with pytest.raises(lrpcc.InputError, match="allows 12 depots"):
        located(plain_days(0, days=1, depots=13), tmp_path / "out", algorithm="exact")
    monkeypatch.setattr(reading, "MAX_ORDERS", 7)
    with pytest.raises(lrpcc.InputError, match="8 orders or more"):
        read([*plain_days(0, days=2), tmp_path / "unread.json"])
    monkeypatch.setattr(reading, "MAX_MATRIX_CELLS", 500)
    monkeypatch.setattr(reading, "MAX_ORDERS", 100)
    with pytest.raises(lrpcc.InputError, match="576 cells of matrices"):
        read(["C20-4-1", tmp_path / "unread.json"])


def test_damaged_tables_are_read_as_day_reads_them_or_refused(tmp_path):
    rng, refused = random.Random(1), 0
    orders, depots = written(tmp_path, orders=ORDERS, depots=DEPOTS)
    for _ in range(60):
        orders.write_bytes(mutated(ORDERS.encode(), rng))
        try:
            days = Season(read(orders, depots=depots)).days
        except lrpcc.InputError as error:
            refused += 1
            assert "orders.csv" in str(error)
            continue
        for day in days if len(days) > 1 else ():
            assert day.instance == lrpcc.load(orders, depots=depots, day=day.name)
    assert 10 < refused < 50


def test_damaged_saved_files_are_never_believed(tmp_path):
    rng, days = random.Random(2), plain_days(5, days=1, clients=2, depots=2)
    first, plan = located(days, tmp_path), lrpcc.day_plan(tmp_path, "day 1")
    files = [tmp_path / "choices.json", *sorted(tmp_path.glob("runs/*"))]
    for trial in range(40):
        sound = (path := rng.choice(files)).read_bytes()
        path.write_bytes(damaged := mutated(sound, rng))
        try:
            assert lrpcc.day_plan(tmp_path, "day 1") == plan
            assert path != files[0] or damaged[:-1] == sound[:-1]
        except lrpcc.InputError as error:
            assert path.name in str(error) and "again" in str(error)
        if trial % 8 == 0:
            executor = Here()
            assert located(days, tmp_path, scheduler=executor).choices == first.choices
            assert len(executor.runs) <= 1 and path.read_bytes() == sound
        path.write_bytes(sound)
    with files[0].open("wb") as file:
        file.truncate(2**32)
    with pytest.raises(lrpcc.InputError, match="is damaged"):
        lrpcc.day_plan(tmp_path, "day 1")
    shutil.rmtree(tmp_path)
    with pytest.raises(lrpcc.InputError, match="has no choices"):
        lrpcc.day_plan(tmp_path, "day 1")

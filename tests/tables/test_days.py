"""One calendar for all tables, and one day out of many."""

import datetime as dt
import random
import shlex

import pytest

from lrpcc import InputError, check, load
from tests.fuzzing import refusal_of, rounds

DEPOT = "id,x,y,opens,closes\nD,0,0,6:00,18:00\n"


def week(header, first, second):
    rows = f"A,1,1,5,9:00,{first}\nA,1,1,7,9:30,{second}\nB,2,2,9,,{second}\n"
    return f"id,x,y,kg,latest,{header}\n{rows}"


@pytest.mark.parametrize(
    ("header", "days", "wanted"),
    [
        ("date", ("2026-07-10", "2026-07-11"), "2026-07-11"),
        ("Delivery date", ("10.07.2026", "11.07.2026"), dt.date(2026, 7, 11)),
        ("fecha_entrega", ("13/07/2026", "11/07/2026"), "2026-07-11"),
        ("Due date", ("07/10/2026", "07/11/2026"), "2026-07-11"),
        ("Lieferdatum", ("07/10/2026", "07/11/2026"), "07/11/2026"),
        ("SHIP_DT", ("20260710", "20260711"), "2026-07-11"),
        ("Order date", ("10 Jul 2026", "11-Jul-2026"), "11.7.2026"),
        ("Route date", ("2026-07-10 00:00:00", "2026-07-11 00:00:00"), "2026-07-11"),
        ("Delivery date", ("46213", "46214"), "2026-07-11"),
        ("Päivämäärä", ("2026-07-10", "2026-07-11"), "2026-07-11"),
        ("Weekday", ("Mon", "Tue"), "tue"),
        ("Day", ("1", "2"), "2"),
    ],
)
def test_a_table_of_several_days(folder, header, days, wanted):
    path = folder(week(header, *days), DEPOT)
    with pytest.raises(InputError, match=r"holds 2 days.* \(1\).*--day"):
        load(path)
    instance = load(path, day=wanted)
    assert [(c.delivery_kg, c.latest_min) for c in instance.clients] == [(7, 570), (9, None)]
    assert instance.depots[0].opens_min == 360
    with pytest.raises(InputError, match="has no 2026-08-01"):
        load(path, day="2026-08-01")


def test_days_in_the_windows_with_depots_listed_for_each(folder):
    clients = "id,x,y,kg,ready,due\n" + "".join(
        f"A,1,1,{day},2026-07-{day} 07:00,2026-07-{day} 09:00\n" for day in (10, 11, 12)
    )
    depots = "id,x,y,opens,closes\n" + "".join(
        f"D,0,0,2026-07-{day} 05:{day},2026-07-{day} 18:00\n" for day in (10, 11, 12)
    )
    with pytest.raises(InputError, match="holds 3 days"):
        load(folder(clients, depots))
    instance = load(folder(clients, depots), day="2026-07-11")
    assert (instance.clients[0].earliest_min, instance.depots[0].opens_min) == (420, 311)


def test_a_fleet_listed_for_each_day(folder):
    fleet = "Date,Plate,Payload\n2026-07-10,a,900\n2026-07-11,a,900\n2026-07-11,b,900\n"
    found = check(
        folder(week("date", "2026-07-10", "2026-07-11"), vehicles=fleet), day="2026-07-11"
    )
    assert [(truck.id, truck.count) for truck in found.instance.vehicles] == [("a", 1), ("b", 1)]
    assert "2 of 3 rows are for 2026-07-11" in "".join(found.notes)


def test_the_date_of_a_depot_moves_none_of_its_hours(read):
    depots = "id,x,y,opens,Date\nD,0,0,6:00,2019-01-01\nE,0,0,6:00,2021-01-01\n"
    assert [d.opens_min for d in read("id,x,y,kg\nA,1,1,50\n", depots).instance.depots] == [360] * 2


def test_a_run_of_several_days_on_request(folder):
    path = folder("id,x,y,kg,due\nA,1,1,5,2026-07-10 09:00\nB,1,1,5,2026-07-12 09:00\n")
    assert [client.latest_min for client in load(path, day="all").clients] == [540, 3420]


@pytest.mark.parametrize(
    "clients",
    [
        "id,x,y,kg,due\nA,1,1,5,2026-07-14 02:00\n",
        "id,x,y,kg,due\nA,1,1,5,14/07/2026 02:00\n",
        "id,x,y,kg,due,date\nA,1,1,5,02:00,2026-07-14\n",
    ],
)
def test_a_depot_that_opens_the_evening_before(folder, clients):
    depots = "id,x,y,opens,closes\nD,0,0,2026-07-13 22:00,2026-07-14 07:00\nE,0,0,01:00,07:00\n"
    found = check(folder(clients, depots))
    assert [(d.opens_min, d.closes_min) for d in found.instance.depots] == [
        (1320, 1860),
        (1500, 1860),
    ]
    assert found.instance.clients[0].latest_min == 1560
    assert "times count from midnight of 2026-07-13" in "".join(found.notes)


def test_a_depot_whose_hours_are_dated_long_before(read):
    depots = "id,x,y,opens,closes\nD,0,0,2026-01-01 05:00,2026-01-01 18:00\n"
    found = read("id,x,y,kg,ready\nA,1,1,5,2026-07-14 08:00\n", depots)
    assert "every depot closes before the clients' day" in found.warnings[0]


def test_dates_of_unknown_order_in_two_tables_are_refused(refusal):
    depots = "id,x,y,opens\nD,0,0,06/07/2026 22:00\n"
    assert "ambiguous" in refusal("id,x,y,kg,due\nA,1,1,5,07/07/2026 02:00\n", depots)


def test_orders_placed_on_several_days_may_be_for_one(folder):
    path = folder("id,x,y,kg,Order date\nA,1,1,5,2026-07-10\nB,1,1,5,2026-07-11\n")
    assert "(Order date): ignored, but it holds dates" in check(path).warnings[0]
    assert len(load(path).clients) == 2 and len(load(path, day="2026-07-10").clients) == 1


def test_other_days_neither_fault_nor_count_against_the_limit(folder):
    rows = "".join(f"{n % 50},1,1,{'?' if n >= 50 else 5},{n // 50 + 1}\n" for n in range(10_100))
    assert len(load(folder("id,x,y,kg,day\n" + rows), day="1").clients) == 50


def test_a_day_of_tables_with_no_dates(folder):
    with pytest.raises(InputError, match="--day needs dates"):
        load(folder("id,x,y,kg\nA,1,1,5\n"), day="2026-07-10")


def test_the_day_that_is_advised_is_one_word_to_a_shell(folder):
    path = folder("id,x,y,kg,when\nA,1,1,5,$HOME's day\nA,1,1,5,Tue\n")
    advice = refusal_of(load, path, columns={"day": "when"}).partition("--day ")[2]
    assert shlex.split(advice.partition(", or plan")[0]) == ["$HOME's day"]


def test_as_many_days_as_rows_get_a_short_refusal(folder):
    days = (dt.date(2020, 1, 1) + dt.timedelta(number) for number in range(2000))
    message = refusal_of(load, folder("id,x,y,kg,date\n" + "".join(f"A,1,1,5,{d}\n" for d in days)))
    assert "holds 2000 days" in message and len(message) < 2000


DAYS = [
    *("2026-07-10", "2026-07-11", "11.07.2026", "07/11/2026", "13/07/26", "7/13/2026", "20260711"),
    *("46214", "11 Jul 2026", "Mon", "2", "all", "", "-", "#N/A", "٢٠٢٦-٠٧-١١", "²", "x" * 2000),
    *("0001-01-01", "9999-12-31", "1900-01-01", "1904-01-02", "0-0-0", "2026-02-30", "99/99/9999"),
]
TIMES = ["07:00", "00:00", "24:00", "999999:00", "9:00Z", "9:00:00-14:59", "9:00+14:59", "1:00 +1"]


def test_fuzzed_days(folder):
    rng, outcomes = random.Random(0), set()

    def row():
        day = rng.choice(DAYS if rng.random() < 0.4 else DAYS[:2])
        start = rng.choice(["", "", day, rng.choice(DAYS)]) + " " + rng.choice(TIMES)
        return ",".join([day, start, rng.choice(["", "", f"{day} 23:00", "1783720800"])])

    for _ in rounds(120):
        header = rng.choice(["date", "Order date", "Weekday", "note"])
        path = folder(
            f"id,x,y,kg,{header},ready,due\n" + "".join(f"{n},1,1,50,{row()}\n" for n in "AAB"),
            "id,x,y,date,opens,closes\n" + "".join(f"{n},0,0,{row()}\n" for n in rng.choices("DE")),
            vehicles=f"id,payload_kg,date,starts_min,ends_min\nvan,900,{row()}\n",
        )
        day = rng.choice([None, "all", DAYS[0], rng.choice(DAYS)])
        outcomes.add(bool(refusal_of(check, path, day=day)))
    assert outcomes == {True, False}

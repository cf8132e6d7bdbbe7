import pytest

from lrpcc.api.check import check
from tests.support import DATA

GLOBE = "id,lat,lon\nD,48,11\n"


@pytest.mark.parametrize(
    ("tables", "doubt"),
    [
        (["id,x,y,kg\nA,11.5,48.1,500\n", "id,x,y\nD,11.6,48.2\n"], "if they are degrees"),
        (["id,x,y,kg\nA,9000,8000,500\n"], "are distances in metres?"),
        (["id,x,y,kg\nA,1,1,500\nB,2,2,500\nC,900,0,500\n"], "'C' is 900 km from the nearest"),
        (["id,lat,lon,kg\nA,0,0,500\n", GLOBE], "is in the ocean"),
        (["id,lat,lon,kg\nA,11,48,500\nB,48,11,500\n", GLOBE], "look swapped"),
        (["id,x,y,kg\nA,1,1,0.8\n"], "if orders are in tonnes"),
        (["id,x,y,kg\nA,1,1,\n"], "nothing to deliver"),
        (["id,x,y,kg,service\nA,1,1,500,900\n"], "if that is seconds"),
        (["id,x,y,kg,latest_min\nA,1,1,500,12\n"], "if the times are hours"),
        (["id,x,y,kg\nD,1,1,500\n"], "a depot has the same id"),
        (["id,x,y,kg\nA,1,1,500\n"], "nothing spoils"),
    ],
)
def test_what_looks_wrong_is_a_doubt_and_no_proof(read, tables, doubt):
    found = read(*tables)
    assert found.ok
    assert doubt in "\n".join(found.warnings)


def test_times_in_seconds_show_in_the_mean_speed(read):
    found = read("id,x,y,kg\nA,10,0,500\n", time_min=",D,A\nD,0,720\nA,720,0\n")
    assert "the mean speed is 0.8 km/h" in found.warnings[0]


@pytest.mark.parametrize("source", ["C20-4-1", "C60-8-8", DATA / "inputs/clean"])
def test_sound_instances_raise_no_doubt(source):
    assert check(source).warnings == ()


def test_the_columns_as_a_table():
    rows = check(DATA / "inputs/same/units-in-headers").table()
    assert rows[4] == {
        "table": "clients",
        "header": "Delivery (t)",
        "field": "delivery_kg",
        "unit": "t",
    }


def test_users_text_stays_text_in_the_terminal(cli, folder):
    status, out, _ = cli("check", folder("id,name,x,y,kg\n[/bold],\x1b[2J,1,1,99999\n"))
    assert status == 3
    assert "client '[/bold]' (\\x1b[2J) is too heavy" in out

"""What holds with or without the extra."""

import sys

import pytest

import lrpcc
from tests.roads.town import shops
from tests.support import worked_example


@pytest.fixture
def instance(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "map.json").write_text("<osm>")
    lrpcc.save(shops(), "in.json")
    return "in.json"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("", "name either a map"),
        ("--map a.osm --server nowhere", "name either a map"),
        ("--server nowhere", "such as http://localhost:5000"),
        ("--server file:///map", "such as http://localhost:5000"),
        ("--server nowhere --weight-t 7", "a server has its own vehicle"),
        ("--map a.osm --weight-t 18000", "weight_t must be at most 200"),
        ("--map a.osm --height-m 0", "height_m must be a number above 0"),
        ("--map a.osm --time-factor nan", "time_factor must be a number above 0"),
        ("--map a.osm -o out.csv", "cannot hold an instance"),
        ("--map a.osm -o in.json", "is also an input"),
        ("--map map.json -o map.json", "is also an input"),
    ],
)
def test_bad_usage(cli, instance, options, message):
    outcome = cli("roads", instance, "-o", "out.json", *options.split())
    assert outcome.status == 2 and message in outcome.err


def test_places_need_lat_and_lon():
    with pytest.raises(lrpcc.InputError, match="'example' gives none"):
        lrpcc.roads(worked_example(), map="a.osm")
    some = shops(travel={"distance_km": [[1] * 3] * 3})
    with pytest.raises(lrpcc.InputError, match=r"^client 'B' needs lat and lon$"):
        lrpcc.roads(some.replace(clients=[some.clients[0], {"id": "B"}]), map="a.osm")


def test_without_the_extra_the_command_says_what_to_do(cli, instance, monkeypatch):
    monkeypatch.setitem(sys.modules, "osrm", None)
    outcome = cli("roads", instance, "--map", "a.osm", "-o", "out.json")
    assert outcome.status == 2 and "pip install '.[roads]'" in outcome.err
    assert ("needs Python 3.12" in outcome.err) == (sys.version_info < (3, 12))


@pytest.mark.parametrize("command", ["check", "solve --iterations 10 --workers 1", "exact"])
def test_estimated_times_are_called_so_once(cli, instance, command):
    lrpcc.save(shops(travel={"time_min": [[1] * 3] * 3}), "timed.json")
    lrpcc.save(worked_example(), "plane.json")
    for path, times in ((instance, 1), ("timed.json", 0), ("plane.json", 0)):
        status, out, err = cli(*command.split(), path)
        assert status == 0
        assert (out + err).count("are estimates") == (out + err).count("lrpcc roads") == times

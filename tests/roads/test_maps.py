"""`lrpcc roads --map`, on the made-up town."""

import gzip
import json
import random
import re

import numpy as np
import pytest

import lrpcc
from lrpcc.problem.control import Control
from tests.cli.running import run_lrpcc
from tests.fuzzing import damaged, refusal_of, rounds
from tests.roads.town import at, shops, town


def refusal(instance, path, **options):
    with pytest.raises(lrpcc.InputError) as caught:
        lrpcc.roads(instance, map=path, **options)
    return str(caught.value)


@pytest.mark.parametrize(
    ("truck", "km"), [({}, 6.0), ({"weight_t": 7.5}, 4.0), ({"height_m": 3}, 2.2)]
)
def test_a_truck_takes_the_first_bridge_that_bears_it(town_map, truck, km):
    travel = lrpcc.roads(shops(), map=town_map, **truck).travel
    assert travel.distance_km[0, 1] == pytest.approx(km, abs=0.01)
    assert travel.time_min[0, 1] == pytest.approx(60 * km / 25, abs=0.5)  # and its turns


def test_a_one_way_street_makes_the_way_back_longer(town_map):
    km = lrpcc.roads(shops(), map=town_map).travel.distance_km
    assert (km[1, 2], km[2, 1]) == pytest.approx((1.0, 3.0), abs=0.01)


def test_the_factor_changes_times_alone(town_map):
    plain, slow = (lrpcc.roads(shops(), map=town_map, time_factor=f).travel for f in (1, 1.5))
    assert slow.time_min == pytest.approx(1.5 * plain.time_min, abs=1e-3)
    assert (slow.distance_km == plain.distance_km).all()


@pytest.mark.parametrize("name", ["out.json", "out.xlsx", "out"])
def test_the_command_changes_nothing_but_the_travel(cli, town_map, tmp_path, name):
    lrpcc.save(shops(), tmp_path / "in.json")
    outcome = cli("roads", tmp_path / "in.json", "--map", town_map, "-o", tmp_path / name)
    assert outcome.status == 0 and "from town.osm for a truck of 18 t and 4 m" in outcome.out
    routed = lrpcc.load(tmp_path / name)
    assert routed == lrpcc.roads(shops(), map=town_map)
    assert routed.replace(travel={}, road_map=None) == shops()
    assert routed.replace(road_map=None).fingerprint() == routed.fingerprint()


def test_blocks_and_shared_spots_give_the_same_table(town_map, monkeypatch):
    instance = shops({f"C{n}": (2, 0.1 + n % 6 / 4) for n in range(8)})
    whole = lrpcc.roads(instance, map=town_map)
    monkeypatch.setattr("lrpcc.io.maps.graph.RoadGraph.block_size", 3)
    assert lrpcc.roads(instance, map=town_map) == whole
    assert whole.travel.distance_km[1, [2, 7]] == pytest.approx([0.25, 0], abs=0.001)


def test_a_pair_with_no_road_is_null(town_map, tmp_path):
    instance = shops({"A": (2, 0.1), "I": (6.9, 0.5)}, {"D": (0, 0.5), "E": (6.1, 0.5)})
    lrpcc.roads(instance, tmp_path / "out.json", map=town_map)
    travel = json.loads((tmp_path / "out.json").read_text())["travel"]
    for matrix in (travel["distance_km"], travel["time_min"]):
        assert [[cell is None for cell in row] for row in matrix] == [
            [(row + column) % 2 == 1 for column in range(4)] for row in range(4)
        ]


def test_every_stop_out_of_reach_is_refused_by_id_with_its_distance(cli, town_map, tmp_path):
    stops = {"A": (2, 0.1), "field": (1, 2.8), "abroad": (2, 52), "isle": (6, 0.5), "end": (2, -1)}
    instance = shops(stops)
    swapped = {"id": "swapped", "lat": at(0, 1)["lon"], "lon": at(0, 1)["lat"]}
    lrpcc.save(instance.replace(clients=[*instance.clients, swapped]), tmp_path / "in.json")
    outcome = cli("roads", tmp_path / "in.json", "--map", town_map, "-o", tmp_path / "out.json")
    assert outcome.status == 2 and not (tmp_path / "out.json").exists()
    expected = [
        "'field' is 80. m from the nearest road .* --max-snap-m",
        r"'abroad' is 50\.. km from the nearest road .* off the map",
        r"'isle' is cut off: no road .* depot 'D' is 6\.1 km away",
        r"'end' is cut off: the truck can get to it, but cannot leave .* 2\.3 km away",
        "'swapped' is .* km from .* look swapped",
    ]
    errors = [line for line in outcome.err.splitlines() if line.startswith("error")]
    assert all(re.search(*pair) for pair in zip(expected, errors, strict=True)), errors


def test_a_refusal_is_the_last_that_the_process_says(town_map, tmp_path):
    lrpcc.save(shops({"abroad": (2, 52)}), tmp_path / "in.json")
    ended = run_lrpcc("roads", "in.json", "--map", town_map, "-o", "out.json", cwd=tmp_path)
    assert ended.returncode == 2 and ended.stderr.endswith("is it off the map?\n")


def test_a_file_too_large_to_read_back_is_not_written(town_map, tmp_path, monkeypatch):
    monkeypatch.setattr("lrpcc.io.instance_json.MAX_FILE_BYTES", 500)
    with pytest.raises(lrpcc.OutputError, match="too large for one file; name a folder"):
        lrpcc.roads(shops(), tmp_path / "out.json", map=town_map)


def test_on_a_large_map_an_island_is_not_moved_to_the_mainland(extra, tmp_path):
    """OSRM passes over small networks once there is a large one."""
    sketch = town()
    for step in range(400):  # a long street with dead ends
        sketch.road((0, -step / 50), (0, -(step + 1) / 50), (-0.1, -(step + 1) / 50))
    message = refusal(shops({"A": (2, 0.1), "isle": (6, 0.52)}), sketch.save(tmp_path / "a.osm"))
    assert re.fullmatch(r"client 'isle' is cut off: .* 20 m from it, .* 3\.0 km away", message)


def test_a_depot_that_is_cut_off_gets_the_blame(town_map, caplog):
    message = refusal(shops(depots={"E": (6, 0.5)}), town_map)
    assert message.startswith("depot 'E' is cut off") and "\n" not in message
    routed = lrpcc.roads(shops(depots={"D": (0, 0), "E": (6, 0.5)}), map=town_map)
    assert "depot 'E' is cut off" in caplog.text and np.isnan(routed.travel.time_min[1, 2])


def test_a_long_walk_may_be_allowed_and_is_named(town_map, caplog):
    lrpcc.roads(shops({"field": (1, 2.8)}), map=town_map, max_snap_m=1000)
    assert re.search("not counted: client 'field' 80. m", caplog.text)


def test_the_users_own_matrices_are_not_dropped_in_silence(town_map, caplog):
    lrpcc.roads(shops(travel={"time_min": [[0, 1, None], [1, 0, 1], [1, 1, 0]]}), map=town_map)
    assert "replace the instance's own time_min, so pairs that had no road" in caplog.text


@pytest.fixture
def pbf(town_map, tmp_path):
    import osmium

    with osmium.SimpleWriter(tmp_path / "town.osm.pbf") as writer:
        osmium.apply(town_map, writer)
    return tmp_path / "town.osm.pbf"


def test_a_map_is_known_by_its_content(town_map, pbf, tmp_path):
    expected = lrpcc.roads(shops(), map=town_map).travel
    (tmp_path / "-Café (1)").write_bytes(gzip.compress(town_map.read_bytes()))
    unsorted = town().save(tmp_path / "unsorted.OSM", reversed)
    for path in (pbf, tmp_path / "-Café (1)", unsorted):
        assert lrpcc.roads(shops(), map=path).travel == expected


def test_a_broken_map_gets_a_clear_error(town_map, pbf, tmp_path, empty_cache):
    xml = town_map.read_bytes()
    for content, cause in (
        (b"", "the file is empty"),
        (b"<!DOCTYPE html><html>Not found", "not an OpenStreetMap map .* a web page"),
        (b"id,lat,lon", "not an OpenStreetMap map"),
        (xml[:500], r"cannot be read \(XML parsing error at line \d"),
        (pbf.read_bytes()[:-20], r"cannot be read \(PBF error"),
        (xml.replace(b"residential", b"footway"), "has no road that a truck of 18 t"),
        (re.sub(b'(id|ref)="', rb'\1="-', xml), "negative"),
    ):
        (path := tmp_path / "broken.osm.pbf").write_bytes(content)
        assert re.match(f"{re.escape(str(path))}: .*{cause}", refusal(shops(), path))
    assert list(empty_cache.rglob("map.osrm*")) == []
    assert "no such file" in refusal(shops(), tmp_path / "absent.osm")
    assert "is not a file" in refusal(shops(), tmp_path)


def test_a_map_past_the_limit_is_not_read(town_map, tmp_path):
    with (path := tmp_path / "planet.osm").open("wb") as file:
        file.write(town_map.read_bytes())
        file.truncate(8 * 2**30 + 1)
    assert "larger than the limit of 8 GiB" in refusal(shops(), path)


def with_one_attribute_changed(xml, rng):
    start, end = rng.choice([found.span(1) for found in re.finditer(rb'="([^"]*)"', xml)])
    values = [
        b"",
        b"-1",
        b"0",
        b"181",
        b"nan",
        b"1e999",
        b"9" * 19,
        b"x" * 2000,
        b"1.2.3'",
        b"\xff",
    ]
    return xml[:start] + rng.choice(values) + xml[end:]


def test_damaged_maps(town_map, pbf, tmp_path, empty_cache):
    """OSRM, which takes far longer than reading the streets, gets every fifteenth."""
    from lrpcc.io.maps.map_file import open_map
    from lrpcc.io.maps.streets import streets_of

    def streets(path):
        return streets_of(open_map(path, Control()), Control())

    rng, xml, outcomes = random.Random(0), town_map.read_bytes(), set()
    wholes = [xml, gzip.compress(xml, mtime=0), pbf.read_bytes()]
    for number in rounds(90):
        content = (
            damaged(rng.choice(wholes), rng) if number % 2 else with_one_attribute_changed(xml, rng)
        )
        (path := tmp_path / "damaged").write_bytes(content)
        message = refusal_of(streets, path)
        assert message.startswith(str(path)) or not message
        outcomes.add(bool(message))
        if number % 15 == 0:
            refusal_of(lrpcc.roads, shops(), map=path)
    assert outcomes == {True, False}

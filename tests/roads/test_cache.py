"""The prepared graph is kept, and is never used unless whole."""

import logging
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

import lrpcc
from tests.cli.running import LRPCC, Running
from tests.roads.town import Sketch, shops, town


@pytest.fixture
def preparations(caplog, empty_cache):
    caplog.set_level(logging.INFO, "lrpcc")
    return lambda: caplog.text.count("Preparing")


@pytest.mark.parametrize("large_bytes", [1, 2**30])
def test_a_graph_is_kept_for_each_map_and_truck(
    extra, tmp_path, preparations, monkeypatch, large_bytes
):
    monkeypatch.setattr("lrpcc.io.maps.map_file._LARGE_BYTES", large_bytes)
    path = town().save(tmp_path / "town.osm")

    def km(path, **options):
        routed = lrpcc.roads(shops(), map=path, **options)
        return round(routed.travel.distance_km[0, 1], 1), preparations()

    assert km(path) == km(town().save(tmp_path / "copy.osm"), time_factor=2) == (6.0, 1)
    assert km(path, height_m=3) == (2.2, 2)
    path.write_text(path.read_text().replace('v="3.2"', 'v="4.2"'))
    assert km(path) == (2.2, 3)


@pytest.mark.parametrize(
    ("name", "damage"),
    [
        ("map.osrm.hsgr", lambda whole: whole[:5]),
        ("map.osrm.hsgr", lambda whole: bytes(len(whole))),
        ("checksums.json", lambda whole: b""),
        ("checksums.json", lambda whole: b"{}"),
    ],
)
def test_a_damaged_graph_is_made_again(town_map, empty_cache, preparations, name, damage):
    first = lrpcc.roads(shops(), map=town_map)
    (file,) = empty_cache.glob(f"*/{name}")
    file.write_bytes(damage(file.read_bytes()))
    for _ in range(2):
        assert lrpcc.roads(shops(), map=town_map) == first and preparations() == 2


def test_runs_at_one_time_prepare_it_once(town_map, tmp_path, empty_cache):
    lrpcc.save(shops(), tmp_path / "in.json")

    def run(name):
        command = [*LRPCC, "roads", tmp_path / "in.json", "--map", town_map, "-o", tmp_path / name]
        return subprocess.run(command, capture_output=True, text=True, check=True).stderr

    with ThreadPoolExecutor() as pool:
        notes = "".join(pool.map(run, ["a.json", "b.json"]))
    assert notes.count("Preparing") == 1
    assert len({(tmp_path / f"{name}.json").read_text() for name in "ab"}) == 1


def test_progress_is_read_from_what_osrm_prints(town_map, empty_cache, tmp_path):
    from lrpcc.io.maps.preparing import _share_done

    lrpcc.roads(shops(), map=town_map)
    printed = next(empty_cache.glob("*/contract.log")).read_text()
    for so_far, share in (("".join(printed.partition(" 30% ")[:2]), 0.3), (printed, None)):
        (tmp_path / "log").write_text(so_far)
        assert _share_done(tmp_path / "log") == share


@pytest.mark.parametrize("fault", ["a file in its place", "a full disk"])
def test_a_cache_that_cannot_be_written_costs_only_time(
    town_map, empty_cache, monkeypatch, caplog, fault
):
    from lrpcc.io.maps import preparing

    def run(command, folder, *others, usual=preparing._run):
        is_full = folder.is_relative_to(empty_cache) and command[0] == "contract"
        return (1, "No space left on device") if is_full else usual(command, folder, *others)

    if fault == "a full disk":
        monkeypatch.setattr(preparing, "_run", run)
    else:
        monkeypatch.setenv("XDG_CACHE_HOME", str(town_map))
    for _ in range(2):
        assert round(lrpcc.roads(shops(), map=town_map).travel.distance_km[0, 1], 1) == 6.0
    assert caplog.text.count("cannot be kept here") == 1 and "set XDG_CACHE_HOME" in caplog.text
    assert list(empty_cache.rglob("map.osrm*")) == []


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_run_does_no_harm(extra, tmp_path, empty_cache, number):
    sketch = Sketch()
    for step in range(16):
        sketch.road(*((step / 5, other / 5) for other in range(16)))
        sketch.road(*((other / 5, step / 5) for other in range(16)))
    path = sketch.save(tmp_path / "grid.osm")
    lrpcc.save(shops(), tmp_path / "in.json")
    with Running("roads", tmp_path / "in.json", "--map", path, "-o", tmp_path / "out.json") as run:
        process = psutil.Process(run.process.pid)
        osrm = run.wait_until(
            lambda: next((at for at in process.children() if "contract" in at.name()), None)
        )
        osrm.suspend()  # so the work cannot end before the signal
        try:
            run.wait_for("Indexing the roads")
            status = run.end(number)
            if number == signal.SIGINT:
                assert status == 130 and not osrm.is_running()
                assert list(empty_cache.rglob("*.log")) == []
        finally:
            if osrm.is_running():
                osrm.kill()
    assert not (tmp_path / "out.json").exists()
    assert lrpcc.roads(shops(), map=path).travel.distance_km[1, 2] == pytest.approx(1, abs=0.01)
    assert len([entry for entry in empty_cache.iterdir() if entry.is_dir()]) == 1

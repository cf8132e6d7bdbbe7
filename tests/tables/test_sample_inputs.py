"""The sample tables: each stands for a way in which planners save theirs."""

import pytest

from lrpcc.api.loading import load
from tests.support import DATA

INPUTS = DATA / "inputs"
REFUSED = {
    "duplicate-id": ["row 5, column A (id), id '012'", "row 3 has the same id at another place"],
    "unknown-cargo": ["row 3, column G (cargo)", "'frzen'; did you mean 'frozen'?"],
    "negative-weight": ["row 4, column E (delivery_kg), id '013': must be at least 0"],
    "window-reversed": ["row 6, column I (latest_min), id '034'", "26:00"],
    "no-coordinates": ["addresses are not geocoded", "lat and lon", "matrix"],
}
INFEASIBLE = {
    "too-heavy": ["'012'", "13000 kg", "12500 kg"],
    "too-early": ["'055'", "earliest possible arrival is 05:51", "ends at 05:10"],
    "depots-too-small": ["3650.75 kg", "3000 kg"],
    "lat-lon-swapped": ["'007'", "out of reach", "latitude and longitude look swapped"],
}


def test_the_clean_tables():
    instance = load(INPUTS / "clean")
    assert [client.id for client in instance.clients] == ["007", "012", "013", "021", "034", "055"]
    assert instance.clients[0].model_dump(exclude_defaults=True) == {
        **{"id": "007", "name": "Café Nord", "lat": 48.1712, "lon": 11.5541, "cargo": "chilled"},
        "delivery_kg": 420.5,
        **{"earliest_min": 450, "latest_min": 570, "service_min": 15},
    }
    south = instance.depots[1]
    assert (south.capacity_kg, south.fee, south.opens_min, south.closes_min) == (
        2500,
        450,
        330,
        1020,
    )


@pytest.mark.parametrize("path", sorted((INPUTS / "same").iterdir()), ids=lambda path: path.name)
def test_the_same_instance_as_clean(path):
    assert load(path).replace(name="clean") == load(INPUTS / "clean")


@pytest.mark.parametrize("case", REFUSED)
def test_refused_with_one_located_fault(case, cli):
    status, out, err = cli("check", INPUTS / "refused" / case)
    assert (status, out, len(err.splitlines())) == (2, "", 1)
    assert all(part in err for part in ["clients.csv: row", *REFUSED[case]]), err


@pytest.mark.parametrize("command", ["check", "solve", "exact"])
@pytest.mark.parametrize("case", INFEASIBLE)
def test_infeasible_with_the_reason_in_figures(case, command, cli):
    status, out, err = cli(command, INPUTS / "infeasible" / case)
    assert status == 3
    assert all(part in out + err for part in INFEASIBLE[case]), out + err


def test_any_command_says_which_columns_it_took_and_ignored(cli, tmp_path):
    status, _, err = cli("convert", INPUTS / "same/warehouse-export", "-o", tmp_path / "a.json")
    assert status == 0
    assert "'TOTAL_WEIGHT_KG' for delivery_kg" in err
    assert "ignored 'INDEX'" in err


def test_check_shows_totals_and_units(cli):
    status, out, _ = cli("check", INPUTS / "same/units-in-headers")
    assert status == 0
    assert "3650.75 kg (general 310, chilled 1940.75, frozen 1400)" in out
    assert "'Service (s)' for service_min (from s)" in out
    assert "Worth a look" not in out


def test_files_named_one_by_one(cli, tmp_path):
    files = ["--clients", INPUTS / "same/european/clients.csv"]
    assert cli("check", *files).status == 2
    files += ["--depots", INPUTS / "same/time-cells.xlsx"]
    (tmp_path / "fleet.txt").write_text("Type\tCapacity (t)\tQty\nvan\t1,5\t4\n")
    files += ["--vehicles", tmp_path / "fleet.txt"]
    assert cli("convert", *files, "-o", tmp_path / "a.json").status == 0
    instance, clean = load(tmp_path / "a.json"), load(INPUTS / "clean")
    assert instance.places == clean.places
    assert [(v.id, v.payload_kg, v.count) for v in instance.vehicles] == [("van", 1500, 4)]

"""`Instance.from_dict` takes what pandas and numpy give."""

import datetime as dt

import numpy as np
import pandas as pd
import pytest

import lrpcc
from lrpcc import Instance
from tests.support import DATA

DEPOTS = [{"id": "D"}]
CLIENTS = [{"id": "7", "delivery_kg": 5, "latest_min": 450}, {"id": "8", "cargo": "frozen"}]
KM = [[0, 1, 2], [3, 0, None], [5, 6, 0]]
PLAIN = Instance.from_dict({"depots": DEPOTS, "clients": CLIENTS, "travel": {"distance_km": KM}})


def made(clients=CLIENTS, km=KM, **others):
    fields = {"depots": DEPOTS, "clients": clients, "travel": {"distance_km": km}}
    return Instance.from_dict({**fields, **others})


@pytest.mark.parametrize(
    "clients",
    [
        pd.DataFrame(CLIENTS),
        pd.DataFrame(CLIENTS).convert_dtypes(),
        pd.DataFrame(CLIENTS).set_index("id"),
        pd.DataFrame(CLIENTS).assign(id=[7.0, 8.0], latest_min=[dt.time(7, 30), None]),
        pd.DataFrame(CLIENTS).assign(latest_min=pd.to_timedelta(["07:30:00", None])),
        pd.DataFrame(CLIENTS).to_dict("records"),
        [
            {"id": np.int64(7), "delivery_kg": np.float32(5), "latest_min": np.int16(450)},
            CLIENTS[1],
        ],
    ],
)
def test_clients(clients):
    assert made(clients) == PLAIN


@pytest.mark.parametrize(
    "km",
    [
        pd.DataFrame(KM),
        pd.DataFrame(KM, ["D", 7, 8], ["D", "7", "8"]).iloc[[2, 0, 1], ::-1],
        pd.DataFrame(KM).convert_dtypes(),
        list(np.array(KM, np.float32)),
    ],
)
def test_matrices(km):
    assert made(km=km) == PLAIN


def test_flags_counts_and_settings():
    fleet = pd.DataFrame({"id": ["a", "b"], "payload_kg": [1, 2], "count": [3, np.nan]})
    instance = made(
        depots=[{"id": "D", "always_open": np.True_}],
        vehicles=fleet.assign(**{"cooling_kw.frozen": [np.nan, 4], "carries": "general, frozen"}),
        parameters={"fuel_price": np.int32(2)},
    )
    assert [(v.count, v.cooling_kw.frozen) for v in instance.vehicles] == [(3, None), (None, 4)]
    assert instance.depots[0].always_open and instance.parameters.fuel_price == 2
    assert instance.replace(travel={"distance_km": KM, "speed_kmh": np.int64(30)})


def test_frames_read_from_our_own_files():
    folder = DATA / "inputs/clean"
    frames = {t: pd.read_csv(folder / f"{t}.csv", dtype={"id": str}) for t in ("clients", "depots")}
    assert Instance.from_dict({"name": "clean", **frames}) == lrpcc.load(folder)


def test_faults_are_named():
    with pytest.raises(lrpcc.InputError, match="distance_km: has no row for '8'"):
        made(km=pd.DataFrame(KM, ["D", "7", "9"], ["D", "7", "8"]))
    with pytest.raises(lrpcc.InputError, match=r"clients\[1\].id: is missing"):
        made(pd.DataFrame(CLIENTS).assign(id=[7, np.nan]))


def test_nan_in_a_file_is_still_a_fault(tmp_path):
    (path := tmp_path / "a.json").write_text(
        '{"depots": [{"id": 1, "x": 0, "y": 0, "fee": NaN}], '
        '"clients": [{"id": 2, "x": 1, "y": 1}]}'
    )
    with pytest.raises(lrpcc.InputError, match="fee"):
        lrpcc.load(path)


def test_infinity_in_a_frame_is_no_limit():
    assert made(pd.DataFrame(CLIENTS).assign(latest_min=[450, np.inf])) == PLAIN
    with pytest.raises(lrpcc.InputError, match="delivery_kg"):
        made(pd.DataFrame(CLIENTS).assign(delivery_kg=np.inf))


def test_the_fields_of_real_fleets():
    depots = [{"id": 1, "x": 0, "y": 0}, {"id": "Lyon, east", "x": 0, "y": 0}]
    lists = [1.0, "Lyon, east", "1; Lyon, east", np.array([1]), ["Lyon, east"], np.nan, ""]
    clients = pd.DataFrame({"depots": lists, "x": 1, "y": 1, "ready_min": dt.time(6, 30)})
    fleet = pd.DataFrame({"id": ["a", "b"], "payload_kg": 9, "max_stops": [3, np.inf]})
    fleet = fleet.assign(**{"compartment_kg.frozen": [4, np.nan], "reload_min": pd.Timedelta("1h")})
    instance = Instance.from_dict({"depots": depots, "clients": clients, "vehicles": fleet})
    one, lyon = ("1",), ("Lyon, east",)
    assert [c.depots for c in instance.clients] == [one, lyon, one + lyon, one, lyon, None, None]
    assert instance.clients[0].ready_min == 390
    a, b = instance.vehicles
    assert (a.max_stops, a.compartment_kg.frozen, a.reload_min) == (3, 4, 60)
    assert (b.max_stops, b.compartment_kg) == (None, None)

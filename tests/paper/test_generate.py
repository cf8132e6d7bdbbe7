import numpy as np
import pytest

from lrpcc.analysis.generator import draw_instance
from lrpcc.api.generate import generate
from lrpcc.api.loading import load
from lrpcc.problem.network import NodeRoute
from lrpcc.problem.scorer import Scorer


def test_the_recipe():
    instance = generate(160, 20, seed=4)
    clients, speeds = instance.clients, instance.travel.speed_kmh
    ready = [client.earliest_min for client in load("C60-8-1").clients]
    assert [client.earliest_min for client in clients[:60]] == ready
    assert [client.earliest_min for client in clients[100:]] == ready
    mean = np.mean([client.delivery_kg + client.pickup_kg for client in clients])
    for client in clients:
        assert min(client.delivery_kg, client.pickup_kg) >= 100
        assert max(client.delivery_kg, client.pickup_kg) <= 1600
        service = 30 * (client.delivery_kg + client.pickup_kg) / mean
        assert client.service_min == pytest.approx(service, abs=0.005)
        assert client.latest_min == pytest.approx(client.earliest_min + client.service_min)
    for depot in instance.depots:
        assert 10_000 <= depot.capacity_kg <= 15_000
        assert 500 <= depot.fee <= 1000
        assert depot.closes_min == 720
    assert all(0 <= place.x <= 50 and 0 <= place.y <= 50 for place in instance.places)
    assert {client.cargo for client in clients} == {"general", "chilled", "frozen"}
    assert (speeds == speeds.T).all()
    assert set(speeds.ravel()) == set(range(30, 61))
    assert instance.rules == load("C60-8-1").rules


@pytest.mark.parametrize(("clients", "depots"), [(1, 1), (14, 1), (20, 4), (60, 5), (1000, 130)])
@pytest.mark.parametrize("seed", range(3))
def test_it_has_a_feasible_plan(clients, depots, seed):
    instance, homes = draw_instance(clients, depots, seed, "drawn")
    routes = [NodeRoute(home, 0, (node,)) for node, home in enumerate(homes, depots)]
    assert Scorer(instance).plan(routes) is not None


def test_a_seed_repeats_the_file(cli, tmp_path):
    for name, seed in (("a", 1), ("b", 1), ("c", 2)):
        path = tmp_path / f"{name}.json"
        assert (
            cli("generate", "--clients", 9, "--depots", 2, "--seed", seed, "-o", path).status == 0
        )
    assert (tmp_path / "a.json").read_bytes() == (tmp_path / "b.json").read_bytes()
    assert load(tmp_path / "a.json") == generate(9, 2, seed=1)
    assert load(tmp_path / "a.json").clients != load(tmp_path / "c.json").clients


def test_too_few_depots_are_said_to_be(cli, tmp_path, caplog):
    outcome = cli("generate", "--clients", 100, "--depots", 2, "-o", tmp_path / "tight.json")
    assert outcome.status == 3
    assert "has no feasible plan" in outcome.err
    assert "about 8 depots" in outcome.err
    generate(100, 2)
    assert "has no feasible plan" in caplog.text


@pytest.mark.parametrize("sizes", [(0, 1), (5, -1), (10**9, 3)])
def test_bad_sizes_are_refused(cli, tmp_path, sizes):
    outcome = cli(
        "generate", "--clients", sizes[0], "--depots", sizes[1], "-o", tmp_path / "x.json"
    )
    assert outcome.status == 2
    assert not list(tmp_path.iterdir())

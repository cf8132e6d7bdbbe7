"""`lrpcc roads --server`: against a real osrm-routed, and against stand-ins that misbehave."""

import base64
import json
import random
import socket
import subprocess
import threading
import time
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest

import lrpcc
from lrpcc.problem.control import Control
from lrpcc.problem.truck import truck_for
from tests.fuzzing import damaged, refusal_of, rounds, with_one_value_changed
from tests.roads.town import shops

TABLE = {
    "code": "Ok",
    "distances": [[0, 1500], [2500, 0]],
    "durations": [[0, 90], [150, 0]],
    "sources": [{"distance": 3}] * 2,
    "destinations": [{"distance": 3}] * 2,
}
ONE_SHOP = shops({"A": (2, 0.1)})


@pytest.fixture
def routed(town_map):
    """Starts osrm-routed on the town, and gives its address."""
    import osrm

    from lrpcc.io.maps.map_file import open_map
    from lrpcc.io.maps.preparing import prepared_graph

    graph = prepared_graph(open_map(town_map, Control()), truck_for(shops()), Control())
    processes = []

    def start(*options):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port = probe.getsockname()[1]
        program = Path(osrm.__file__).parent / "bin" / "osrm-routed"
        command = [program, graph, "-i", "127.0.0.1", "-p", str(port), "-t", "1", *options]
        processes.append(process := subprocess.Popen(command, stdout=subprocess.PIPE, text=True))
        assert any("waiting for requests" in line for line in process.stdout)
        threading.Thread(target=process.stdout.read, daemon=True).start()
        return f"http://127.0.0.1:{port}"

    yield start
    for process in processes:
        process.kill()
        process.wait()


@pytest.mark.parametrize(("stops", "options"), [(130, ()), (12, ("--max-table-size", "4"))])
def test_a_real_server_gives_the_maps_table_in_blocks(routed, town_map, stops, options):
    instance = shops({"B": (2.9, 0), **{f"C{n}": (2, 0.1 + n / 80) for n in range(stops)}})
    served = lrpcc.roads(instance, server=routed(*options) + "/")
    mapped = lrpcc.roads(instance, map=town_map)
    assert served.travel.distance_km == pytest.approx(mapped.travel.distance_km, abs=2e-4)
    assert served.travel.time_min == pytest.approx(mapped.travel.time_min, abs=2e-3)
    assert served.road_map is None


def test_a_real_server_has_stops_refused_as_on_a_map(cli, routed, tmp_path):
    lrpcc.save(shops({"A": (2, 0.1), "far": (2, 12), "isle": (6, 0.5)}), tmp_path / "in.json")
    outcome = cli("roads", tmp_path / "in.json", "--server", routed(), "-o", tmp_path / "out.json")
    assert outcome.status == 2
    assert "'far' is 10.0 km from" in outcome.err and "'isle' is cut off" in outcome.err


def test_a_real_server_with_every_place_at_one_spot(routed):
    travel = lrpcc.roads(shops({"A": (0, 1)}, {"D": (0, 1)}), server=routed()).travel
    assert not travel.distance_km.any()


@pytest.fixture
def stand_in(monkeypatch):
    """Starts a server that gives these answers in turn, and then the last one again and again."""
    monkeypatch.setattr("lrpcc.io.maps.http_client._PAUSES_S", (0, 0))
    servers = []

    def start(*answers):
        requests = []

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                requests.append(self)
                status, body = answers[min(len(requests), len(answers)) - 1]
                if status is None:
                    time.sleep(body)
                    return
                content = body if isinstance(body, bytes) else json.dumps(body).encode()
                self.send_response(status)
                self.send_header("Location", "/elsewhere")
                self.send_header("Content-Length", str(len(content)))
                self.end_headers()
                with suppress(ConnectionError):  # the client hangs up on too long an answer
                    self.wfile.write(content)

        servers.append(server := ThreadingHTTPServer(("127.0.0.1", 0), Handler))
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        return f"http://127.0.0.1:{server.server_port}", requests

    yield start
    for server in servers:
        server.shutdown()
        server.server_close()


def test_a_passing_failure_is_tried_again(stand_in):
    url, requests = stand_in((503, ""), (None, 0), (200, TABLE))
    travel = lrpcc.roads(ONE_SHOP, server=url + "/osrm").travel
    assert travel.distance_km.tolist() == [[0, 1.5], [2.5, 0]] == travel.time_min.tolist()
    assert len(requests) == 3
    assert requests[0].path.startswith("/osrm/table/v1/driving/19.999102,0.000000;20.017966,")


@pytest.mark.parametrize(
    ("answer", "tries", "message"),
    [
        ((503, ""), 3, "gave up after 3 tries: HTTP 503"),
        ((None, 0), 3, "gave up after 3 tries: .* is the server running"),
        ((404, b"<html>"), 1, r"\(HTTP 404\) is not OSRM's"),
        ((200, [1]), 1, "is not OSRM's"),
        ((302, ""), 1, "it redirects"),
        ((401, ""), 1, "denies access"),
        ((400, {"code": "NoSegment", "message": "No road"}), 1, "OSRM says NoSegment: No road"),
        ((400, {"code": "TooBig"}), 2, "OSRM says TooBig"),
        ((200, {**TABLE, "distances": [[0, 1]]}), 1, "not the table"),
        ((200, {**TABLE, "distances": [[0, 10**400], [1, 0]]}), 1, "not the table"),
        ((200, {**TABLE, "distances": [[0, -5000], [1, 0]]}), 1, "not the table"),
        ((200, {**TABLE, "durations": [[0, float("inf")], [1, 0]]}), 1, "not the table"),
        ((200, {**TABLE, "sources": [{"distance": None}] * 2}), 1, "not the table"),
        ((200, {"code": "Ok", "durations": TABLE["durations"]}), 1, "not the table"),
    ],
)
def test_a_failure_is_named_and_tries_are_bounded(stand_in, answer, tries, message):
    url, requests = stand_in(answer)
    with pytest.raises(lrpcc.InputError, match=f"{url}: .*{message}"):
        lrpcc.roads(ONE_SHOP, server=url)
    assert len(requests) == tries


def test_a_silent_server_is_given_up(stand_in):
    url, _ = stand_in((None, 5))
    with pytest.raises(lrpcc.InputError, match=r"3 tries: no answer within 0\.05 s"):
        lrpcc.roads(ONE_SHOP, server=url, timeout=0.05)


def test_a_password_is_sent_but_never_shown(stand_in):
    url, requests = stand_in((403, ""))
    with pytest.raises(lrpcc.InputError) as caught:
        lrpcc.roads(ONE_SHOP, server=url.replace("//", "//me:s%40cret@"))
    assert base64.b64decode(requests[0].headers["Authorization"].split()[1]) == b"me:s@cret"
    assert "cret" not in str(caught.value)


def test_no_proxy_sees_the_coordinates(stand_in, monkeypatch):
    (url, _), (proxy, proxied) = stand_in((200, TABLE)), stand_in((502, ""))
    for name, value in {"http_proxy": proxy, "no_proxy": "", "NO_PROXY": ""}.items():
        monkeypatch.setenv(name, value)
    assert lrpcc.roads(ONE_SHOP, server=url).travel.distance_km[0, 1] == 1.5 and not proxied


def test_an_answer_past_the_limit(stand_in, monkeypatch):
    monkeypatch.setattr("lrpcc.io.maps.http_client.MAX_ANSWER_BYTES", 2**20)
    url, requests = stand_in((200, b" " * (2**20 + 1)))
    assert "larger than the limit of 1 MiB" in refusal_of(lrpcc.roads, ONE_SHOP, server=url)
    assert len(requests) == 1


def test_a_servers_words_stay_text_on_one_line(cli, stand_in, tmp_path):
    url, _ = stand_in((400, {"code": "[/bold]", "message": "\x1b[2J\nSaved."}))
    lrpcc.save(ONE_SHOP, tmp_path / "in.json")
    outcome = cli("roads", tmp_path / "in.json", "--server", url, "-o", tmp_path / "out.json")
    assert outcome.err.endswith(f"error: {url}: OSRM says [/bold]: \\x1b[2J Saved.\n")


def test_damaged_answers(stand_in):
    rng, answers, outcomes = random.Random(0), [], set()
    whole = {**TABLE, "waypoints": [{"distance": 3}]}
    far = {**whole, "sources": [{"distance": 9000}] * 2}  # so that the nearest road is asked for
    for number in rounds(200):
        body = json.dumps(with_one_value_changed(rng.choice([whole, whole, far]), rng)).encode()
        status = rng.choice([200] * 12 + [204, 299, 400, 414, 503, 999])
        answers.append((status, body if number % 4 else damaged(body, rng)))
    url, requests = stand_in(*answers)
    while len(requests) < len(answers):
        message = refusal_of(lrpcc.roads, ONE_SHOP, server=url)
        assert message.startswith((url, "client 'A'", "depot 'D'")) or not message
        outcomes.add(bool(message))
    assert outcomes == {True, False}

"""Past a limit the refusal is plain, and needs little memory and processor time."""

import json
import resource
import sys

import pytest

import lrpcc
from tests.cli.running import run_lrpcc
from tests.support import small_path

MEMORY_BYTES, CPU_SECONDS = 2**30, 60

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the caps")


def capped(*arguments, memory=MEMORY_BYTES):
    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (memory, memory))
        resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))

    return run_lrpcc(*arguments, preexec_fn=cap)


def instance(clients, **fields):
    stops = [
        {"id": number, "x": number % 70, "y": number // 70, "delivery_kg": 100, **fields}
        for number in range(clients)
    ]
    return json.dumps({"depots": [{"id": "D", "x": 0, "y": 0}], "clients": stops})


def with_unknown_keys():
    return instance(4000, **{f"deliverykg{number}": 1 for number in range(40)})


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (lambda: instance(5200), "5201 depots and clients; the limit is 5200"),
        (lambda: instance(90_000), "the limit is 5200"),
        (lambda: "[" * 10**6, "nested deeper than 20 levels"),
        (lambda: "[" + "[]," * 4_000_000 + "[]]", "more lists and objects than the limit"),
        (lambda: json.dumps({"k" * 10**7: 1}), "unknown key"),
        (with_unknown_keys, "and 159950 more faults"),
    ],
    ids=["places", "clients", "depth", "lists", "key", "faults"],
)
def test_an_instance_past_a_limit(tmp_path, text, cause):
    (path := tmp_path / "instance.json").write_text(text())
    ended = capped("check", path)
    assert ended.returncode == 2 and cause in ended.stderr and len(ended.stderr) < 20_000


def test_a_file_past_the_size_limit_or_with_no_end(tmp_path):
    with (path := tmp_path / "large.json").open("wb") as file:
        file.truncate(2**32)
    for arguments in (["check", path], ["validate", small_path("small-01"), "/dev/zero"]):
        ended = capped(*arguments)
        assert ended.returncode == 2 and "larger than the limit of 256 MiB" in ended.stderr


def test_generate_past_the_limit(tmp_path):
    ended = capped("generate", "--clients", 10**9, "--depots", 1, "-o", tmp_path / "a.json")
    assert ended.returncode == 2 and "the limit is 5200" in ended.stderr


def test_two_thousand_clients_are_solved_and_validated(tmp_path):
    (path := tmp_path / "instance.json").write_text(instance(2000))
    lrpcc.solve(small_path("small-01"), iterations=1, workers=1)  # compiles
    front = tmp_path / "front.json"
    assert capped("solve", path, "--iterations", 500, "--workers", 1, "-o", front).returncode == 0
    assert capped("validate", path, front).returncode == 0


def test_too_little_memory_is_said_plainly(tmp_path):
    (path := tmp_path / "instance.json").write_text(instance(4999))
    ended = capped("solve", path, "--iterations", 1, memory=400 * 2**20)
    assert ended.returncode == 2 and "\nerror: out of memory" in ended.stderr

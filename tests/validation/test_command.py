import json

import pytest

from lrpcc.api.loading import save
from tests.support import small_path, worked_example


@pytest.fixture
def check(cli, tmp_path):
    """Validate plans written by hand, each the clients of one route, on the worked example."""
    save(worked_example(), tmp_path / "example.json")

    def run(*routes, options=()):
        plans = [{"routes": [{"depot": "D", "vehicle": "h1", "clients": one}]} for one in routes]
        (tmp_path / "plan.json").write_text(json.dumps({"plans": plans}))
        return cli("validate", tmp_path / "example.json", tmp_path / "plan.json", *options)

    return run


def validate_small(cli, name):
    return cli("validate", small_path(name), small_path(name).with_suffix(".front.json"))


def test_a_good_front_passes(cli):
    assert validate_small(cli, "small-02") == (0, "All 5 plans pass validation on small-02.\n", "")


def test_a_front_with_no_plans_is_no_pass(cli):
    status, out, _ = validate_small(cli, "small-07")
    assert (status, out) == (3, "The front has no plans, so nothing was checked.\n")


def test_a_plan_written_by_hand_is_scored(check):
    status, out, _ = check(["A", "B"])
    assert status == 0
    assert out.splitlines()[1].split() == ["1", "435.34", "2.0320", "yes"]


def test_a_broken_plan_says_what_broke_and_is_still_scored(check):
    status, out, _ = check(["B", "A"])
    failure, _, scores, verdict = out.splitlines()
    assert (status, verdict) == (1, "The plan fails validation on example.")
    assert failure.startswith("plan 1: (27) route 1 reaches A at minute 220")
    assert scores.endswith("no")


def test_a_long_list_of_failures_is_cut_unless_all_are_asked_for(check):
    plans = 45 * [["A"]]
    assert "... and 5 more; --all prints them." in check(*plans).out
    assert check(*plans, options=["--all"]).out.count("client B is on no route") == 45


def test_an_id_stays_text(check):
    assert r"'[red]\x1b[2J'" in check(["A", "B", "[red]\x1b[2J"]).out


def test_a_missing_front_is_bad_input(cli, tmp_path):
    status, _, err = cli("validate", "C20-4-1", tmp_path / "none.json")
    assert status == 2
    assert "none.json" in err

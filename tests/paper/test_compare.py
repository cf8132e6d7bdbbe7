import csv
import json
import math
from dataclasses import replace

import numpy as np
import pytest
from pymoo.indicators.gd import GD
from pymoo.indicators.igd import IGD
from pymoo.indicators.igd_plus import IGDPlus

from lrpcc.analysis.indicators import ReferenceFront, least_costs
from lrpcc.api.compare import compare
from lrpcc.api.loading import save
from lrpcc.problem.errors import InputError
from lrpcc.problem.plan import Front, Plan
from tests.support import hypervolume_share, reference_front


def front_of(*points, instance="example"):
    return Front(instance, "heuristic", tuple(Plan((), *map(float, point)) for point in points))


WHOLE = front_of((100, 20), (150, 14), (200, 10))
PART = front_of((100, 20), (180, 18))


def test_a_case_worked_by_hand():
    # Scaled, the merged front is (0, 1), (0.5, 0.4), (1, 0), and PART is (0, 1), (0.8, 0.8).
    comparison = compare({"whole": WHOLE, "part": PART})
    assert comparison.reference_point == pytest.approx((210, 21))
    assert comparison.indicators["whole"] == pytest.approx((0.51, 1, 0, 0, 0, 1))
    assert comparison.indicators["part"] == pytest.approx(
        (0.17, 1 / 3, 0.25, (0.5 + math.hypot(0.2, 0.8)) / 3, (0.5 + 0.8) / 3, 1 / 3)
    )


def test_agreement_with_pymoo_and_the_share_of_a_proven_front():
    proven = np.array(reference_front("C20-4-1")[1])
    worse = proven[::3] * (1.01, 1.02)
    measured = ReferenceFront([proven, worse]).measure(worse)
    target, scaled = ((front - proven.min(0)) / np.ptp(proven, 0) for front in (proven, worse))
    assert measured[2:5] == pytest.approx([kind(target)(scaled) for kind in (GD, IGD, IGDPlus)])
    assert measured.hv_share == pytest.approx(hypervolume_share(worse, "C20-4-1"))


def test_rounding_makes_no_second_plan():
    comparison = compare(front_of((100, 20)), front_of((100 + 1e-9, 20 - 1e-10)))
    assert comparison.merged_plans == 1
    assert [own.rni for own in comparison.indicators.values()] == [1, 1]


def test_single_plans_are_scaled_by_their_value():
    comparison = compare({"best": front_of((200, 0)), "next": front_of((210, 0))})
    assert comparison.indicators["next"].igd == pytest.approx(0.05)


def test_least_costs():
    costs = least_costs(WHOLE.points(), np.array([9, 10, 15, 99]))
    assert costs.tolist() == [math.inf, 200, 150, 100]


def test_fronts_with_no_plans_or_no_scores():
    assert compare([WHOLE, Front("example", "unknown")]).table()[1]["igd"] is None
    with pytest.raises(InputError, match="no front holds a plan"):
        compare(Front("example", "unknown"))
    with pytest.raises(InputError, match="states no cost"):
        compare(WHOLE, Plan(()))


@pytest.mark.parametrize(
    ("one", "other", "warns"),
    [
        ({"fingerprint": "a"}, {"fingerprint": "b"}, True),
        ({"fingerprint": "a"}, {"instance": "another"}, True),
        ({"fingerprint": "a"}, {"fingerprint": "a", "instance": "renamed"}, False),
        ({"fingerprint": "a"}, {}, False),
    ],
)
def test_different_instances_get_a_warning(caplog, one, other, warns):
    compare(replace(WHOLE, **one), replace(PART, **other))
    assert ("different instances" in caplog.text) == warns


def test_the_command(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save(WHOLE, "whole.json")
    save(PART, "=part.json")
    outcome = cli("compare", "whole.json", "=part.json", "-o", "table.csv")
    assert "0.3333" in outcome.out
    assert "(1.1, 1.1)" in outcome.out
    rows = list(csv.DictReader((tmp_path / "table.csv").read_text().splitlines()))
    assert [(row["front"], row["plans"]) for row in rows] == [
        ("whole.json", "3"),
        ("'=part.json", "2"),
    ]
    printed = json.loads(cli("compare", "whole.json", "=part.json", "--format", "json").out)
    assert printed["fronts"][1]["gd"] == pytest.approx(0.25)
    assert cli("compare", "whole.json", "-o", "whole.json").status == 2
    assert cli("compare", "whole.json", "-o", "table.txt").status == 2

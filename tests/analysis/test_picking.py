import math

import pytest

from lrpcc.api.pick import pick
from lrpcc.problem.errors import InputError
from lrpcc.problem.plan import Front, Plan

POINTS = [(100, 10), (110, 4), (150, 3), (200, 2)]
FRONT = Front("a", "heuristic", tuple(Plan((), cost, damage) for cost, damage in POINTS))


@pytest.mark.parametrize(
    ("wish", "cost"),
    [
        ({}, 110),
        ({"which": "cheapest"}, 100),
        ({"which": "Freshest"}, 200),
        ({"which": "knee"}, 110),
        ({"which": 1}, 100),
        ({"which": "3"}, 150),
        ({"max_damage": 3}, 150),
        ({"max_damage": 99}, 100),
        ({"which": "freshest", "max_damage": 5}, 200),
        ({"which": "knee", "max_damage": 4}, 150),
        ({"damage_price": 0}, 100),
        ({"damage_price": 2}, 110),
        ({"damage_price": 40}, 150),  # a tie goes to the fresher plan
        ({"damage_price": 51}, 200),
        ({"damage_price": 2, "max_damage": 3.5}, 150),
    ],
)
def test_picks(wish, cost):
    assert pick(FRONT, **wish).cost == cost


@pytest.mark.parametrize(
    ("wish", "cause"),
    [
        ({"which": 0}, "plans run from 1 to 4"),
        ({"which": 5}, "plans run from 1 to 4"),
        ({"which": -1}, "number from 1"),
        ({"which": 1.5}, "number from 1"),
        ({"which": "cheapst"}, "did you mean 'cheapest'"),
        ({"max_damage": 1}, "its freshest has 2.000 kg"),
        ({"max_damage": -1}, "limit must be a number from 0"),
        ({"damage_price": math.nan}, "price must be a number from 0"),
        ({"damage_price": "3"}, "price must be a number from 0"),
        ({"which": "knee", "damage_price": 3}, "leave out 'knee'"),
        ({"which": 1, "max_damage": 5}, "plan 1 has 10.000 kg"),
    ],
)
def test_refuses(wish, cause):
    with pytest.raises(InputError, match=cause):
        pick(FRONT, **wish)


def test_an_empty_front_gives_its_reason():
    with pytest.raises(InputError, match="'infeasible'\ntoo heavy"):
        pick(Front("a", "infeasible", notes=("too heavy",)))


def test_unscored_plans_are_picked_by_number_only():
    first, second = Plan(()), Plan(())
    front = Front("a", "heuristic", (first, second))
    assert pick(front, 2) is second
    assert pick(first) is first
    with pytest.raises(InputError, match="state no cost"):
        pick(front, "cheapest")

"""Every family of rows can be broken, is caught when it is, and is documented."""

from itertools import permutations, product
from pathlib import Path

import numpy as np
import pytest
from pyomo.core import Constraint, Var, value

from lrpcc.formulation.arcs.build import FAMILIES, build_model
from lrpcc.formulation.arcs.graph import Graph
from lrpcc.formulation.arcs.places import Places
from lrpcc.formulation.arcs.trip import drive, exact_damage, trip_values
from lrpcc.validation.explanations import EXPLANATIONS
from lrpcc.validation.matrix import RowMatrix
from tests.arcs.cases import GOOD_ROUTES, line_instance, plan_of

BREAKING_PLANS = {
    "visit_once": ["D truck C A B"],
    "route_count": [],
    "cargo_mixing": ["D truck F A B C"],
    "cargo_carried": ["D truck C A B", "D van F"],
    "fleet_count": ["D van A", "D van C", "D truck B", "D truck F"],
    "depot_capacity": ["K truck C A B", "D truck F"],
    "one_depot": ["D truck C A B"],
    "enough_capacity": ["K truck C A B", "K truck F"],
    "payload": ["D van C A", "D truck B", "D truck F"],
    "room_at_client": ["D van C A", "D truck B", "D truck F"],
    "arrive_in_time": ["D truck B A C", "D truck F"],
    "return_in_time": ["D truck C A", "E truck B", "D truck F"],
    "route_duration": ["D truck C A", "D van B", "D truck F"],
}
# Routes cannot express these faults, so each changes some variables of the good plan.
BREAKING_VALUES = {
    "leave_again": {"x B D truck": 0},
    "same_vehicle": {"x B D truck": 0, "x B D van": 1},
    "no_two_cycle": {"x A C truck": 1},
    "return_to_own_depot": {"x B D truck": 0, "x B K truck": 1},
    "leave_from_own_depot": {"x D C truck": 0, "x K C truck": 1},
    "neighbours_share_depot": {"z A D": 0, "z A K": 1},
    "assign_to_open_depot": {"y D": 0},
    "open_depot_has_client": {"y E": 1},
    "always_open": {"y K": 0},
    "leave_open_depot": {"y D": 0},
    "open_depot_has_route": {"y E": 1},
    "lone_client_one_depot": {"x F D truck": 0, "x F K truck": 1},
    "depot_balance": {"x B D truck": 0, "x B K truck": 1},
    "client_has_route": {"z F D": 0, "z F K": 1},
    "depot_sends": {"deliveries D C truck": 2200},
    "depot_receives": {"pickups B D truck": 1800},
    "delivery_aboard": {"deliveries A B truck": 499},
    "pickup_aboard": {"pickups C A truck": 899},
    "type_sends": {"deliveries D F truck": 0, "deliveries D F van": 300},
    "type_brings_back": {"pickups B D truck": 0, "pickups B D van": 1900},
    "delivery_balance": {"deliveries D C truck": 2000, "deliveries D F truck": 400},
    "pickup_balance": {"pickups B D truck": 1800, "pickups F D truck": 100},
    "arrival_follows": {"arrival B": 100, "wait B truck": 50},
    "arrival_range": {"arrival F": 30, "wait F truck": 0},
    "wait_until_open": {"wait B truck": 61},
    "wait_only_if_early": {"early B": 0},
    "wait_by_visitor": {"wait B truck": 0, "wait B van": 60},
    "wait_at_least": {"wait F truck": 24},
    "elapsed_at_least": {"elapsed C": 29},
    "elapsed_follows": {"elapsed B": 149},
    "cold_delivery_balance": {"cold_deliveries D C": 0},
    "cold_pickup_balance": {"cold_pickups B D": 0},
    "cold_part_of_load": {"cold_deliveries D C": 0, "cold_deliveries K C": 1000},
    "cold_load_range": {"cold_deliveries C A": 999},
    "cold_ahead_follows": {"cold_ahead D C": 0},
    "cold_behind_follows": {"cold_behind B D": 0},
    "cooling_when_cold": {"cooling D C truck": 0},
    "cooling_on_used_arc": {"cooling D C truck": 0, "cooling D C van": 1},
    "cooling_while_waiting": {"cold_wait B truck": 59},
    "waits_add_up": {"waits_up_to B": 60},
    "waits_add_down": {"waits_after C": 10},
}


class WholeModel:
    """The model over every arc, usable or not."""

    def __init__(self):
        self.places = places = Places(line_instance())
        links = [link for link in permutations(places.node, 2) if set(link) & set(places.clients)]
        arcs = [(*link, h) for link in links for h in places.vehicles]
        self.model = build_model(Graph(places, arcs, product(places.clients, places.depots)))
        self.matrix = RowMatrix(self.model)

    def values(self, routes, changes=()):
        values = np.zeros(len(self.matrix.column))
        values[self.matrix.column["y", "K"]] = 1
        for route in plan_of(*routes).routes:
            columns, amounts = self.matrix.sparse(trip_values(drive(self.places, route)))
            values[columns] = amounts
        for words, amount in dict(changes).items():
            name, *index = words.split()
            values[self.matrix.column[name, tuple(index) if index[1:] else index[0]]] = amount
        return values

    def load(self, values):
        for variable in self.model.component_objects(Var):
            for index, member in variable.items():
                amount = values[self.matrix.column[variable.name, index]]
                member.set_value(amount, skip_validation=True)


@pytest.fixture(scope="module")
def whole():
    return WholeModel()


def test_every_family_has_a_case():
    assert sorted([*BREAKING_PLANS, *BREAKING_VALUES]) == sorted(FAMILIES)
    assert set(EXPLANATIONS) <= set(BREAKING_PLANS)


def test_the_good_plan_breaks_nothing(whole):
    assert whole.matrix.broken(whole.values(GOOD_ROUTES)) == []


@pytest.mark.parametrize("name", FAMILIES)
def test_a_broken_family_is_caught_just_as_pyomo_sees_it(whole, name):
    values = whole.values(BREAKING_PLANS.get(name, GOOD_ROUTES), BREAKING_VALUES.get(name, {}))
    caught = {(row.name, row.key) for row in whole.matrix.broken(values) if row.name in FAMILIES}
    assert name in {family for family, _ in caught}
    whole.load(values)
    assert caught == {
        (rows.name, index)
        for rows in whole.model.component_objects(Constraint)
        for index, row in rows.items()
        if row.slack() < -1e-9
    }


def test_a_variable_out_of_bounds_is_caught(whole):
    values = whole.values(GOOD_ROUTES, {"waits_after B": -2})
    assert whole.matrix.broken(values) == [("waits_after", "B", 2)]


def test_the_linear_damage_is_just_under_the_exact(whole):
    whole.load(whole.values(GOOD_ROUTES))
    trips = [drive(whole.places, route) for route in plan_of(*GOOD_ROUTES).routes]
    exact = sum(exact_damage(whole.places, trip) for trip in trips)
    assert 0.995 * exact < value(whole.model.damage) < exact - 1e-6


def test_every_equation_of_the_paper_has_rows_that_carry_its_number(whole):
    docs = [rows.doc for rows in whole.model.component_objects(Constraint) if len(rows)]
    assert {f"({number})" for number in range(16, 42)} <= {doc.split()[0] for doc in docs}


@pytest.mark.parametrize("family", FAMILIES.values(), ids=FAMILIES)
def test_the_docs_give_each_family_as_the_code_does(family):
    page = (Path(__file__).parents[2] / "docs" / "model.md").read_text(encoding="utf-8")
    formula = family.doc.splitlines()[0].removeprefix(f"{family.number} ").replace("*", r"\*")
    assert f"| {family.number} | `{family.name}` | {formula} |" in page

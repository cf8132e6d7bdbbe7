"""Every family of rows can be broken, is caught when it is, and is documented."""

from itertools import permutations, product
from pathlib import Path

import numpy as np
import pytest
from pyomo.core import Constraint, Var, value

from lrpcc.formulation.arcs.build import FAMILIES, RULE_VARIABLES, build_model
from lrpcc.formulation.arcs.graph import Graph
from lrpcc.formulation.arcs.objectives import exact_damage
from lrpcc.formulation.arcs.places import Places
from lrpcc.formulation.arcs.shift import drive
from lrpcc.formulation.arcs.values import rule_variables_of, shift_values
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
    "waiting_of_deliveries": {"waits_up_to F": 24},
}


# The same for the rules of docs/fleet.md, on an instance that has them all.
FLEET_ROUTES = ("7: D truck C A", "7: D truck B F")
BREAKING_FLEET_PLANS = {
    "volume_fits": ["D van C A", "D truck B F"],
    "pallets_fit": ["D van C A", "D truck B F"],
    "compartments_fit": ["D truck C A B", "D truck F"],
    "leave_from_base": ["K van A", "D truck C", "D truck B F"],
    "depot_allowed": ["D truck C A", "K truck B F"],
    "vehicle_allowed": ["D truck C A", "D van B", "D truck F"],
    "within_range": ["D van C", "D truck A", "D truck B F"],
    "stop_count": ["D van C A", "D truck B F"],
    "end_in_time": ["D van C", "D truck A", "D truck B F"],
    "time_aboard": ["D truck C A", "D truck B", "D truck F"],
    "trip_count": ["7: D truck C A", "7: D truck B", "7: D truck F"],
    "work_without_break": ["E truck A", "D truck C", "D truck B F"],
}
BREAKING_FLEET_VALUES = {
    "lateness": {"late F": 0},
    "departure_of_trip": {"departure A": 11},
    "leave_when_ready": {"departure A": 9},
    "leave_at_once": {"holds A": 0, "holder_ahead D C": 0, "holder_ahead C A": 0},
    "reload_joins_trips": {"reload C D B truck": 1},
    "time_to_reload": {"between_trips A D B truck": 14},
    "elapsed_over_trips": {"elapsed B": 100},
    "work_adds_up": {"work A D truck": 54},
    "rest_only_when_due": {"rest A D truck": 1},
    "cooling_while_resting": {"chilled.cold_rest C A truck": 0},
}


def fleet_line():
    small = {"capacity_m3": 3, "capacity_pallets": 1, "max_km": 50, "max_stops": 1, "ends_min": 70}
    rooms = {"general": 1500, "chilled": 1000, "frozen": 300}
    return line_instance(
        rules={"break_after_min": 65, "break_min": 20},
        van={"depots": ["D"], "starts_min": 5, **small},
        truck={"max_trips": 2, "reload_min": 15, "compartment_kg": rooms},
        A={"ready_min": 10, "delivery_m3": 2, "delivery_pallets": 2},
        B={"depots": ["D"], "vehicles": ["truck"], "max_aboard_min": 60},
        C={"pickup_m3": 2, "skip_cost": 50, "due_min": 30},
        F={"due_min": 60, "late_cost_per_min": 1},
    )


class WholeModel:
    """The model over every arc, usable or not."""

    def __init__(self, instance, good_routes, breaking_plans, breaking_values):
        self.good_routes, self._plans, self._changes = good_routes, breaking_plans, breaking_values
        self.places = places = Places(instance)
        links = [link for link in permutations(places.node, 2) if set(link) & set(places.clients)]
        arcs = [(*link, h) for link in links for h in places.vehicles]
        types = [vehicle.id for vehicle in instance.vehicles if vehicle.max_trips > 1]
        reloads = [(i, "D", j, h) for i, j in permutations(places.clients, 2) for h in types]
        graph = Graph(places, arcs, product(places.clients, places.depots), reloads)
        self.model, self._rule_variables = build_model(graph), rule_variables_of(graph)
        self.matrix = RowMatrix(self.model)

    def shifts(self, routes):
        return [drive(self.places, trips) for trips in plan_of(*routes).shifts]

    def values(self, routes, changes=()):
        values = np.zeros(len(self.matrix.column))
        values[self.matrix.column["y", "K"]] = 1
        for shift in self.shifts(routes):
            named = shift_values(self.places, shift, self._rule_variables)
            columns, amounts = self.matrix.sparse(named)
            values[columns] = amounts
        for words, amount in dict(changes).items():
            name, *index = words.split()
            values[self.matrix.column[name, tuple(index) if index[1:] else index[0]]] = amount
        return values

    def breaking(self, name):
        return self.values(self._plans.get(name, self.good_routes), self._changes.get(name, {}))

    def load(self, values):
        for variable in self.model.component_objects(Var):
            for index, member in variable.items():
                amount = values[self.matrix.column[variable.name, index]]
                member.set_value(amount, skip_validation=True)


@pytest.fixture(scope="module")
def whole():
    return WholeModel(line_instance(), GOOD_ROUTES, BREAKING_PLANS, BREAKING_VALUES)


@pytest.fixture(scope="module")
def fleet():
    return WholeModel(fleet_line(), FLEET_ROUTES, BREAKING_FLEET_PLANS, BREAKING_FLEET_VALUES)


def is_of_fleet(name):
    return name in BREAKING_FLEET_PLANS | BREAKING_FLEET_VALUES


def test_every_family_has_a_case():
    by_plans = [*BREAKING_PLANS, *BREAKING_FLEET_PLANS]
    assert sorted([*by_plans, *BREAKING_VALUES, *BREAKING_FLEET_VALUES]) == sorted(FAMILIES)
    worded = {name for name, family in FAMILIES.items() if family.explain}
    assert set(BREAKING_FLEET_PLANS) <= worded <= set(by_plans)


def test_the_good_plan_breaks_nothing(whole, fleet):
    assert whole.matrix.broken(whole.values(GOOD_ROUTES)) == []
    assert fleet.matrix.broken(fleet.values(FLEET_ROUTES)) == []


def test_a_rule_that_is_not_in_use_has_no_rows_and_no_variables(whole):
    names = [*RULE_VARIABLES, *filter(is_of_fleet, FAMILIES)]
    assert [name for name in names if len(whole.model.component(name))] == []


@pytest.mark.parametrize("name", FAMILIES)
def test_a_broken_family_is_caught_just_as_pyomo_sees_it(whole, fleet, name):
    case = fleet if is_of_fleet(name) else whole
    values = case.breaking(name)
    caught = {(row.name, row.key) for row in case.matrix.broken(values) if row.name in FAMILIES}
    assert name in {family for family, _ in caught}
    case.load(values)
    assert caught == {
        (rows.name, index)
        for rows in case.model.component_objects(Constraint)
        for index, row in rows.items()
        if row.slack() < -1e-9
    }


def test_a_variable_out_of_bounds_is_caught(whole):
    values = whole.values(GOOD_ROUTES, {"waits_after B": -2})
    assert whole.matrix.broken(values) == [("waits_after", "B", 2)]


def test_the_linear_damage_is_just_under_the_exact(whole):
    whole.load(whole.values(GOOD_ROUTES))
    exact = sum(exact_damage(whole.places, shift) for shift in whole.shifts(GOOD_ROUTES))
    assert 0.995 * exact < value(whole.model.damage) < exact - 1e-6


def test_every_equation_of_the_paper_has_rows_that_carry_its_number(whole):
    docs = [rows.doc for rows in whole.model.component_objects(Constraint) if len(rows)]
    assert {f"({number})" for number in range(16, 42)} <= {doc.split()[0] for doc in docs}


@pytest.mark.parametrize("family", FAMILIES.values(), ids=FAMILIES)
def test_the_docs_give_each_family_as_the_code_does(family):
    name = "fleet.md" if is_of_fleet(family.name) else "model.md"
    page = (Path(__file__).parents[2] / "docs" / name).read_text(encoding="utf-8")
    formula = family.doc.splitlines()[0].removeprefix(f"{family.number} ").replace("*", r"\*")
    assert f"| {family.number} | `{family.name}` | {formula} |" in page

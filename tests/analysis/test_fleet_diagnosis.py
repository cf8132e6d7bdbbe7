"""The reasons for infeasibility under the rules of real fleets."""

import random
import subprocess
import sys

import pytest

from lrpcc.analysis import facts, limit_reasons, premises, reach
from lrpcc.analysis.diagnosis import diagnose, why_infeasible
from lrpcc.api.check import check
from lrpcc.api.loading import load
from lrpcc.problem import rule_data
from lrpcc.problem.rule import Limit, Rule
from lrpcc.problem.rule_catalogue import LIMITS, RULES, Shortcut
from lrpcc.problem.scorer import Scorer
from tests.analysis.days import NO, day, feasible_shifts, has_plan, reasons, roads
from tests.fleet_cases import SWITCHES, with_rules
from tests.fuzzing import rounds
from tests.support import DATA, random_instance

FAR = {"x": 30, "service_min": 10}
ROOMS = {"compartment_kg": {"chilled": 600, "frozen": 300}}
FROZEN = {"cargo": "frozen", "delivery_kg": 200}


def breaks(after):
    return {"break_after_min": after, "break_min": 45}


# Each makes a day from one figure: the last that allows a plan, one that does not, and the words.
EDGES = {
    "volume": (
        lambda m3: day([{"pickup_m3": m3}], vehicles=[{"capacity_m3": 8}, {"capacity_m3": 10}]),
        *(10, 12, "'V1' (the best of 2 choices), it needs room for 12 m³, but the truck holds 10"),
    ),
    "pallets": (
        lambda n: day([{"delivery_pallets": n}], vehicles=[{"capacity_pallets": 4}]),
        *(4, 4.001, "room for 4.001 pallets, but the truck holds 4"),
    ),
    "compartment": (
        lambda kg: day([FROZEN | {"delivery_kg": kg}], vehicles=[ROOMS]),
        *(300, 301, "room for 301 kg frozen, but the truck holds 300"),
    ),
    "no compartment": (
        lambda kind: day([{"cargo": kind}], vehicles=[ROOMS]),
        *("chilled", "general", "no vehicle carries general cargo"),
    ),
    "range": (
        lambda km: day([FAR], vehicles=[{"max_km": km}]),
        *(60, 59, "at least 60 km long, but the truck's range is 59 km"),
    ),
    "range by a short cut": (
        lambda km: day(
            [{"skip_cost": 1}, {}],
            vehicles=[{"max_km": km}],
            travel=roads([0, 10, 90], [90, 0, 10], [10, 90, 0]),
        ),
        *(30, 29, "'B' cannot be served: with vehicle 'V0', a shift through it is at least 30 km"),
    ),
    "aboard": (
        lambda most: day([FAR | {"earliest_min": 100, "max_aboard_min": most}]),
        *(30, 29, "aboard for at least 30 min, but may be for 29 min"),
    ),
    "aboard from the opening": (
        lambda most: day(
            [FAR | {"earliest_min": 100, "max_aboard_min": most}], rules={"departure": "opening"}
        ),
        *(100, 99, "aboard for at least 100 min"),
    ),
    "aboard on a later trip": (
        lambda trips: day(
            [FAR | {"earliest_min": 100, "max_aboard_min": 30}, FAR],
            vehicles=[{"max_trips": trips}],
            rules={"departure": "opening"},
        ),
        *(2, 1, "aboard for at least 100 min"),
    ),
    "ready": (
        lambda ready: day([FAR | {"ready_min": ready, "latest_min": 90}]),
        *(60, 61, "ready at 01:01 (minute 61) and the earliest possible arrival is 01:31"),
    ),
    "another's goods shorten the shift": (
        lambda ready: day(
            [FAR | {"earliest_min": 100}, {"ready_min": ready}],
            vehicles=[{"max_duration_min": 80}],
            rules={"departure": "opening"},
        ),
        *(60, 59, "takes at least 81 min, but may take 80 min at most"),
    ),
    "a late start shortens the shift": (
        lambda start: day(
            [FAR | {"earliest_min": 100}],
            vehicles=[{"max_duration_min": 80, "starts_min": start}],
            rules={"departure": "opening"},
        ),
        *(60, 59, "takes at least 81 min"),
    ),
    "hours": (
        lambda end: day([FAR], vehicles=[{"starts_min": 20, "ends_min": end}]),
        *(90, 89, "back at 01:30 (minute 90), but the truck's hours end by 01:29"),
    ),
    "leg": (
        lambda after: day([FAR, FAR], rules=breaks(after)),
        *(40, 39, "a leg of at least 40 min of driving and service, but a break is due after 39"),
    ),
    "a stop on the way splits a leg": (
        lambda after: day([{"x": 20}, {"x": 40}, {"x": 20}], rules=breaks(after)),
        *(20, 19, "'B' cannot be served: with vehicle 'V0', every trip to it has a leg"),
    ),
    "break": (
        lambda after: day([FAR], [{"closes_min": 100}], rules=breaks(after)),
        *(70, 69, "back at 01:55"),
    ),
    "a way through other cargo": (
        lambda truck: day(
            [FROZEN, {"cargo": "chilled"}],
            vehicles=[truck],
            travel=roads([0, 1, NO], [NO, 0, 1], [1, NO, 0]),
        ),
        *(ROOMS, {}, "cut off"),
    ),
    "allowed types": (
        lambda count: day([{"vehicles": ["V1"]}], vehicles=[{}, {"count": count}]),
        *(1, 0, "it allows only vehicle 'V1', and none of these is on hand"),
    ),
    "allowed depots and bases": (
        lambda base: day(
            [{"depots": ["D1"], "vehicles": ["V1"]}], [{}, {}], [{}, {"depots": [base]}]
        ),
        *("D1", "D2", "only depot 'D1', and only vehicle 'V1' may take it, based at depot 'D2'"),
    ),
    "a far base": (
        lambda base: day([{"latest_min": 20}], [{}, {"x": 30}], [{"depots": [base]}]),
        *("D1", "D2", "from depot 'D2', the earliest possible arrival is 00:30"),
    ),
    "a limit for each type": (
        lambda km: day(
            [FAR | {"delivery_kg": 2000}], vehicles=[{}, {"payload_kg": 3000, "max_km": km}]
        ),
        *(60, 50, "but the truck's payload is 1000 kg; with vehicle 'V1', a shift through it"),
    ),
    "total volume": (
        lambda trips: day(
            [{"delivery_m3": 4}] * 5, vehicles=[{"count": 1, "capacity_m3": 8, "max_trips": trips}]
        ),
        *(3, 2, "deliveries total 20 m³, but 1 vehicle in 2 trips can carry 16 m³"),
    ),
    "pallets too many to share": (
        lambda count: day(
            [{"pickup_pallets": 3}] * 3, vehicles=[{"count": count, "capacity_pallets": 5}]
        ),
        *(3, 2, "at least 3 routes"),
    ),
    "total of a compartment": (
        lambda count: day([FROZEN] * 2, vehicles=[ROOMS | {"count": count}]),
        *(2, 1, "deliveries total 400 kg, but 1 vehicle can carry 300 kg"),
    ),
    "kinds that may not mix": (
        lambda truck: day([FROZEN, {"cargo": "chilled"}], vehicles=[truck | {"count": 1}]),
        *(ROOMS, {}, "at least 2 routes"),
    ),
    "stops": (
        lambda most: day([{}] * 3, vehicles=[{"count": 1, "max_stops": most, "max_trips": 3}]),
        *(3, 2, "there are 3 stops, but 1 vehicle may make 2"),
    ),
    "optional orders": (
        lambda cost: day(
            [{"delivery_kg": 600}, {"delivery_kg": 1600, "skip_cost": cost}], [{}], [{"count": 1}]
        ),
        *(0, None, "'B' is too heavy"),
    ),
    "trucks of a depot": (
        lambda count: day(
            [{"delivery_kg": 600, "depots": ["D2"]}] * 2 + [{}],
            [{}, {}],
            [{"depots": ["D1"]}, {"depots": ["D2"], "count": count}],
        ),
        *(2, 1, "for the 2 orders that only depot 'D2' can serve: deliveries total 1200 kg"),
    ),
    "capacity of a depot": (
        lambda kg: day([{"pickup_kg": 600, "depots": ["D2"]}] * 2, [{}, {"capacity_kg": kg}]),
        *(1200, 1100, "'D2' can serve: pickups total 1200 kg, but the capacity is 1100 kg"),
    ),
    "trucks of a type": (
        lambda count: day(
            [{"delivery_kg": 600, "vehicles": ["V1"]}] * 2, [{}], [{}, {"count": count}]
        ),
        *(2, 1, "for the 2 orders that only vehicle 'V1' can take"),
    ),
}


@pytest.mark.parametrize("case", EDGES)
def test_a_reason_in_figures_begins_just_where_the_plans_end(case):
    make, enough, too_little, words = EDGES[case]
    assert has_plan(make(enough)) and why_infeasible(make(enough)) == []
    assert not has_plan(make(too_little))
    assert words in "\n".join(why_infeasible(make(too_little)))


@pytest.mark.parametrize("name", sorted({path.name.split(".")[0] for path in DATA.glob("fleet/*")}))
def test_the_references_have_no_reason(name):
    assert why_infeasible(load(DATA / "fleet" / f"{name}.json")) == []


def tightened(seed):
    """Three or four clients under one to six rules, with some limits drawn in."""
    rng = random.Random(seed)
    names = {list(SWITCHES)[seed % len(SWITCHES)], *rng.sample(list(SWITCHES), rng.randint(0, 5))}
    instance = with_rules(random_instance(seed, rng.randint(3, 4)), sorted(names), seed)
    fields = {
        table: [dict(record) for record in getattr(instance, table)]
        for table in ("depots", "clients", "vehicles")
    }
    for table, field, low, high in (
        ("vehicles", "count", 0, 1),
        ("vehicles", "max_duration_min", 60, 250),
        ("vehicles", "payload_kg", 1000, 2000),
    ):
        for record in fields[table] if rng.random() < 0.25 else ():
            record[field] = rng.randint(low, high)
    for records in (*fields.values(), [rules := dict(instance.rules)]):
        for field in _SHRINKING:
            if rng.random() < 0.4 and field in records[0]:
                for record in records:
                    record[field] = record[field] and record[field] * rng.uniform(0.4, 0.9)
    for truck in fields["vehicles"]:
        if truck["ends_min"] is not None:
            truck["ends_min"] = max(truck["ends_min"], truck["starts_min"])
        if truck["compartment_kg"] and rng.random() < 0.4:
            truck["compartment_kg"] = {"general": 900, "chilled": 900, "frozen": 700}
    return instance.replace(**fields, rules=rules)


_SHRINKING = (
    *("capacity_m3", "capacity_pallets", "max_km", "ends_min"),
    *("max_aboard_min", "break_after_min"),
)
_KINDS = (
    *("m³, but the truck", "pallets, but the truck", "kg frozen, but", "range is", "aboard for"),
    *("a break is due", "hours end", "hours start", "goods are ready", "takes at least"),
    *("none of these is on hand", "based at", "cut off", "stops, but", "trips can carry"),
    *("routes (", "can serve: deliveries", "can take: ", "depots are too small for"),
)


def refuted(instance):
    """The reasons, and whether brute force finds a plan or a shift for a client that they name."""
    found = diagnose(instance)
    if not found.reasons:
        return found.reasons, False
    scorer, first = Scorer(instance), len(instance.depots)
    named = {first + instance.clients.index(client) for client in found.unservable}
    if not named:
        return found.reasons, has_plan(instance)
    capacities, nodes = scorer.network.nodes["capacity"], scorer.network.nodes
    return found.reasons, any(client.skip_cost is not None for client in found.unservable) or any(
        named & clients
        and max(nodes[way][list(clients)].sum() for way in ("delivery", "pickup"))
        <= capacities[depot]
        for depot, _, clients in feasible_shifts(scorer)
    )


def test_every_reason_is_borne_out_by_brute_force(monkeypatch):
    said = ""
    for seed in rounds(700):
        monkeypatch.setattr(reach, "_MOST_ARCS_SCANNED", 1 if seed % 5 == 0 else 2e7)
        found, is_wrong = refuted(tightened(seed))
        assert not is_wrong, (seed, found)
        said += " ".join(found)
    assert [kind for kind in _KINDS if kind not in said] == []


def test_every_kind_of_reason_holds_under_every_rule():
    kinds = [value for value in vars(premises).values() if isinstance(value, Shortcut)]
    assert kinds and all(premises.holds(kind.name, RULES) for kind in kinds)


def test_no_reason_is_given_under_a_rule_that_it_was_not_written_for(monkeypatch):
    case = [{"delivery_kg": 2000, "x": 30, "latest_min": 1}], [{"capacity_kg": 1}], [{"count": 1}]
    assert reasons(*case)
    monkeypatch.setattr(facts, "rules_in_use", lambda _: [Rule("split deliveries")])
    assert reasons(*case) == ""


def test_a_new_limit_brings_its_own_reason(monkeypatch):
    def extend(rules, drive, driven):
        driven[0] += drive.minutes
        return driven[0], rules.vehicles[drive.vehicle].max_km / 2

    limit = Limit("driving", extend, "it takes {used} min at the wheel, of {allowed} allowed")
    rule = Rule("driving", vehicle_fields=("max_km",), limits=(limit,), only_limits=True)
    monkeypatch.setattr(rule_data, "RULES", (*RULES, rule))
    for module in (rule_data, limit_reasons):
        monkeypatch.setattr(module, "LIMITS", (*LIMITS, limit))
    assert reasons([FAR], vehicles=[{"max_km": 120}]) == ""
    assert "60 min at the wheel, of 50 allowed" in reasons([FAR], vehicles=[{"max_km": 100}])


def test_a_search_cut_short_gives_no_reason(monkeypatch):
    monkeypatch.setattr(limit_reasons, "_MOST_MISSES", 1)
    assert reasons([FAR], vehicles=[{"max_km": 10}, {"max_km": 20}, {}]) == ""


def test_check_names_the_rules_and_the_orders_in_the_way():
    late = FAR | {"ready_min": 70, "latest_min": 90}
    found = check(day([{}, late, {"delivery_m3": 9}], vehicles=[{"capacity_m3": 8}]))
    assert "departure just_in_time; also ready, volume" in repr(found)
    assert "2 orders stand in the way: clients 'B', 'C'. With a skip_cost" in found.advice[0]
    assert "If client 'B' may be reached late, give due_min" in found.advice[1]
    assert check(day([{}])).advice == ()


def test_check_compiles_nothing():
    code = (
        "import sys, lrpcc; from lrpcc.problem.control import COMPILE_CLOCK; "
        "lrpcc.check(sys.argv[1]); "
        "sys.exit(COMPILE_CLOCK.seconds(0) > 0 or 'lrpcc.problem.evaluator' in sys.modules)"
    )
    ended = subprocess.run([sys.executable, "-c", code, DATA / "fleet" / "shift-mix1.json"])
    assert ended.returncode == 0

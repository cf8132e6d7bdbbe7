"""No shortcut is taken under a rule that it was not written for, and each holds under its own."""

from importlib import import_module

import numpy as np
import pytest

from lrpcc.formulation.fast.listed import ListedRoutes
from lrpcc.formulation.fast.separation import fleet_cuts
from lrpcc.formulation.fast.sources import Approach
from lrpcc.formulation.routes.classes import cargo_classes
from lrpcc.formulation.routes.listing import expected_size, list_routes
from lrpcc.formulation.routes.twins import twins_of
from lrpcc.formulation.weak.arc_lp import ArcLP
from lrpcc.formulation.weak.floor import weak_lines
from lrpcc.problem import rule_catalogue
from lrpcc.problem.control import Control
from lrpcc.problem.rule import Rule
from lrpcc.problem.rule_catalogue import RULES, Shortcut, active_rules
from lrpcc.problem.scorer import Scorer
from tests.exact.cases import assert_true_front, prover_for
from tests.exact.shift_brute import ShiftBruteForce
from tests.fleet_cases import SWITCHES, with_rules
from tests.release.checkout import sources
from tests.support import random_instance

UNKNOWN = Rule("unknown")


def with_twins(seed):
    """Before any rule sets them apart, its first two clients are the same."""
    instance = random_instance(seed, 4).replace(travel={})
    clients = [dict(instance.clients[0]) | {"id": "twin"}, *instance.clients]
    depots = [dict(depot) | {"capacity_kg": None} for depot in instance.depots]
    return instance.replace(clients=clients, depots=depots)


def test_every_shortcut_names_real_rules_and_holds_under_no_other():
    modules = [place for place, text in sources().items() if "= Shortcut(" in text]
    shortcuts = {
        value
        for place in modules
        for value in vars(import_module(".".join(place.with_suffix("").parts))).values()
        if isinstance(value, Shortcut)
    }
    assert len(shortcuts) >= len(modules) > 5
    for shortcut in shortcuts:
        assert set(shortcut.rules) <= {rule.name for rule in RULES}
        assert not shortcut.holds_under(UNKNOWN)


def test_under_an_unknown_rule_the_proof_takes_none_of_them(monkeypatch):
    def traces():
        scorer = Scorer(with_twins(10))
        network, table = scorer.network, list_routes(scorer, Control())
        return {
            "twins": (twins_of(network).before >= 0).any(),
            "classes": len(set(cargo_classes(network))) > 1,
            "dropped sequences": expected_size(network)[0] < 5 + 20 + 60 + 120 + 120,
            "dropped routes": len(table) < len(list_routes(scorer, Control(), keep_dominated=True)),
            "cuts": fleet_cuts(ListedRoutes(table).context),
            "arc bounds": weak_lines(network, [], Control()),
            "pricing": Approach.of(scorer, 1, None).can_price,
        }

    assert all(traces().values()), traces()
    monkeypatch.setattr(rule_catalogue, "active_rules", lambda _: [UNKNOWN])
    assert not any(traces().values())


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.name)
def test_under_each_rule_alone_all_agree_with_the_evaluator(rule):
    assert rule.name in SWITCHES, "give the new rule a switch in tests/fleet_cases.py"
    for seed in range(len(rule.name), 100):
        instance = with_rules(with_twins(seed), [rule.name], seed)
        brute = ShiftBruteForce(instance)
        if (truth := brute.front()) and truth != ShiftBruteForce(with_twins(seed)).front():
            break
    else:
        pytest.fail("the rule never changed a front")
    scorer = Scorer(instance)
    assert active_rules(scorer.network) == [rule]
    table = list_routes(scorer, Control(), keep_dominated=True)
    on_hand = {route for route in brute.shifts if instance.vehicles[route.vehicle].count != 0}
    assert set(table.take(np.arange(len(table))).node_routes()) == on_hand
    for priced in (False, True):
        prover = prover_for(instance, priced=priced)
        prover.run()
        assert_true_front(prover.proof(), truth)
    assert ArcLP(scorer.network).line(0.0, Control()).bound <= truth[0][0] + 1e-6

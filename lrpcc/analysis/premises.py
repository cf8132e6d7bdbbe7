"""The rules under which each kind of reason is a proof. It imports numba, as they do."""

from collections.abc import Sequence

from lrpcc.problem.rule import Rule
from lrpcc.problem.rule_catalogue import REVIEWED_RULES, Shortcut

# The rules of timing make no arrival sooner and no load larger. Each kind of reason allows for
# the others: compartments, optional orders and trips.
CARGO_REASONS = Shortcut("cargo reasons", REVIEWED_RULES, any_limit=True)
REACH_REASONS = Shortcut("reach reasons", REVIEWED_RULES, any_limit=True)
LIMIT_REASONS = Shortcut("limit reasons", REVIEWED_RULES, any_limit=True)
DEPOT_REASONS = Shortcut("depot reasons", REVIEWED_RULES, any_limit=True)
FLEET_REASONS = Shortcut("fleet reasons", REVIEWED_RULES, any_limit=True)


def holds(name: str, rules: Sequence[Rule]) -> bool:
    kinds = CARGO_REASONS, REACH_REASONS, LIMIT_REASONS, DEPOT_REASONS, FLEET_REASONS
    return all(map({kind.name: kind for kind in kinds}[name].holds_under, rules))

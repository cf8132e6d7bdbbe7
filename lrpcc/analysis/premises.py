"""The rules under which each kind of reason is a proof. It imports numba, as they do."""

from collections.abc import Sequence

from lrpcc.problem.rule import Rule
from lrpcc.problem.rule_catalogue import Shortcut

_TIMING = ("breaks", "due", "hours", "ready")  # no arrival is sooner, and no load is larger
_PERMITTING = ("compartments", "optional", "trips")  # each kind of reason allows for these

CARGO_REASONS = Shortcut("cargo reasons", (*_TIMING, *_PERMITTING), any_limit=True)
REACH_REASONS = Shortcut("reach reasons", (*_TIMING, *_PERMITTING), any_limit=True)
LIMIT_REASONS = Shortcut("limit reasons", (*_TIMING, *_PERMITTING), any_limit=True)
DEPOT_REASONS = Shortcut("depot reasons", (*_TIMING, *_PERMITTING), any_limit=True)
FLEET_REASONS = Shortcut("fleet reasons", (*_TIMING, *_PERMITTING), any_limit=True)


def holds(name: str, rules: Sequence[Rule]) -> bool:
    kinds = CARGO_REASONS, REACH_REASONS, LIMIT_REASONS, DEPOT_REASONS, FLEET_REASONS
    return all(map({kind.name: kind for kind in kinds}[name].holds_under, rules))

"""The rules under which each kind of reason is a proof. It imports numba, as they do."""

from collections.abc import Sequence

from lrpcc.problem.rule import Rule
from lrpcc.problem.rule_catalogue import Shortcut

_NEVER_MORE_ROOM = ("breaks", "due", "hours", "ready")
_ANY_SHIFT = (*_NEVER_MORE_ROOM, "compartments", "trips")

CARGO = Shortcut("cargo reasons", _ANY_SHIFT, any_limit=True)
REACH = Shortcut("reach reasons", ("due",), any_limit=True)
DEPOTS = Shortcut("depot reasons", _ANY_SHIFT, any_limit=True)
FLEET = Shortcut("fleet reasons", _NEVER_MORE_ROOM, any_limit=True)


def holds(name: str, rules: Sequence[Rule]) -> bool:
    shortcut = {one.name: one for one in (CARGO, REACH, DEPOTS, FLEET)}[name]
    return all(map(shortcut.holds_under, rules))

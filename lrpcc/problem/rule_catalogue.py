"""Every `RULE` of `rules/`, and the rules that a shortcut may be used with."""

from importlib import import_module
from pkgutil import iter_modules
from typing import NamedTuple

from lrpcc.problem import rules
from lrpcc.problem.network import Network
from lrpcc.problem.rule import Rule
from lrpcc.problem.rules.loads import limit_on

_MODULES = [import_module(f"{rules.__name__}.{file.name}") for file in iter_modules(rules.__path__)]

RULES: tuple[Rule, ...] = tuple(module.RULE for module in _MODULES if hasattr(module, "RULE"))
LOADS = tuple(load for rule in RULES for load in rule.loads)
LIMITS = (
    *(limit_on(load, number) for number, load in enumerate(LOADS)),
    *(limit for rule in RULES for limit in rule.limits),
)


def active_rules(network: Network) -> list[Rule]:
    mask = 0 if network.rules is None else network.rules.active_rules
    return [rule for number, rule in enumerate(RULES) if mask >> number & 1]


def active_limits(network: Network) -> list[int]:
    """Their places in `LIMITS`. A load has the same place in `LOADS`."""
    mask = 0 if network.rules is None else network.rules.active_limits
    return [number for number in range(len(LIMITS)) if mask >> number & 1]


def active_loads(network: Network) -> list[int]:
    """Their places in `LOADS`."""
    return [number for number in active_limits(network) if number < len(LOADS)]


def has_rule(network: Network, rule: Rule) -> bool:
    return rule in active_rules(network)


# Today's rules that are not `only_limits`, for the shortcuts that hold under them all. They are
# spelt out so that a new rule is left out until each of those shortcuts has been looked at.
REVIEWED_RULES = ("breaks", "compartments", "due", "hours", "optional", "ready", "trips")


class Shortcut(NamedTuple):
    """A way to save work that rests on what the rules are. With any other rule it is not taken.

    It holds under the paper's rules, under those named, and perhaps under `any_limit`: every rule
    that is `only_limits`.
    """

    name: str
    rules: tuple[str, ...] = ()
    any_limit: bool = False

    def holds_under(self, rule: Rule) -> bool:
        return rule.name in self.rules or (self.any_limit and rule.only_limits)

    def holds_for(self, network: Network) -> bool:
        return all(map(self.holds_under, active_rules(network)))

"""What the search assumes to save work, and the rules under which it may."""

from lrpcc.problem.rule_catalogue import Shortcut

# Sums along the arcs give a route's cost and breaches exactly, and the evaluator is skipped.
PER_ARC = Shortcut("cost per arc", ("bases", "optional", "ready", "sites", "trips"))
# A place's estimate includes time, weight and spoilage, from sums along a single trip.
RUNNING_COSTS = Shortcut("running costs by sums", ("compartments", "optional"), any_limit=True)
# A place is not scored if its estimate is no better than the best place so far.
ESTIMATE_CUTOFF = Shortcut(
    "estimates cut off places",
    ("compartments", "due", "hours", "optional", "ready", "trips"),
    any_limit=True,
)
# Two routes whose cargo may not mix have nothing to exchange.
MIXING_SCREEN = Shortcut(
    "routes keep to one mix of cargo",
    ("breaks", "due", "hours", "optional", "ready"),
    any_limit=True,
)
# A set of depots is tried only if it holds all that must be served.
DEPOT_SCREEN = Shortcut(
    "depots hold the compulsory orders",
    ("breaks", "compartments", "due", "hours", "optional", "ready", "trips"),
    any_limit=True,
)

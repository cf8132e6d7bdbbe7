"""An instance with only the paper's rules, in which no trip costs or spoils more than it did."""

from lrpcc.problem.constants import CARGO_KINDS, CHILLED, FROZEN
from lrpcc.problem.network import Network
from lrpcc.problem.rule_catalogue import REVIEWED_RULES, Shortcut
from lrpcc.problem.rules.trips import most_trips

ARC_BOUNDS = Shortcut("bounds from arcs", REVIEWED_RULES, any_limit=True)


def relaxed(network: Network) -> Network:
    """Limits, breaks and lateness are dropped. Trips leave at will, and share a truck's cost."""
    if network.rules is None:
        return network
    nodes, trucks = network.nodes.copy(), network.vehicles.copy()
    trucks["fixed_cost"] /= most_trips(network.rules, len(trucks))
    network = network._replace(nodes=nodes, vehicles=trucks, just_in_time=True, rules=None)
    if not trucks["has_compartments"].any():
        return network
    # All cold cargo is then of one kind, which has the lesser of each rate and mixes with any.
    nodes["cargo"][nodes["cargo"] == FROZEN] = CHILLED
    trucks["carries"] = (1 << len(CARGO_KINDS)) - 1
    for rates in (nodes["open_door_loss"], trucks["cooling_litres_per_min"]):
        rates[:, CHILLED] = rates[:, CHILLED:].min(axis=1)
    least = min(network.spoilage_per_min[CHILLED:])
    return network._replace(spoilage_per_min=(0.0, least, least), mixes_chilled=True)

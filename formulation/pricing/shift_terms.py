"""Works out what a subproblem needs for rules beyond the paper's."""

import numpy as np

from lrpcc.formulation.pricing.graph import SHIFT_NODE, SLACK, ShiftTerms, Subproblem
from lrpcc.formulation.routes.classes import trip_classes
from lrpcc.problem.constants import CHILLED, FROZEN
from lrpcc.problem.jit import kernel
from lrpcc.problem.limits import TALLY, extend_limits
from lrpcc.problem.network import Network, RuleData
from lrpcc.problem.rule import Drive
from lrpcc.problem.rule_catalogue import LIMITS, active_limits
from lrpcc.problem.stack_records import blank


def admitted(network: Network, depot: int, vehicle: int, clients: np.ndarray) -> np.ndarray:
    """Those of some clients that no limit bars, even with no way to drive."""
    if network.rules is not None:
        clients = clients.copy()
        _drop_barred(network.rules, depot, vehicle, clients)
    return clients


@kernel
def _drop_barred(rules: RuleData, depot: int, vehicle: int, clients: np.ndarray) -> None:
    first = len(rules.clients) - len(clients)
    for client in range(len(clients)):
        tally, drive = blank(TALLY), Drive(depot, vehicle, first + client, 0.0, 0.0, 0.0)
        clients[client] &= extend_limits(rules, drive, tally.state, tally.excesses) <= SLACK


def shift_terms(network: Network, problem: Subproblem, kinds: tuple[int, ...]) -> ShiftTerms | None:
    """Of a subproblem with one cold kind, both halves of a pair are that kind's."""
    if (rules := network.rules) is None:
        return None
    places, pair, truck = problem.places, [kinds[0], kinds[-1]], network.vehicles[problem.vehicle]
    given, clients = network.nodes[places], np.zeros(len(places), SHIFT_NODE)
    clients["release"] = np.maximum(rules.clients["ready_min"][places], problem.limits.opens)
    clients["kind"] = np.select([given["cargo"] == CHILLED, given["cargo"] == FROZEN], [0, 1], -1)
    if not truck["has_compartments"]:
        clients["class_bit"][:-1] = 1 << trip_classes(network)[places[:-1] - network.depot_count]
    clients["doors"] = given["open_door_loss"][:, pair]
    releases = np.unique(clients["release"])

    reload_min = float(rules.vehicles["reload_min"][problem.vehicle])
    stops = np.append(given["service"][:-1], reload_min)
    legs = problem.arcs["minutes"] + stops
    longest_leg = min(legs.max(initial=0, where=np.isfinite(legs)), rules.break_after_min + SLACK)
    last_wait = problem.nodes["earliest"].max() + stops.max()
    chilled, frozen = (network.litre_price * truck["cooling_litres_per_min"][pair]).tolist()
    return ShiftTerms(
        data=rules,
        clients=clients,
        releases=releases,
        reload_min=reload_min,
        cooling=(chilled, frozen),
        spoilage=(network.spoilage_per_min[pair[0]], network.spoilage_per_min[pair[1]]),
        longest_leg=float(longest_leg),
        last_wait=float(max(last_wait, releases[-1] + longest_leg if len(releases) > 1 else 0)),
        has_due_times=bool(np.isfinite(rules.clients["due_min"][places]).any()),
        reads_trip_min=any(LIMITS[limit].reads_trip_min for limit in active_limits(network)),
    )

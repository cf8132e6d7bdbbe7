"""A client is served only from its `depots`, and by its `vehicles`."""

import numpy as np

from lrpcc.problem.jit import inlined
from lrpcc.problem.network import RuleData
from lrpcc.problem.rule import Drive, Limit, Rule


@inlined
def _extend(rules: RuleData, drive: Drive, barred: np.ndarray) -> tuple[float, float]:
    barred[0] += not may_serve(rules, drive.depot, drive.vehicle, drive.head)
    return barred[0], 0.0


@inlined
def may_serve(rules: RuleData, depot: int, vehicle: int, node: int) -> bool:
    return bool(rules.client_depots[node, depot] and rules.client_vehicles[node, vehicle])


_LIMIT = Limit("sites", _extend, "it does not allow that depot, or that truck")

RULE = Rule("sites", client_fields=("depots", "vehicles"), limits=(_LIMIT,), only_limits=True)

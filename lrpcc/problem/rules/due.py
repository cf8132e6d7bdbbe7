"""An arrival after a client's `due_min` costs `late_cost_per_min` for each minute."""

import math

from lrpcc.problem.jit import inlined
from lrpcc.problem.network import RuleData
from lrpcc.problem.rule import Rule

RULE = Rule("due", client_fields=("due_min", "late_cost_per_min"))


@inlined
def late_cost(rules: RuleData | None, node: int, arrival: float) -> float:
    if rules is None:
        return 0.0
    client = rules.clients[node]
    is_charged = client.due_min < arrival < math.inf
    return client.late_cost_per_min * (arrival - client.due_min) if is_charged else 0.0


@inlined
def put_off_limit(rules: RuleData | None, node: int, latest: float, arrival: float) -> float:
    """The latest arrival to which a departure is put off: that never adds lateness."""
    if rules is None:
        return latest
    return min(latest, max(rules.clients[node].due_min, arrival))

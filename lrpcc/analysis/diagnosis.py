"""Why an instance has no feasible plan. Every reason given is a proof."""

from collections.abc import Iterator
from typing import NamedTuple

from lrpcc.analysis.client_reasons import not_carried, out_of_reach, too_heavy
from lrpcc.analysis.depot_roads import DepotRoads
from lrpcc.analysis.facts import Facts, Reason
from lrpcc.analysis.phrases import MOST_NAMED, by_id, counted, first_few
from lrpcc.analysis.total_reasons import depots_too_small, fleet_too_small
from lrpcc.problem.instance import Client, Instance

SKIP_ADVICE = "Give a skip_cost to the orders that may stay behind, and a plan chooses among them."


class Diagnosis(NamedTuple):
    """With no `reasons`, a plan may still not exist."""

    reasons: list[str]
    unservable: list[Client]  # no plan serves any of them
    late: list[Client]  # those of them for whom the end of the window is a cause

    def advice(self) -> list[str]:
        """What a plan needs at the least. No search is made, so none is promised."""
        if not self.unservable:
            return [SKIP_ADVICE] if self.reasons else []
        is_one = len(self.unservable) == 1
        least = "At least " * (len(self.unservable) > MOST_NAMED)  # not all may have been examined
        skip = (
            f"{least}{counted(len(self.unservable), 'order')} {'stands' if is_one else 'stand'} "
            f"in the way: {by_id('client', self.unservable)}. "
            "With a skip_cost, an order may be left out."
        )
        if not self.late:
            return [skip]
        return [
            skip,
            f"If {by_id('client', self.late)} may be reached late, give due_min and "
            "late_cost_per_min in place of latest_min.",
        ]


def why_infeasible(instance: Instance) -> list[str]:
    """Sentences that each prove that no plan exists. With none, a plan may still not exist."""
    return diagnose(instance).reasons


def diagnose(instance: Instance, roads: DepotRoads | None = None) -> Diagnosis:
    facts = Facts(instance, roads or DepotRoads(instance))
    named: dict[str, bool] = {}  # by id, whether it is late
    sentences = []
    for name, proof in (
        ("cargo reasons", not_carried(facts)),
        ("cargo reasons", too_heavy(facts)),
        ("reach reasons", out_of_reach(facts)),
        ("limit reasons", _past_limits(facts, named)),
        ("depot reasons", depots_too_small(facts)),
        ("fleet reasons", fleet_too_small(facts)),
    ):
        reasons = list(proof) if _holds(name, facts) else []
        sentences += first_few([reason.sentence for reason in reasons])
        for reason in reasons:
            for client in reason.clients:
                named[client.id] = reason.is_late and named.get(client.id, True)
    unservable = [client for client in instance.clients if client.id in named]
    return Diagnosis(sentences, unservable, [client for client in unservable if named[client.id]])


# The rules of real fleets import numba, so these two load them only for an instance that has any.
def _holds(name: str, facts: Facts) -> bool:
    if not facts.rules:
        return True
    from lrpcc.analysis.premises import holds

    return holds(name, facts.rules)


def _past_limits(facts: Facts, named: dict[str, bool]) -> Iterator[Reason]:
    if facts.rules:
        from lrpcc.analysis.limit_reasons import past_limits

        yield from past_limits(facts, named)

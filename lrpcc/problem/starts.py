"""The plans of an earlier front that a solver can start from."""

from collections.abc import Sequence

from lrpcc.problem.claims import fits_its_claims
from lrpcc.problem.control import log
from lrpcc.problem.plan import Plan
from lrpcc.problem.scorer import Scorer


def feasible_starts(scorer: Scorer, plans: Sequence[Plan]) -> list[tuple[Plan, Plan]]:
    """Each plan that is feasible here, as stored and as scored again. The others get a warning.

    A plan that has been edited loses its claims.
    """
    pairs = [(stored, plan) for stored in plans if (plan := scorer.rescored(stored))]
    if len(pairs) < len(plans):
        log.warning(
            f"{len(plans) - len(pairs)} of the {len(plans)} plans to start from are not feasible "
            "on this instance and are left out; `lrpcc validate` says why."
        )
    return [
        (stored if fits_its_claims(stored, plan) else stored.without_claims(), plan)
        for stored, plan in pairs
    ]

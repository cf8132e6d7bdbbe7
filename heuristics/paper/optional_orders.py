"""A mutation beyond the paper's, for instances with clients that may be skipped."""

from lrpcc.heuristics.paper.draft import Draft
from lrpcc.heuristics.paper.placing import add_trip, join_route, open_route, stop_of, try_splice
from lrpcc.heuristics.random_generator import below, uniform
from lrpcc.problem.jit import inner
from lrpcc.problem.network import Network, RuleData

_SHARE = 0.5  # of all mutations


@inner
def serve_or_skip(rules: RuleData | None, network: Network, draft: Draft) -> bool:
    """By chance, skip a random optional client; or serve it, if it is skipped."""
    if rules is None:
        return False
    if len(draft.optional) == 0 or uniform(draft.generator) >= _SHARE:
        return False
    node = draft.optional[below(draft.generator, len(draft.optional))].client
    stop, client = stop_of(draft, node), draft.scratch[1][:1]
    if stop.route >= 0:
        return try_splice(network, draft, stop, client[:0])
    client[0] = node
    return (
        join_route(network, draft, client, shortest=True)
        or open_route(network, draft, below(draft.generator, network.depot_count), client)
        or add_trip(rules, network, draft, node)
    )

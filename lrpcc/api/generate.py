"""Random instances by the paper's recipe."""

from lrpcc.analysis.generator import depots_needed, draw_instance
from lrpcc.api.arguments import require_whole
from lrpcc.problem.constants import MAX_PLACES
from lrpcc.problem.control import log
from lrpcc.problem.errors import InputError
from lrpcc.problem.instance import Instance


def generate(clients: int, depots: int, *, seed: int = 0, name: str | None = None) -> Instance:
    """A random instance by the recipe of the paper's section 5.2.

    It has a feasible plan, unless a warning is logged that says why not.

    Args:
        clients: How many there are.
        depots: How many may be opened; one holds about 14 clients.
        seed: The same one gives the same instance.
        name: By default, one such as "C20-4-seed0".

    Raises:
        InputError: A number is not whole, or out of range.
    """
    instance, doubts = generate_with_doubts(clients, depots, seed, name)
    for doubt in doubts:
        log.warning(doubt)
    return instance


def generate_with_doubts(
    clients: int, depots: int, seed: int, name: str | None
) -> tuple[Instance, list[str]]:
    """The instance, and sentences on why it has or may have no plan: none if it has one."""
    require_whole("clients", clients)
    require_whole("depots", depots)
    require_whole("seed", seed, least=0)
    if clients + depots > MAX_PLACES:
        raise InputError(f"{clients + depots} depots and clients; the limit is {MAX_PLACES}")
    instance, homes = draw_instance(
        clients, depots, seed, name or f"C{clients}-{depots}-seed{seed}"
    )
    if homes is not None:
        return instance, []

    from lrpcc.analysis.diagnosis import why_infeasible

    reasons = why_infeasible(instance)
    verdict = "has no feasible plan" if reasons else "may have no feasible plan: none was found"
    advice = (
        f"{clients} clients need about {max(depots + 1, depots_needed(clients))} depots or more"
    )
    return instance, [f"{instance.name} {verdict}", *reasons, advice]

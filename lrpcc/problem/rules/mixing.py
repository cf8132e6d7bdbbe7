"""Which kinds of cargo may share a trip. A set of kinds is a mask."""

from lrpcc.problem.constants import CHILLED, GENERAL
from lrpcc.problem.jit import inlined
from lrpcc.problem.network import Network


@inlined
def may_mix(network: Network, kinds: int) -> bool:
    """In a truck with no compartments."""
    single = kinds & (kinds - 1) == 0
    return single or (network.mixes_chilled and kinds == (1 << GENERAL) | (1 << CHILLED))


@inlined
def may_share(network: Network, vehicle: int, kinds: int) -> bool:
    """In a truck of this type, if it carries each."""
    return may_mix(network, kinds) or bool(network.vehicles[vehicle]["has_compartments"])

"""The schedule of a shift: windows, waits and departures, with the rules that move them."""

import math
from typing import NamedTuple

from lrpcc.problem.constants import TOLERANCE
from lrpcc.problem.jit import inlined
from lrpcc.problem.network import RELOAD, Network, RuleData, Shift
from lrpcc.problem.rules.breaks import break_before, overwork
from lrpcc.problem.rules.due import put_off_limit
from lrpcc.problem.rules.hours import working_hours
from lrpcc.problem.rules.ready import goods_ready
from lrpcc.problem.rules.trips import reloading, trip_end

_NEVER = 1e300  # so that a missing road is late even with no window


class Call(NamedTuple):
    """A truck's call at a node. Before a trip, `rest` and `wait` are those at the depot."""

    node: int
    rest: float  # the break before the drive here
    arrival: float
    wait: float
    leaves: float
    work: float  # since the last break
    overrun: float  # minutes past the window, or past what a leg may take


@inlined
def opening_hours(network: Network, depot: int, vehicle: int) -> tuple[float, float]:
    """The first departure and the last return that both allow."""
    starts, ends = working_hours(network.rules, vehicle)
    site = network.nodes[depot]
    return max(site["earliest"], starts), min(site["latest"], ends)


@inlined
def _head(shift: Shift, position: int) -> int:
    stop = int(shift.stops[position]) if position < len(shift.stops) else RELOAD
    return shift.depot if stop == RELOAD else stop


@inlined
def advance(network: Network, shift: Shift, position: int, last: Call) -> Call:
    """The call at this position of the stops; past the last is the depot."""
    head = _head(shift, position)
    node, drive = network.nodes[head], network.arcs[last.node, head].minutes
    busy = node.service + reloading(network.rules, shift, position)
    rest, work = break_before(network.rules, last.work, drive + busy)
    arrival, work = last.leaves + (rest + drive), work + drive + busy
    latest = opening_hours(network, head, shift.vehicle)[1] if head == shift.depot else node.latest
    overrun = max(arrival - min(latest, _NEVER), overwork(network.rules, work))
    wait = max(0.0, node.earliest - arrival)
    return Call(head, rest, arrival, wait, max(arrival, node.earliest) + busy, work, overrun)


@inlined
def when_ready(
    rules: RuleData | None, network: Network, shift: Shift, first: int, back: Call
) -> Call:
    """The stay at the depot until the trip from position `first` on could leave."""
    if rules is None:
        return back
    head, trip = _head(shift, first), shift.stops[first : trip_end(rules, shift.stops, first)]
    leg = network.arcs[back.node, head].minutes + network.nodes[head].service
    rest, work = break_before(rules, back.work, leg)
    rested = back.leaves + rest
    ready = max(rested, goods_ready(rules, trip))
    return Call(back.node, rest, back.arrival, ready - rested, ready, work, 0.0)


@inlined
def departure(network: Network, shift: Shift, first: int, back: Call) -> tuple[bool, Call]:
    """Whether the rest of the shift is on time; and the stay at the depot before its next trip.

    Just in time, the trip is put off for as long as that cuts waiting and breaks no window.
    """
    call = ready = when_ready(network.rules, network, shift, first, back)
    waited, slack = 0.0, math.inf
    for position in range(first, len(shift.stops) + 1):
        call = advance(network, shift, position, call)
        if call.overrun > TOLERANCE:
            return False, ready
        if call.node != shift.depot:
            latest = network.nodes[call.node].latest
            limit = put_off_limit(network.rules, call.node, latest, call.arrival)
            slack = min(slack, limit - call.arrival + waited)
        elif position < len(shift.stops):
            call = when_ready(network.rules, network, shift, position + 1, call)
        waited += call.wait
    delay = max(0.0, min(waited, slack)) if network.just_in_time else 0.0
    node, rest, arrival, wait, leaves, work, _ = ready
    return True, Call(node, rest, arrival, wait + delay, leaves + delay, work, 0.0)

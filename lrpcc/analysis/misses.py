"""The first limit of roads or time that every trip to a client passes, given its `Reach`."""

import math
from collections.abc import Callable
from typing import NamedTuple

from lrpcc.analysis.phrases import moment, rounded
from lrpcc.analysis.reach import SLACK, Reach, is_past
from lrpcc.problem.instance import Client
from lrpcc.problem.settings import Rules
from lrpcc.problem.wording import figure

TIME_CAUSES = (
    "no way out",
    "no way home",
    "leg",
    "windows on the way",
    "window",
    "back",
    "duration",
)
ANY_WAY = "even through clients that may share its vehicle"


class Miss(NamedTuple):
    """A limit that is passed. Most misses are never told, so their words are made on demand."""

    cause: str
    excess: float
    words: Callable[[], str]


class Hours(NamedTuple):
    """What bounds the time of a shift."""

    leaves: float  # the trip to the client leaves no sooner
    begun_by: float  # the shift's first trip leaves no later
    closes: float
    longest: float
    closing: str  # what happens at `closes`


def rest_within(rules: Rules, work: float) -> float:
    """The least minutes of breaks on the road among legs of so much work."""
    if rules.break_after_min is None or rules.break_min is None:
        return 0.0
    return rules.break_min * max(0, math.ceil(work / (rules.break_after_min + SLACK)) - 1)


def least_drive(rules: Rules, client: Client, reach: Reach) -> float:
    """From the trip's departure to its arrival at the client."""
    return reach.drive_out + rest_within(rules, reach.drive_out + client.service_min)


def time_miss(rules: Rules, client: Client, reach: Reach, hours: Hours) -> Miss | None:
    """Its causes come in the order of `TIME_CAUSES`."""
    if miss := _on_the_road(rules, reach):
        return miss
    arrival = max(reach.arrival, hours.leaves + least_drive(rules, client, reach))
    if (latest := client.latest_min) is not None and is_past(arrival, latest):
        return Miss(
            "window",
            arrival - latest,
            lambda: (
                f"the earliest possible arrival is {moment(arrival)}, "
                f"but its window ends at {moment(latest)}"
            ),
        )
    work = reach.drive_out + client.service_min + reach.drive_home
    busy = work + rest_within(rules, work)
    served = max(arrival, client.earliest_min) + client.service_min
    back = max(served + reach.drive_home, hours.leaves + busy)
    if is_past(back, hours.closes):
        return Miss(
            "back",
            back - hours.closes,
            lambda: (
                f"at best it is back at {moment(back)}, "
                f"but {hours.closing} by {moment(hours.closes)}"
            ),
        )
    if is_past(duration := max(busy, back - hours.begun_by), hours.longest):
        return Miss(
            "duration",
            duration - hours.longest,
            lambda: (
                f"a route to it takes at least {rounded(duration)} min, "
                f"but may take {figure(hours.longest)} min at most"
            ),
        )
    return None


def _on_the_road(rules: Rules, reach: Reach) -> Miss | None:
    if reach.drive_out == math.inf:
        return Miss("no way out", 0.0, lambda: f"no road leads to it, {ANY_WAY}")
    if reach.drive_home == math.inf:
        return Miss("no way home", 0.0, lambda: f"no road leads from it back, {ANY_WAY}")
    if (most := rules.break_after_min) is not None and is_past(reach.longest_leg, most):
        return Miss(
            "leg",
            reach.longest_leg - most,
            lambda: (
                f"every trip to it has a leg of at least {rounded(reach.longest_leg)} min of "
                f"driving and service, but a break is due after {figure(most)} min"
            ),
        )
    if reach.arrival == math.inf:
        words = "every way to it passes a client whose window has ended by then"
        return Miss("windows on the way", 0.0, lambda: words)
    return None

"""What a file of `rules/` declares. docs/architecture.md walks through writing one."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lrpcc.problem.network import RuleData

if TYPE_CHECKING:
    from lrpcc.problem.fleet import Vehicle
    from lrpcc.problem.instance import Instance
    from lrpcc.problem.places import Client


class Drive(NamedTuple):
    """One arc of a shift, as a limit sees it."""

    depot: int
    vehicle: int
    head: int  # a client, or the depot at the end of a trip
    km: float
    minutes: float
    trip_min: float  # from the trip's departure to the start of the service at `head`


class Limit(NamedTuple):
    """`extend` takes a shift one arc further, and gives what is used there and what is allowed.

    It keeps what it must remember in `state`, which starts as `state_size` zeros. Solvers rely on
    this: a smaller state, a shorter arc or a client left out never makes more used, now or later.
    """

    name: str
    extend: Callable[[RuleData, Drive, np.ndarray], tuple[float, float]]
    wording: str  # ends "it cannot be served: ...", with {used} and {allowed}
    state_size: int = 1
    reads_trip_min: bool = False


class Load(NamedTuple):
    """A measure of cargo that must fit the truck on every arc. It becomes a `Limit`."""

    name: str
    unit: str
    amounts: Callable[[Client], tuple[float, float]]  # the delivery and the pickup
    capacity: Callable[[Vehicle], float | None]


class Rule(NamedTuple):
    """A rule beyond the paper's. Its numeric fields reach compiled code through `RuleData`.

    One that is `only_limits` changes no schedule, cost or damage, and allows nothing new.
    """

    name: str
    client_fields: tuple[str, ...] = ()
    vehicle_fields: tuple[str, ...] = ()
    settings: tuple[str, ...] = ()
    limits: tuple[Limit, ...] = ()
    loads: tuple[Load, ...] = ()
    only_limits: bool = False

    def is_active(self, instance: Instance) -> bool:
        """Whether any of its fields has another value than its default."""
        for records, names in (
            (instance.clients, self.client_fields),
            (instance.vehicles, self.vehicle_fields),
            ([instance.rules], self.settings),
        ):
            for name in names:
                default = type(records[0]).model_fields[name].default
                if any(getattr(record, name) != default for record in records):
                    return True
        return False

"""Reduced costs of all listed routes, in one pass over the table. These LPs have no cuts."""

from typing import NamedTuple

import numpy as np

from lrpcc.formulation.fast.duals import Duals
from lrpcc.formulation.fast.side_rows import SideRows
from lrpcc.formulation.routes.table import RouteTable
from lrpcc.problem.jit import inlined, kernel

_OCTET_BITS = np.unpackbits(np.arange(256, dtype=np.uint8)[None], axis=0, bitorder="little")


class _Pass(NamedTuple):
    sets: np.ndarray
    octets: np.ndarray  # the sets' masks, byte by byte
    routes: np.ndarray
    duals_by_octet: np.ndarray  # Σ client duals, for each byte of a mask and each of its values
    allowed: np.ndarray  # by depot
    weight: float
    delivery: np.ndarray  # the duals, as in `Duals`
    pickup: np.ndarray
    vehicle: np.ndarray
    least_duals: tuple[float, float, float]  # of the allowed depots: delivery, pickup, their sum
    charges: np.ndarray  # by route, from the side rows; empty if there are none
    least_charge: float


class Shortlist(NamedTuple):
    """Some of a table's client sets, side by side for quick passes."""

    sets: np.ndarray
    masks: np.ndarray
    routes: np.ndarray  # all of the table's

    @classmethod
    def of(cls, table: RouteTable, numbers: np.ndarray) -> "Shortlist":
        return cls(table.sets.take(numbers), table.masks.take(numbers, axis=0), table.routes)


def best_routes(
    table: RouteTable | Shortlist, side: SideRows, duals: Duals, allowed: np.ndarray, count: int
) -> tuple[np.ndarray, np.ndarray]:
    """Up to `count` routes of low reduced cost, the lowest of all among them; and those costs."""
    numbers, reduced = np.full(count, -1, np.int32), np.full(count, np.inf)
    _best_by_bucket(_pass_of(table, side, duals, allowed), numbers, reduced)
    return numbers[numbers >= 0], reduced[numbers >= 0]


def routes_within(
    table: RouteTable, side: SideRows, duals: Duals, allowed: np.ndarray, gap: float, most: int
) -> tuple[np.ndarray, np.ndarray] | None:
    """All routes of reduced cost up to `gap`, and those costs; `None` past `most`."""
    room = min(most, len(table))
    numbers, reduced = np.empty(room, np.int32), np.empty(room)
    count = _collect(_pass_of(table, side, duals, allowed), gap, numbers, reduced)
    return None if count < 0 else (numbers[:count], reduced[:count])


def _pass_of(
    table: RouteTable | Shortlist, side: SideRows, duals: Duals, allowed: np.ndarray
) -> _Pass:
    by_bit = np.zeros((-(-len(duals.client) // 8), 8))
    by_bit.flat[: len(duals.client)] = duals.client
    octets = table.masks.astype("<u8", copy=False).view(np.uint8)
    by_depot = duals.delivery, duals.pickup, duals.delivery + duals.pickup
    delivery, pickup, both = (float(dual[allowed].min()) for dual in by_depot)
    least, charges = (delivery, pickup, both), side.routes @ duals.side
    return _Pass(
        table.sets,
        octets,
        table.routes,
        by_bit @ _OCTET_BITS,
        allowed,
        duals.weight,
        duals.delivery,
        duals.pickup,
        duals.vehicle,
        least,
        charges,
        float(charges.min(initial=0)),
    )


@inlined
def _client_duals(scan: _Pass, number: int) -> float:
    dual_sum = 0.0
    for octet in range(len(scan.duals_by_octet)):
        dual_sum += scan.duals_by_octet[octet, scan.octets[number, octet]]
    return dual_sum


@inlined
def _least_value(scan: _Pass, members: np.record) -> float:
    """No allowed route of this set has less. The load that goes both ways pays both duals."""
    delivery_dual, pickup_dual, both_duals = scan.least_duals
    both_ways = min(members.deliveries, members.pickups)
    return (
        members.least_cost
        + scan.least_charge
        + scan.weight * members.least_damage
        + both_duals * both_ways
        + delivery_dual * (members.deliveries - both_ways)
        + pickup_dual * (members.pickups - both_ways)
    )


@inlined
def _value(scan: _Pass, members: np.record, index: int) -> float:
    route = scan.routes[index]
    return (
        route.cost
        + (scan.charges[index] if len(scan.charges) else 0.0)
        + scan.weight * route.damage
        + scan.delivery[route.depot] * members.deliveries
        + scan.pickup[route.depot] * members.pickups
        + scan.vehicle[route.vehicle]
    )


@kernel
def _best_by_bucket(scan: _Pass, numbers: np.ndarray, reduced: np.ndarray) -> None:
    """Deal the sets into buckets and keep each bucket's best: varied routes, with no sorting."""
    bucket = 0
    for number in range(len(scan.sets)):
        bucket = bucket + 1 if bucket + 1 < len(numbers) else 0
        members, dual_sum = scan.sets[number], _client_duals(scan, number)
        if _least_value(scan, members) - dual_sum >= reduced[bucket]:
            continue
        for index in range(members.first, members.last):
            value = _value(scan, members, index) - dual_sum
            if value < reduced[bucket] and scan.allowed[scan.routes[index].depot]:
                numbers[bucket], reduced[bucket] = index, value


@kernel
def _collect(scan: _Pass, gap: float, numbers: np.ndarray, reduced: np.ndarray) -> int:
    count = 0
    for number in range(len(scan.sets)):
        members, dual_sum = scan.sets[number], _client_duals(scan, number)
        if _least_value(scan, members) - dual_sum > gap:
            continue
        for index in range(members.first, members.last):
            value = _value(scan, members, index) - dual_sum
            if value <= gap and scan.allowed[scan.routes[index].depot]:
                if count == len(numbers):
                    return -1
                numbers[count], reduced[count] = index, max(value, 0.0)
                count += 1
    return count

"""The integer program that the tree solves, column by column.

A corner (cost, limit) stands for the plans that cost less and have at most that damage. The program
asks for a plan and a corner that it lies in: each client is served once, one corner is chosen, and
the damage less the corner's limit is at most 0. So a corner is just a column that serves one more
client, and the tree drops corners and branches on them as it does with routes.
"""

from typing import NamedTuple

import numpy as np

from lrpcc.problem.jit import inlined, kernel

COLUMN = np.dtype(
    [
        ("cost", "f8"),
        ("damage", "f8"),  # of a corner, minus its limit
        ("delivery", "f8"),
        ("pickup", "f8"),
        ("ones", "u2"),  # how many entries of 1 it has in the rows of clients and cuts
        ("delivery_row", "u2"),
        ("pickup_row", "u2"),
        ("vehicle_row", "u2"),
    ]
)

TERM = np.dtype([("value", "f8"), ("row", "u8")])

DAMAGE_SLACK = 0  # the first column


class Columns(NamedTuple):
    """Slacks, routes, then corners. Rows: clients, the corner, damage, limits, side rows, cuts.

    No column's value passes 1. Damages and loads are in units near those of one route.
    """

    entries: np.ndarray  # of COLUMN
    ones: np.ndarray  # by column, the rows of those entries, clients first
    terms: np.ndarray  # by column, its TERMs in the side rows, and then some of value 0
    masks: np.ndarray
    limits: np.ndarray  # by row
    client_count: int
    first_route: int
    first_corner: int


@kernel
def fill_ones(
    columns: Columns, stops: np.ndarray, first_client: int, in_cuts: np.ndarray, first_cut: int
) -> None:
    """Each route's clients in rising order, then its cuts: a coefficient of 2 is two ones."""
    for route in range(len(stops)):
        column, count = columns.first_route + route, 0
        ones = columns.ones[column]
        for stop in stops[route]:
            client, place = stop - first_client, count
            if client < 0:  # a reload, or past the end
                continue
            columns.masks[column, client >> 6] |= np.uint64(1) << np.uint64(client & 63)
            while place > 0 and ones[place - 1] > client:
                ones[place], place = ones[place - 1], place - 1
            ones[place], count = client, count + 1
        for cut in range(in_cuts.shape[1]):
            for _ in range(in_cuts[route, cut]):
                ones[count], count = first_cut + cut, count + 1
        columns.entries[column].ones = count


@inlined
def product(columns: Columns, column: int, by_row: np.ndarray) -> float:
    """A column's entries times a vector."""
    entry = columns.entries[column]
    total = (
        by_row[np.uint64(columns.client_count + 1)] * entry.damage
        + by_row[entry.delivery_row] * entry.delivery
        + by_row[entry.pickup_row] * entry.pickup
        + by_row[entry.vehicle_row]
    )
    for place in range(np.uint64(entry.ones)):
        total += by_row[columns.ones[column, place]]
    for place in range(np.uint64(columns.terms.shape[1])):
        term = columns.terms[column, place]
        total += by_row[term.row] * term.value
    return total


@inlined
def serves(columns: Columns, column: int, client: int) -> bool:
    word = columns.masks[column, np.uint64(client >> 6)]
    return bool(word >> np.uint64(client & 63) & np.uint64(1))


@inlined
def overlap(columns: Columns, column: int, other: int) -> bool:
    shared = np.uint64(0)
    for word in range(columns.masks.shape[1]):
        shared |= columns.masks[column, word] & columns.masks[other, word]
    return bool(shared)


@inlined
def is_route(columns: Columns, column: int) -> bool:
    return columns.first_route <= column < columns.first_corner

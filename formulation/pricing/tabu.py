"""A short tabu search from given routes. It finds most routes of negative reduced cost, cheaply."""

import math
from typing import NamedTuple

import numpy as np

from lrpcc.formulation.pricing.duals import LocalDuals
from lrpcc.formulation.pricing.graph import Subproblem
from lrpcc.formulation.pricing.labels import extend, label_type, releases_of, start, step_at
from lrpcc.formulation.routes.batch import NO_STOP, SEQUENCE
from lrpcc.problem.jit import inlined, inner, kernel, wide

_TENURE = 4  # steps for which a client that came or went stays so
_MOST_GROWTH = 12  # stops
_REACH = 7  # places by which a client may move within its route
_MOST_WORK = 2_000_000  # starts times steps times the square of the length, so that a call is short
_NOBODY = -1

_ROUTE = np.dtype([("reduced", "f8"), ("size", "i8"), ("added", "i8"), ("removed", "i8")])


class _TabuState(NamedTuple):
    stops: np.ndarray  # rows for the present route, a trial, and the best trial
    routes: np.ndarray  # of _ROUTE, beside them
    prefixes: np.ndarray  # of the present route, and two spare ones
    free_from: np.ndarray  # by client, the step from which it may come or go
    is_visited: np.ndarray
    heads: np.ndarray  # by node, the clients worth trying after it
    keeps_prefixes: bool  # or else a later client may move a trip's release


_PRESENT, _TRIAL, _BEST = range(3)


def local_minima(
    problem: Subproblem,
    duals: LocalDuals,
    heads: np.ndarray,
    starts: np.ndarray,
    most: int,
    steps: int,
) -> tuple[np.ndarray, np.ndarray]:
    """The routes at which searches from the best `most` starts turned, and their reduced costs."""
    clients = len(problem.leaving)
    width = min(clients + problem.limits.reloads, starts.shape[1] + _MOST_GROWTH)
    tabu = _TabuState(
        stops=np.empty((3, width + 1), np.int64),
        routes=np.zeros(3, _ROUTE),
        prefixes=np.empty(width + 4, label_type(problem)),
        free_from=np.empty(clients + 2, np.int64),
        is_visited=np.empty(clients + 2, bool),
        heads=heads,
        keeps_prefixes=len(releases_of(problem)) == 1,
    )
    found, reduced = np.empty((len(starts), width), SEQUENCE), np.empty(len(starts))
    count = _search(problem, duals, tabu, starts, 0, found, reduced)
    most = min(most, 1 + _MOST_WORK // (steps * starts.shape[1] ** 2))
    starts = found[np.argsort(reduced[:count], kind="stable")[:most]]
    room = len(starts) * (steps // 2 + 1)
    found, reduced = np.empty((room, width), SEQUENCE), np.empty(room)
    count = _search(problem, duals, tabu, starts, steps, found, reduced)
    return found[:count], reduced[:count]


@kernel
def _search(
    problem: Subproblem,
    duals: LocalDuals,
    tabu: _TabuState,
    starts: np.ndarray,
    steps: int,
    found: np.ndarray,
    reduced: np.ndarray,
) -> int:
    present, best, count = tabu.routes[_PRESENT], tabu.routes[_BEST], 0
    start(problem.shift, problem, duals, tabu.prefixes[0])
    for stops in starts:
        best.size, best.added, best.removed = 0, _NOBODY, _NOBODY
        while best.size < len(stops) and stops[best.size] != NO_STOP:
            tabu.stops[_BEST, best.size] = stops[best.size]
            best.size += 1
        for client in range(len(tabu.free_from)):
            tabu.free_from[client] = 0
        is_falling = True
        for step in range(steps + 1):
            if not _move(problem, duals, tabu, step):
                break
            best.reduced = math.inf
            if step < steps:
                _try_moves(problem, duals, tabu, step)
            if is_falling and best.reduced >= present.reduced:
                for place in range(found.shape[1]):
                    found[count, place] = (
                        tabu.stops[_PRESENT, place] if place < present.size else NO_STOP
                    )
                reduced[count] = present.reduced
                count += 1
            is_falling = best.reduced < present.reduced
            if best.reduced == math.inf:
                break
    return count


@inlined
def _move(problem: Subproblem, duals: LocalDuals, tabu: _TabuState, step: int) -> bool:
    """Make the best trial the present route; whether it is feasible."""
    best, prefixes = tabu.routes[_BEST], tabu.prefixes
    for client in (best.added, best.removed):
        if client != _NOBODY:
            tabu.free_from[client] = step + _TENURE
    for client in range(len(tabu.is_visited)):
        tabu.is_visited[client] = False
    tabu.stops[_BEST, best.size] = len(problem.leaving)
    for place in range(best.size + 1):
        stop = tabu.stops[_PRESENT, place] = tabu.stops[_BEST, place]
        onward = step_at(problem.shift, problem, tabu.stops[_BEST], place)
        if not extend(problem.shift, problem, duals, prefixes[place], onward, prefixes[place + 1]):
            return False
        tabu.is_visited[stop] = stop < len(problem.leaving)
    present = tabu.routes[_PRESENT]
    present.size, present.reduced = best.size, prefixes[best.size + 1].reduced
    return True


@inner
def _try_moves(problem: Subproblem, duals: LocalDuals, tabu: _TabuState, step: int) -> None:
    """Add, drop or exchange a client; or move one within the route, if that gains."""
    stops, size = tabu.stops[_PRESENT], tabu.routes[_PRESENT].size
    for place in range(size + 1):
        is_free = place < size and tabu.free_from[stops[place]] <= step
        if is_free and size > 1:
            _try(problem, duals, tabu, place, place, wide(_NOBODY))
        for client in tabu.heads[stops[place - 1 if place else 0]]:
            if tabu.is_visited[client] or tabu.free_from[client] > step:
                continue
            if size + 1 < len(stops):
                _try(problem, duals, tabu, wide(_NOBODY), place, client)
            if is_free:
                _try(problem, duals, tabu, place, place, client)
        for other in range(max(0, place - _REACH), min(size, place + _REACH)):
            if other != place and other != place - 1:
                _try(problem, duals, tabu, other, place, stops[other])


@inner
def _try(
    problem: Subproblem, duals: LocalDuals, tabu: _TabuState, dropped: int, place: int, client: int
) -> None:
    """The present route without its stop number `dropped`, and with `client` before `place`."""
    present, stops, size = tabu.routes[_PRESENT], tabu.stops[_TRIAL], 0
    for old in range(present.size + 1):
        if old == place and client != _NOBODY:
            stops[size] = client
            size += 1
        if old != dropped:
            stops[size] = tabu.stops[_PRESENT, old]
            size += 1
    first = place if dropped == _NOBODY else min(place, dropped)
    first *= tabu.keeps_prefixes
    prefix, longer = tabu.prefixes[first], tabu.prefixes[-1]
    for position in range(first, size):
        onward = step_at(problem.shift, problem, stops, position)
        if not extend(problem.shift, problem, duals, prefix, onward, longer):
            return
        prefix, longer = longer, tabu.prefixes[-2 if (position - first) % 2 == 0 else -1]
    removed = _NOBODY if dropped == _NOBODY else tabu.stops[_PRESENT, dropped]
    best = tabu.routes[_BEST]
    if prefix.reduced < best.reduced and (removed != client or prefix.reduced < present.reduced):
        best.reduced, best.size = prefix.reduced, size - 1
        best.added, best.removed = (_NOBODY, _NOBODY) if removed == client else (client, removed)
        for position in range(size):
            tabu.stops[_BEST, position] = stops[position]

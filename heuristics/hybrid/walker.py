"""A walker is one line of search: a plan, a weight on damage, and the depots that it may use."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from lrpcc.heuristics.hybrid.engine import moves
from lrpcc.heuristics.hybrid.engine.annealing import Run, anneal
from lrpcc.heuristics.hybrid.engine.archive import Archive
from lrpcc.heuristics.hybrid.engine.tables import Tables
from lrpcc.heuristics.hybrid.engine.walk import PRICES, Walk, empty_walk

_PENALTIES = ("delay", "overload", "excess")
_SOARED = 100.0  # times the base price
_THAW = 8.0  # brings the starting temperature to about the price of the whole breach
_PRICE_PERIODS = (10, 100)  # one iteration for each client, within these limits


class Style(NamedTuple):
    """How to search. A temperature is a share of the value of the plan's mean arc."""

    hot: float
    cold: float
    mean_removed: float = 10.0
    blink: float = 0.01  # the chance that an insertion overlooks a place
    strict_chance: float = 0.5  # that an iteration's insertions all but refuse to break a rule
    graft_chance: float = 0.0
    exploring: bool = False


@dataclass
class Walker:
    """`archive` gets the plans that it finds. With `depots`, a mask, it pays for just those."""

    layout: np.ndarray
    archive: Archive
    weight: float = 0.0
    depots: np.ndarray | None = None
    penalties: tuple[float, ...] = (1.0, 1.0, 1.0)  # as multiples of the base prices
    value: float = math.inf  # of the layout, with its penalties
    breach: float = math.inf  # of its rules, at prices that are the same for all walkers
    is_warm: bool = False  # whether it began from the user's plan, which much heat would waste

    def best_cost(self) -> float:
        front = self.archive.front()
        return float(front["cost"][0]) if len(front) else math.inf

    def rank(self) -> tuple[float, float, float]:
        """Lower is better."""
        return self.best_cost(), self.breach, self.value

    def best_layout(self) -> np.ndarray:
        return self.archive.layout(0) if len(self.archive.front()) else self.layout.copy()

    def clone(self) -> Walker:
        return replace(self, layout=self.layout.copy(), archive=self.archive.copy())


class Engine:
    """Runs walkers on the compiled search. `run` is safe to call from several threads."""

    def __init__(self, tables: Tables, checking: bool = False) -> None:
        self.tables = tables
        self.halt = np.zeros(1, np.int64)
        self._checking = checking
        network = tables.network
        clients = np.arange(network.depot_count, len(network.nodes))
        self._price_period = int(np.clip(len(clients), *_PRICE_PERIODS))
        homes = tables.near_depots[clients, 0]
        trips = tables.hops_from[homes, clients]
        trips = trips[trips["cost"] < tables.forbidden]
        nodes = network.nodes[clients]
        self._trip_cost = _mean(trips["cost"]) or tables.forbidden / 1e6
        self._trip_damage = _mean(tables.singles["damage"][clients, homes])
        self._trip_minutes = _mean(trips["minutes"]) or 1.0
        self._client_kg = _mean(np.maximum(nodes["delivery"], nodes["pickup"])) or 1.0

    def run(self, walker: Walker, style: Style, iterations: int, seed: int) -> Walk:
        """Move the walker on, and return the state in which it ends."""
        walk = empty_walk(self.tables)
        walk.dice[0] = seed
        if walker.depots is not None:
            walk.depots["charge"] = np.where(walker.depots, 0, np.inf)
        base = self._base_prices(walker.weight)
        prices = np.array([(walker.weight, *base * walker.penalties), (0, *base)], PRICES)
        run = Run(
            iterations=int(iterations),
            hot=float(style.hot),
            cold=float(style.cold),
            exploring=style.exploring,
            mean_removed=float(style.mean_removed),
            blink=float(style.blink),
            strict_chance=float(style.strict_chance),
            price_period=self._price_period,
            checking=self._checking,
            chances=self._chances(walker, style),
            prices=prices[0],
            base_prices=prices[1],
            halt=self.halt,
        )
        anneal(self.tables, walk, walker.archive, walker.layout, run)
        walker.penalties = tuple(np.array([prices[0][name] for name in _PENALTIES]) / base)
        totals = walk.totals
        breaches = np.array([totals[name] for name in _PENALTIES])
        broken = self.tables.forbidden * totals["broken"]
        walker.breach = broken + breaches @ base
        walker.value = broken + breaches @ (base * walker.penalties)
        walker.value += totals["cost"] + totals["fees"] + walker.weight * totals["damage"]
        return walk

    def thawed(self, style: Style, walker: Walker) -> Style:
        """The style, heated to match the penalties if they have soared and found nothing feasible.

        At the usual heat such a walker is frozen: it can take no step that adds to its breach.
        """
        penalty = max(walker.penalties)
        if penalty < _SOARED or len(walker.archive.front()):
            return style
        soft_breach = walker.breach % self.tables.forbidden
        heat = max(1.0, _THAW * penalty * soft_breach / self._trip_cost)
        return style._replace(hot=heat * style.hot, cold=heat * style.cold)

    def _base_prices(self, weight: float) -> np.ndarray:
        """A trip's minutes late, or a client's load too much, start at the value of a trip."""
        trip = self._trip_cost + weight * self._trip_damage
        return trip / np.array([self._trip_minutes, self._client_kg, self._client_kg])

    def _chances(self, walker: Walker, style: Style) -> np.ndarray:
        chances = np.zeros(len(moves.MOVES))
        chances[moves.REMOVE_ROUTE] = 0.005
        chances[moves.START_ROUTE] = 0.04
        chances[moves.SPLIT_ROUTE] = 0.01
        chances[moves.SWAP_TAILS] = 0.12
        chances[moves.REVERSE] = 0.03
        if self.tables.network.depot_count > 1:
            chances[moves.REHOME] = chances[moves.TRADE_DEPOTS] = 0.04
            if walker.depots is None:
                chances[moves.RELOCATE_DEPOT] = chances[moves.CLOSE_DEPOT] = 0.015
        chances[moves.GRAFT] = style.graft_chance
        chances[moves.STRINGS] = 1 - chances.sum()
        return chances


def _mean(values: np.ndarray) -> float:
    finite = values[np.isfinite(values)]
    return float(finite.mean()) if len(finite) else 0.0

"""Runs walkers on the compiled search, with their first prices and the chance of each move."""

import numpy as np

from lrpcc.heuristics.hybrid.engine import moves
from lrpcc.heuristics.hybrid.engine.annealing import anneal
from lrpcc.heuristics.hybrid.engine.run import AnnealingRun
from lrpcc.heuristics.hybrid.engine.tables import LookupTables
from lrpcc.heuristics.hybrid.engine.walk import NONE, PRICES, Record, Walk, empty_walk, records
from lrpcc.heuristics.hybrid.walker import AnnealingStyle, Walker
from lrpcc.problem.constants import TOLERANCE
from lrpcc.problem.network import Network
from lrpcc.problem.rule import Drive
from lrpcc.problem.rule_catalogue import LIMITS, active_limits

_SOARED = 100.0  # times the base price
_THAW = 8.0  # brings the starting temperature to about the price of the whole breach
_PRICE_PERIODS = (10, 100)  # one iteration for each client, within these limits
_BURST, _LEAST_BURSTS = 64, 300
_CACHED_NODES = 120  # the hops of so many fit in the cache anyway
_SAMPLE = 30  # clients that show how much of a limit one uses
_PRICE_STEP, _SLOW_FALL = 1.15, 1.014
_FEASIBLE_SHARE, _WITHIN_DEPOTS_SHARE, _WITHIN_LIMIT_SHARE = 0.4, 0.1, 0.8
_KEEP_CHANCE = _REPAIR_CHANCE = 0.5
_EAGER_CHANCE, _RECONSIDERED = 0.3, 30
_FIRST_EAGERNESS = 1000.0  # a first plan serves all it can: routes are easier ended than begun


class Annealer:
    """`run` is safe to call from several threads."""

    def __init__(
        self, tables: LookupTables, checking: bool = False, halt: np.ndarray | None = None
    ) -> None:
        self.tables = tables
        self.halt = np.zeros(1, np.int64) if halt is None else halt
        self.checking = checking
        network = tables.network
        clients = np.arange(network.depot_count, len(network.nodes))
        self._price_period = int(np.clip(len(clients), *_PRICE_PERIODS))
        homes = tables.near_depots[clients, 0]
        trips = tables.hops_from[homes, clients]
        trips = trips[trips["cost"] < tables.forbidden]
        nodes = network.nodes[clients]
        self._trip_cost = _mean(trips["cost"]) or tables.forbidden / 1e6
        self._trip_damage = _mean(tables.singles["damage"][clients, homes])
        kg = _mean(np.maximum(nodes["delivery"], nodes["pickup"])) or 1.0
        minutes = _mean(trips["minutes"]) or 1.0
        self._units = np.array([minutes, kg, kg, *_limit_units(network, homes)])
        # Under the paper's rules, the evaluator tries every type at every place.
        self._picks_anew = len(network.vehicles) > 1 and (
            tables.per_arc or tables.flags is not None
        )

    def run(self, walker: Walker, style: AnnealingStyle, iterations: int, seed: int) -> Walk:
        """Move the walker on, and return the state in which it ends."""
        walk = empty_walk(self.tables)
        walk.generator[0] = seed
        if (walker.layout["first"] == NONE).all():
            walk.state["eagerness"] = _FIRST_EAGERNESS
        if walker.depots is not None:
            walk.depots["charge"] = np.where(walker.depots, 0, np.inf)
        if walker.rooms is not None:
            walk.depots["delivery_room"], walk.depots["pickup_room"] = walker.rooms.T
        base = self._base_prices(walker.weight)
        prices = records(self.tables, PRICES, 2)
        for row, figures in zip(prices, (base * walker.penalties, base), strict=True):
            row["damage"] = walker.weight
            row["delay"], row["overload"], row["excess"] = figures[:3]
            if self.tables.flags is not None:
                row["limits"] = figures[3:]
        longest_burst = _BURST if len(walker.layout) > _CACHED_NODES else 1
        run = AnnealingRun(
            iterations=int(iterations),
            hot=float(style.hot),
            cold=float(style.cold),
            exploring=style.exploring,
            burst=int(np.clip(iterations // _LEAST_BURSTS, 1, longest_burst)),
            mean_removed=float(style.mean_removed),
            blink=float(style.blink),
            strict_chance=float(style.strict_chance),
            repair_chance=_REPAIR_CHANCE,
            keep_chance=_KEEP_CHANCE,
            most_reconsidered=_RECONSIDERED,
            eager_chance=_EAGER_CHANCE,
            picks_anew=self._picks_anew,
            price_period=self._price_period,
            price_step=_PRICE_STEP,
            slow_fall=_SLOW_FALL,
            feasible_share=_FEASIBLE_SHARE,
            within_depots_share=_WITHIN_DEPOTS_SHARE,
            within_limit_share=_WITHIN_LIMIT_SHARE,
            checking=self.checking,
            chances=self._chances(walker, style),
            prices=prices[0],
            base_prices=prices[1],
            halt=self.halt,
        )
        anneal(self.tables, walk, walker.archive, walker.layout, run)
        walker.penalties = tuple(_soft_figures(prices[0], "limits") / base)
        totals = walk.totals
        breaches = _soft_figures(totals, "excesses")
        broken = self.tables.forbidden * totals["broken"]
        breaches[breaches < TOLERANCE / 2] = 0  # rounding in the running sums
        walker.breach = broken + breaches @ base
        walker.value = broken + breaches @ (base * walker.penalties)
        walker.value += totals["cost"] + totals["fees"] + walker.weight * totals["damage"]
        return walk

    def thawed(self, style: AnnealingStyle, walker: Walker) -> AnnealingStyle:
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
        return trip / self._units

    def _chances(self, walker: Walker, style: AnnealingStyle) -> np.ndarray:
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
        if self._picks_anew:
            chances[moves.CHANGE_VEHICLE] = 0.03
        if self.tables.fleet["max_trips"].max() > 1:
            chances[moves.ADD_RELOAD] = chances[moves.DROP_RELOAD] = 0.02
            chances[moves.MOVE_TRIP] = chances[moves.SWAP_TRIPS] = 0.04
        chances[moves.GRAFT] = style.graft_chance
        chances[moves.STRINGS] = 1 - chances.sum()
        return chances


def _mean(values: np.ndarray) -> float:
    finite = values[np.isfinite(values)]
    return float(finite.mean()) if len(finite) else 0.0


def _limit_units(network: Network, homes: np.ndarray) -> np.ndarray:
    """By limit, what the drive to one client uses of it; 1 if that is nothing."""
    units, rules = np.ones(len(LIMITS)), network.rules
    if rules is None:
        return units
    # Plain Python reads fields as attributes only from a record array.
    rules = rules._replace(
        clients=rules.clients.view(np.recarray), vehicles=rules.vehicles.view(np.recarray)
    )
    drives = [
        Drive(home, 0, client, arc["km"], arc["minutes"], arc["minutes"])
        for client, home in list(enumerate(homes, network.depot_count))[
            :: 1 + len(homes) // _SAMPLE
        ]
        for arc in [network.arcs[home, client]]
    ]
    for number in active_limits(network):
        limit = LIMITS[number]
        used = np.array([limit.extend(rules, one, np.zeros(limit.state_size))[0] for one in drives])
        units[number] = _mean(used[used > 0]) or 1.0
    return units


def _soft_figures(record: Record, by_limit: str) -> np.ndarray:
    """Of a record of prices or totals, in the order of `Walker.penalties`."""
    limits = record[by_limit] if by_limit in record.dtype.names else np.zeros(len(LIMITS))
    return np.array([record["delay"], record["overload"], record["excess"], *limits])

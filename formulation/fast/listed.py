"""The route source for an instance whose routes have all been listed."""

import numpy as np

from lrpcc.formulation.fast.context import Context, Depots
from lrpcc.formulation.fast.duals import Duals
from lrpcc.formulation.fast.effort import Allowance
from lrpcc.formulation.fast.master import LP_TOLERANCE, Master
from lrpcc.formulation.fast.relaxation import Listing, Relaxation, Request
from lrpcc.formulation.fast.scan import Shortlist, best_routes, routes_within
from lrpcc.formulation.fast.side_rows import SideRows
from lrpcc.formulation.routes.batch import Routes, as_words
from lrpcc.formulation.routes.table import RouteTable
from lrpcc.problem.control import Control

_COLUMNS_PER_CLIENT = 5  # routes brought in by one round of pricing
_SHORTLIST_PER_CLIENT = 60  # client sets kept at hand from a pass over the table
_SHORTLIST_ONE_IN = 100
_BUCKETS_PER_COLUMN = 4
_MOST_ROUNDS = 200


class ListedRoutes:
    """A relaxation favours the client sets that have routes of low reduced cost."""

    def __init__(self, table: RouteTable, side: SideRows | None = None) -> None:
        self.table = table
        self.context = Context(table.scorer, (self._ceiling("cost"), self._ceiling("damage")), side)

    def serves_everyone(self) -> bool:
        required = as_words(~self.context.skips.is_optional[None])
        return not (required & ~np.bitwise_or.reduce(self.table.masks, axis=0)).any()

    def relax(self, request: Request, control: Control) -> Relaxation:
        table, side, (depots, weight, near, *_) = self.table, self.context.side, request
        master, allowed = Master(self.context, depots, weight), depots.allowed
        favoured = np.empty(0, np.int32) if near is None else np.asarray(near.favoured)
        shortlist, few = Shortlist.of(table, favoured), _COLUMNS_PER_CLIENT * table.client_count
        many = max(_SHORTLIST_PER_CLIENT * table.client_count, len(table.sets) // _SHORTLIST_ONE_IN)
        columns = np.empty(0, np.int32)
        if near is not None:
            columns, _ = best_routes(shortlist, side, near.duals, allowed, few)
            used = near.solution.routes
            master.add_routes(
                Routes.joined([table.take(columns), used.only(allowed[used.scores["depot"]])])
            )
        for rounds_left in reversed(range(_MOST_ROUNDS)):
            duals = master.solve(control)
            is_last = not rounds_left or control.expired()
            found = best_routes(shortlist, side, duals, allowed, _BUCKETS_PER_COLUMN * few)
            entering = _entering(master, columns, *found)
            # A pass over the whole table is dear, so it waits until the shortlist has nothing.
            if is_last or not len(entering):
                numbers, reduced = best_routes(table, side, duals, allowed, many)
                favoured = np.union1d(table.set_of[numbers], table.set_of[columns])
                shortlist = Shortlist.of(table, favoured)
                entering = _entering(master, columns, numbers, reduced)
            if is_last or not len(entering):
                break
            master.add_routes(table.take(entering))
            columns = np.append(columns, entering)
        # Each route has a client, so lowering every client's dual this much leaves no rc below 0.
        duals = duals._replace(client=duals.client + reduced.min(initial=0))
        return Relaxation.of(duals, duals.bound(self.context, depots), master.solution(), favoured)

    def routes_within(
        self, duals: Duals, depots: Depots, gap: float, most: int, allowance: Allowance
    ) -> Listing | None:
        found = routes_within(self.table, self.context.side, duals, depots.allowed, gap, most)
        return None if found is None else Listing(self.table.take(found[0]), found[1])

    def remember(self, routes: Routes) -> None:
        """The table has them all."""

    def _ceiling(self, field: str) -> float:
        """No client's share of a route passes the largest share."""
        if not len(table := self.table):
            return 0.0
        sizes = np.bitwise_count(table.masks).sum(axis=1)
        shares = np.maximum.reduceat(table.routes[field], table.sets["first"]) / sizes
        return float(table.client_count * shares.max())


def _entering(
    master: Master, columns: np.ndarray, numbers: np.ndarray, reduced: np.ndarray
) -> np.ndarray:
    """The routes that would improve the LP most, and are not among its `columns` yet."""
    gains = np.flatnonzero(reduced < -LP_TOLERANCE * master.scale)
    most = _COLUMNS_PER_CLIENT * master.context.client_count
    lowest = numbers[gains[np.argsort(reduced[gains], kind="stable")[:most]]]
    return np.array(sorted(set(lowest.tolist()).difference(columns.tolist())), np.int32)

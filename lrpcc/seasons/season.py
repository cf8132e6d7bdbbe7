"""Days that share their candidate depots, and sets of those depots."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Real

from lrpcc.analysis.phrases import by_id, counted, first_few
from lrpcc.problem.errors import InputError, suggestion
from lrpcc.problem.instance import Depot, Instance

DepotSet = int  # bit k stands for the season's depot k
Weights = Mapping[str, float] | Sequence[float]

MAX_CANDIDATES = 60
MAX_WEIGHT = 1e6
MOST_LISTED = 12  # depots to decide on; past this, their sets are too many to go through


@dataclass(frozen=True)
class SeasonDay:
    """`weight` is the number of days that it stands for."""

    name: str
    instance: Instance
    weight: float = 1.0

    @cached_property
    def fingerprint(self) -> str:
        return self.instance.fingerprint()


class Season:
    """Raises `InputError` unless all days list the same depots. Their order may differ."""

    def __init__(self, days: Sequence[SeasonDay], weights: Weights | None = None) -> None:
        self.depots = days[0].instance.depots
        if len(self.depots) > MAX_CANDIDATES:
            raise InputError(
                f"{days[0].name}: {len(self.depots)} candidates; the limit is {MAX_CANDIDATES}"
            )
        if faults := [fault for day in days[1:] for fault in _differences(days[0], day)]:
            raise InputError("\n".join(["all days must list the same depots", *first_few(faults)]))
        self.days = tuple(days if weights is None else _weighted(days, weights))
        self.weight = math.fsum(day.weight for day in self.days)
        self._bits = {depot.id: 1 << number for number, depot in enumerate(self.depots)}
        self.everything = self.set_of(self._bits)
        self.forced = self.set_of(depot.id for depot in self.depots if depot.always_open)
        self.optional = [bit for bit in self._bits.values() if not bit & self.forced]

    def set_of(self, ids: Iterable[str]) -> DepotSet:
        return sum({self._bits[name] for name in ids})

    def numbers(self, depots: DepotSet) -> list[int]:
        return [number for number in range(len(self.depots)) if depots >> number & 1]

    def members(self, depots: DepotSet) -> list[Depot]:
        return [self.depots[number] for number in self.numbers(depots)]

    def ids(self, depots: DepotSet) -> tuple[str, ...]:
        return tuple(depot.id for depot in self.members(depots))

    def fees(self, depots: DepotSet) -> float:
        """For one day."""
        return math.fsum(depot.fee for depot in self.members(depots))

    def listed_sets(self) -> list[DepotSet]:
        """Every set, or none if they are too many."""
        if len(self.optional) > MOST_LISTED:
            return []
        sets = [self.forced]
        for bit in self.optional:
            sets += [depots | bit for depots in sets]
        return sets

    def neighbours(self, depots: DepotSet) -> list[DepotSet]:
        """The sets with one depot more, one less, or one exchanged."""
        inside = [bit for bit in self.optional if bit & depots]
        outside = [bit for bit in self.optional if not bit & depots]
        exchanged = [depots ^ old ^ new for old in inside for new in outside]
        return [depots ^ bit for bit in self.optional] + exchanged


def is_within(part: DepotSet, whole: DepotSet) -> bool:
    return not part & ~whole


def _differences(first: SeasonDay, day: SeasonDay) -> Iterator[str]:
    known, own = ({depot.id: depot for depot in one.instance.depots} for one in (first, day))
    if missing := [depot for name, depot in known.items() if name not in own]:
        yield f"{day.name}: lacks {by_id('depot', missing)}, which {first.name} has"
    if added := [depot for name, depot in own.items() if name not in known]:
        yield f"{day.name}: has {by_id('depot', added)}, which {first.name} lacks"
    for name in filter(own.__contains__, known):
        for field, value in own[name]:
            if field != "name" and value != (expected := getattr(known[name], field)):
                yield (
                    f"{day.name}: depot '{name}' has {field} {_shown(value)}, "
                    f"but in {first.name} it has {_shown(expected)}"
                )


def _shown(value: object) -> str:
    return str(value).lower().removesuffix(".0")


def _weighted(days: Sequence[SeasonDay], weights: Weights) -> Iterator[SeasonDay]:
    names = [day.name for day in days]
    if isinstance(weights, str | bytes) or not isinstance(weights, Iterable):
        raise InputError(f"weights must be a list, or a dict by day; found {weights!r:.60}")
    if hasattr(weights, "items"):
        by_name = {str(name): weight for name, weight in weights.items()}
    elif len(given := list(weights)) == len(days):
        by_name = dict(zip(names, given, strict=True))
    else:
        raise InputError(f"{counted(len(given), 'weight')} for {counted(len(days), 'day')}")
    for name, weight in by_name.items():
        require_day(name, names)
        if not (isinstance(weight, Real) and 1 / MAX_WEIGHT <= float(weight) <= MAX_WEIGHT):
            raise InputError(
                f"{name}: a weight must be a number from {1 / MAX_WEIGHT:f} to {MAX_WEIGHT:,.0f}; "
                f"found {weight!r:.60}"
            )
    return (replace(day, weight=float(by_name.get(day.name, 1))) for day in days)


def require_day(name: str, names: Sequence[str]) -> None:
    if name not in names:
        ends = " to ".join(dict.fromkeys(f"'{one}'" for one in (names[0], names[-1])))
        hint = suggestion(name, names)
        raise InputError(f"there is no day '{name[:100]}' among {ends}{hint}")

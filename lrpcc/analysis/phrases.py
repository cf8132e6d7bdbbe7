"""Figures and names as they stand in a sentence for a planner."""

from collections.abc import Sequence

from lrpcc.problem.fleet import Vehicle
from lrpcc.problem.instance import Client, Place
from lrpcc.problem.wording import clock, figure, listed

MOST_NAMED = 8


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def called(place: Place) -> str:
    """A place by kind, id and name: client '007' (Café Nord)."""
    kind = "client" if isinstance(place, Client) else "depot"
    return f"{kind} '{place.id}'" + (f" ({place.name})" if place.name else "")


def some(places: Sequence[Place]) -> str:
    """The first place, and how many others there are."""
    return called(places[0]) + (f" and {counted(len(places) - 1, 'other')}" * (len(places) > 1))


def by_id(noun: str, records: Sequence[Place | Vehicle], most: int = MOST_NAMED) -> str:
    """depot 'D1', or depots 'D1', 'D2'."""
    ids = [f"'{record.id}'" for record in records]
    return f"{noun}{'s' * (len(ids) > 1)} {listed(ids, most)}"


def rounded(value: float) -> str:
    return figure(round(value, 2))


def moment(minutes: float) -> str:
    return f"{clock(minutes)} (minute {rounded(minutes)})"


def first_few(sentences: Sequence[str]) -> list[str]:
    """The first sentences of one kind, and how many more there are."""
    if len(sentences) <= MOST_NAMED + 1:
        return list(sentences)
    return [*sentences[:MOST_NAMED], f"and {len(sentences) - MOST_NAMED} more like these"]

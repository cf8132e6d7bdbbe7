"""Figures and names as they stand in a sentence for a planner."""

from collections.abc import Sequence

from lrpcc.problem.instance import Client, Place

MOST_NAMED = 8


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def called(place: Place) -> str:
    """A place by kind, id and name: client '007' (Café Nord)."""
    kind = "client" if isinstance(place, Client) else "depot"
    return f"{kind} '{place.id}'" + (f" ({place.name})" if place.name else "")


def first_few(sentences: Sequence[str]) -> list[str]:
    """The first sentences of one kind, and how many more there are."""
    if len(sentences) <= MOST_NAMED + 1:
        return list(sentences)
    return [*sentences[:MOST_NAMED], f"and {len(sentences) - MOST_NAMED} more like these"]

"""Figures and lists, as the messages about a broken row give them."""

from collections.abc import Sequence

from lrpcc.formulation.arcs.places import allowance
from lrpcc.problem.wording import clock, figure

_MOST_DECIMALS = 9


def apart(first: float, second: float, decimals: int = 2) -> tuple[str, str]:
    """Two numbers, with as many decimals as it takes to tell them apart."""
    while figure(first, decimals) == figure(second, decimals) and decimals < _MOST_DECIMALS:
        decimals += 1
    return figure(first, decimals), figure(second, decimals)


def past(amount: float, limit: float | None) -> tuple[str, str] | None:
    """Both figures, if the amount is past the limit."""
    return None if limit is None or amount <= allowance(limit) else apart(amount, limit)


def time_past(minute: float, limit: float | None) -> tuple[str, str] | None:
    """Both times of day, if the first is past the limit."""
    if limit is None or not (texts := past(minute, limit)):
        return None
    return time_of_day(minute, texts[0]), time_of_day(limit, texts[1])


def time_of_day(minute: float, text: str | None = None) -> str:
    """'minute 170 (02:50)'"""
    return f"minute {text or figure(minute, 2)} ({clock(minute, 'minutes')})"


def joined(items: Sequence[object]) -> str:
    """'1, 2 and 3'"""
    *others, last = map(str, items)
    return f"{', '.join(others)} and {last}" if others else last

"""Figures and lists, as messages give them."""

from collections.abc import Sequence

from lrpcc.problem.wording import figure

_MOST_DECIMALS = 9


def apart(first: float, second: float, decimals: int = 2) -> tuple[str, str]:
    """Two numbers, with as many decimals as it takes to tell them apart."""
    while figure(first, decimals) == figure(second, decimals) and decimals < _MOST_DECIMALS:
        decimals += 1
    return figure(first, decimals), figure(second, decimals)


def times_apart(first: float, second: float) -> list[str]:
    """Two times of day, each as a minute and on the clock."""
    return [
        f"minute {text} ({round(minute) // 60:02}:{round(minute) % 60:02})"
        for text, minute in zip(apart(first, second), (first, second), strict=True)
    ]


def joined(items: Sequence[object]) -> str:
    """'1, 2 and 3'"""
    *others, last = map(str, items)
    return f"{', '.join(others)} and {last}" if others else last

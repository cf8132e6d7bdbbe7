"""Figures and lists, as the messages of every layer give them."""

import math
from collections.abc import Sequence
from typing import Literal

MINUTES_A_DAY = 24 * 60


def figure(value: float, decimals: int = 6) -> str:
    """A number with no needless digits: 13000, 420.5."""
    return f"{value:.{decimals}f}".rstrip("0").rstrip(".")


def clock(minutes: float, style: Literal["seconds", "minutes", "watch"] = "seconds") -> str:
    """Minutes from midnight as 07:30, with any seconds or else to the nearest minute.

    Hours count on past 24, as in the tables: 25:30. On a driver's watch that is 01:30 +1d.
    """
    rounded = round(60 * minutes) if style == "seconds" else 60 * math.floor(minutes + 0.5)
    whole, seconds = divmod(rounded, 60)
    days = whole // MINUTES_A_DAY if style == "watch" and whole > MINUTES_A_DAY else 0
    text = f"{whole // 60 - 24 * days:02}:{whole % 60:02}"
    return text + f":{seconds:02}" * bool(seconds) + f" +{days}d" * bool(days)


def whole_minutes(delay: float) -> int:
    """A delay to the nearest minute, but never none."""
    return max(1, math.floor(delay + 0.5))


def listed(items: Sequence[object], most: int = 8) -> str:
    """The first few items, and how many more there are."""
    more = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(map(str, items[:most])) + more


def numbered(noun: str, numbers: Sequence[int]) -> str:
    """'row 3', or 'rows 3, 5'."""
    return f"{noun}{'s' * (len(numbers) > 1)} {listed(numbers)}"

"""Figures and lists, as the messages of every layer give them."""

from collections.abc import Sequence


def figure(value: float, decimals: int = 6) -> str:
    """A number with no needless digits: 13000, 420.5."""
    return f"{value:.{decimals}f}".rstrip("0").rstrip(".")


def clock(minutes: float) -> str:
    """Minutes from midnight as 07:30, with seconds where there are some; hours count on past 24."""
    whole, seconds = divmod(round(60 * minutes), 60)
    return f"{whole // 60:02}:{whole % 60:02}" + (f":{seconds:02}" if seconds else "")


def listed(items: Sequence[object], most: int = 8) -> str:
    """The first few items, and how many more there are."""
    more = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(map(str, items[:most])) + more


def numbered(noun: str, numbers: Sequence[int]) -> str:
    """'row 3', or 'rows 3, 5'."""
    return f"{noun}{'s' * (len(numbers) > 1)} {listed(numbers)}"

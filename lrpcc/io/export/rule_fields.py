"""The fields of the rules as cells. They follow from the declarations, whatever the rule."""

from collections.abc import Iterator
from functools import cache

from lrpcc.problem.fields import About
from lrpcc.problem.record import Record
from lrpcc.problem.wording import clock, figure

Cell = str | float


def rounded(value: float, decimals: int = 2) -> float:
    """The value as an int where it is whole, so that it prints without a decimal point."""
    value = round(float(value), decimals)
    return int(value) if value.is_integer() else value


def column_of(kind: type[Record], name: str) -> str:
    """A time of day is shown on the clock, and so loses its `_min`."""
    return name.removesuffix("_min") if _is_time_of_day(kind, name) else name


def cell_of(record: Record, name: str) -> Cell:
    """Empty where the field has its default."""
    value = getattr(record, name)
    if value == type(record).model_fields[name].default:
        return ""
    if _is_time_of_day(type(record), name):
        return clock(value, "minutes")
    if isinstance(value, int | float):
        return rounded(value)
    return ", ".join(_parts(value))


def _parts(value: object) -> Iterator[str]:
    if isinstance(value, Record):
        yield from (f"{name} {figure(part)}" for name, part in value if part is not None)
    else:
        yield from map(str, value if isinstance(value, tuple) else [value])


@cache
def _is_time_of_day(kind: type[Record], name: str) -> bool:
    notes = kind.model_fields[name].metadata
    return any(isinstance(note, About) and note.unit == "clock" for note in notes)

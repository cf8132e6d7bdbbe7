"""Python's own numbers and lists in place of those of numpy, pandas and the standard library."""

import functools
import io
from collections.abc import Callable, Iterable, Iterator, Mapping, MappingView
from decimal import Decimal
from numbers import Rational, Real
from typing import Any

from lrpcc.problem.errors import InputError

_PLAIN_TYPES = {str, int, float, bool, type(None)}


def plain(value: Any) -> Any:
    """At any depth. What has no plainer form, such as a matrix or a data frame, stays as it is."""
    if type(value) in _PLAIN_TYPES:
        return value
    if type(value) is tuple:
        return tuple(map(plain, value))
    dimensions = getattr(value, "ndim", None) if hasattr(value, "dtype") else None
    if isinstance(value, Mapping) or (dimensions == 1 and _has_labels(value)):
        return {plain(key): plain(item) for key, item in value.items()}
    if dimensions == 1 or isinstance(value, list | range | Iterator | MappingView):
        return value if isinstance(value, io.IOBase) else list(map(plain, value))
    if dimensions == 0:
        if value.dtype.kind in "mM":  # as a number, a time would lose its unit
            return value
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        return value
    is_whole = isinstance(value, Rational) and value.denominator == 1
    return int(value.numerator) if is_whole else float(value)  # type: ignore[union-attr]


def _has_labels(column: Any) -> bool:
    """Whether it is a pandas series that goes by names or dates. A list would lose them."""
    return hasattr(column, "items") and column.index.dtype.kind not in "iuf" and len(column) > 0


def with_plain_arguments(function: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        return function(*plain(arguments), **plain(keywords))

    return call


def as_number(name: str, value: Any) -> Any:
    """`None` stays as it is."""
    if not isinstance(number := plain(value), int | float | None):
        raise InputError(f"{name} must be a number; found {value!r:.60}")
    return number


def as_id(value: Any) -> str:
    """Whole numbers pass as text, as they do in an instance."""
    if type(name := plain(value)) is not int and not isinstance(name, str):
        raise InputError(f"an id must be text or a whole number; found {value!r:.60}")
    return name if isinstance(name, str) else str(name)


def as_tuple(name: str, values: Any, kind: type = object) -> tuple[Any, ...]:
    """Text is refused, as it would fall apart into its letters."""
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise InputError(f"{name} must be a list; found {values!r:.60}")
    for item in (items := tuple(values)):
        if not isinstance(item, kind):
            raise InputError(f"each of {name} must be a {kind.__name__}; found {item!r:.60}")
    return items

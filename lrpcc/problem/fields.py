"""The kinds of value that an instance holds, each with its check."""

import os
from dataclasses import KW_ONLY, dataclass
from typing import Annotated, Any, Literal

import numpy as np
from numpy.typing import NDArray
from pydantic import BeforeValidator, Field, PlainSerializer, PlainValidator

from lrpcc.problem.constants import MAX_NUMBER, MAX_PLACES

NO_LIMIT = "no limit"


@dataclass(frozen=True)
class About:
    """What a field's type does not say. Tables, the template and `docs/files.md` follow from it.

    unit       "kg", "m3", "pallets", "km", "km/h", "min", "clock", "degrees", "money", "per km" or
               "per min", which tables convert to; "ids of TABLE"; or any other, which is only shown
    names      other headers for it, with commas between: in lower-case English, the usual first.
               One that holds a unit counts only in a header that names a unit.
    vague      headers that count only if no other is there and the cells bear them out
    empty      what a default of `None` means
    usual      whether its column is written even if no row needs it
    shared_by  for an amount that adds up over orders, the weights by which stops share it
    column     its own header, if that is not its name

    For a record with a value for each kind of cargo, {} in the texts stands for the kind.
    """

    help: str
    unit: str = ""
    _: KW_ONLY
    names: str = ""
    vague: str = ""
    empty: str = NO_LIMIT
    usual: bool = False
    shared_by: tuple[str, ...] = ()
    column: str = ""


def _number(value: Any) -> Any:
    if isinstance(value, bool | str):
        raise ValueError("must be a number")
    return value


def _text(value: Any) -> Any:
    """Whole numbers pass as text, since people number their clients."""
    if isinstance(value, int) and not isinstance(value, bool):
        return str(value)
    return os.fspath(value) if isinstance(value, os.PathLike) else value


def _check_rows(rows: Any) -> None:
    if not isinstance(rows, list | tuple) or not rows:
        raise ValueError("must be a matrix: a list of rows")
    if len(rows) > MAX_PLACES:
        raise ValueError(f"has {len(rows)} rows; the limit is {MAX_PLACES}")
    for number, row in enumerate(rows, 1):
        if not isinstance(row, list | tuple):
            raise ValueError(f"row {number} must be a list of numbers")
        if len(row) != len(rows):
            raise ValueError(f"row {number} has {len(row)} entries, but there are {len(rows)} rows")
        for column, cell in enumerate(row, 1):
            if cell is None:
                continue
            is_number = isinstance(cell, int | float) and not isinstance(cell, bool)
            if not is_number or not abs(cell) <= MAX_NUMBER:
                raise ValueError(
                    f"row {number}, column {column} must be a number up to {MAX_NUMBER:g}, "
                    f"or null for no road; found {cell!r:.40}"
                )


def _matrix(value: Any) -> NDArray[np.float64]:
    """A square read-only array, with NaN for no road."""
    if not isinstance(value, np.ndarray):
        _check_rows(value)
    matrix = np.array(value, dtype=np.float64)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"must be a square matrix, not of shape {matrix.shape}")
    wrong = np.argwhere((matrix < 0) | (matrix > MAX_NUMBER))
    if len(wrong):
        row, column = wrong[0]
        raise ValueError(
            f"row {row + 1}, column {column + 1} is {matrix[row, column]:g}; "
            f"it must be from 0 to {MAX_NUMBER:g}"
        )
    matrix.flags.writeable = False
    return matrix


def _speed(value: Any) -> float | NDArray[np.float64]:
    if isinstance(value, list | tuple | np.ndarray):
        return _matrix(value)
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 < value <= MAX_NUMBER:
        raise ValueError(f"must be a number above 0, or a matrix; found {value!r:.40}")
    return float(value)


def _as_json(value: Any) -> Any:
    if not isinstance(value, np.ndarray):
        return value
    return np.where(np.isnan(value), np.array(None), value).tolist()


_IS_NUMBER = BeforeValidator(_number)
_AS_JSON = PlainSerializer(_as_json, when_used="json")

Cargo = Literal["general", "chilled", "frozen"]
Text = Annotated[str, Field(max_length=1000), BeforeValidator(_text)]
Id = Annotated[str, Field(min_length=1, max_length=1000), BeforeValidator(_text)]
Ids = Annotated[tuple[Id, ...], Field(min_length=1, max_length=MAX_PLACES)]
Number = Annotated[float, Field(ge=-MAX_NUMBER, le=MAX_NUMBER), _IS_NUMBER]
Amount = Annotated[float, Field(ge=0, le=MAX_NUMBER), _IS_NUMBER]
Positive = Annotated[float, Field(ge=1 / MAX_NUMBER, le=MAX_NUMBER), _IS_NUMBER]
Count = Annotated[int, Field(ge=0, le=int(MAX_NUMBER)), _IS_NUMBER]
PositiveCount = Annotated[int, Field(ge=1, le=int(MAX_NUMBER)), _IS_NUMBER]
Latitude = Annotated[float, Field(ge=-90, le=90), _IS_NUMBER]
Longitude = Annotated[float, Field(ge=-180, le=180), _IS_NUMBER]
Slope = Annotated[float, Field(ge=0, le=45), _IS_NUMBER]
Matrix = Annotated[Any, PlainValidator(_matrix), _AS_JSON]
Speed = Annotated[Any, PlainValidator(_speed), _AS_JSON]

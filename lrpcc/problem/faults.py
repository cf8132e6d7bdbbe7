"""What is wrong with input, and where, in plain words."""

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeVar, get_args

from pydantic import BaseModel, ValidationError

from lrpcc.problem.errors import InputError, suggestion

Location = tuple[str | int, ...]
Model = TypeVar("Model", bound=BaseModel)

_MOST_FAULTS_SHOWN = 50
_CAUSES = {
    "missing": "is missing",
    "greater_than_equal": "must be at least {ge:g}",
    "less_than_equal": "must be at most {le:g}",
    "finite_number": "must be a finite number",
    "float_type": "must be a number",
    "int_type": "must be a whole number",
    "int_from_float": "must be a whole number",
    "bool_type": "must be true or false",
    "string_type": "must be text",
    "string_too_short": "must not be empty",
    "too_short": "must not be empty",
    "too_long": "has {actual_length} entries; the limit is {max_length}",
    "tuple_type": "must be a list",
    "list_type": "must be a list",
    "dict_type": "must be an object with named fields",
    "model_type": "must be an object with named fields",
    "literal_error": "must be {expected}",
    "value_error": "{error}",
    "frozen_instance": "cannot be changed; `replace` gives a changed copy",
}


class Fault(NamedTuple):
    """One mistake. `location` is a path such as ("clients", 3, "cargo"); `owner` is that id."""

    location: Location
    cause: str
    owner: str | None = None

    def __str__(self) -> str:
        steps = (f"[{step}]" if isinstance(step, int) else f".{step:.60}" for step in self.location)
        place = "".join(steps).lstrip(".")
        if self.owner is not None:
            place += f" (id '{self.owner}')"
        return f"{place}: {self.cause}" if place else self.cause


class FaultError(InputError):
    """An `InputError` that keeps its faults, so that a reader can name rows and columns."""

    def __init__(self, faults: Sequence[Fault], source: object = None) -> None:
        super().__init__(faults, source)
        self.faults = tuple(faults)
        self.source = None if source is None else str(source)

    def __str__(self) -> str:
        prefix = f"{self.source}: " if self.source else ""
        lines = [f"{prefix}{fault}" for fault in self.faults[:_MOST_FAULTS_SHOWN]]
        if len(self.faults) > len(lines):
            lines.append(f"{prefix}and {len(self.faults) - len(lines)} more faults")
        return "\n".join(lines)


def validated(model: type[Model], fields: Any, source: object = None) -> Model:
    """The record with exactly these fields. Raises `FaultError`, which names any `source`."""
    try:
        return model.__pydantic_validator__.validate_python(fields)
    except ValidationError as error:
        raise FaultError(faults_of(error, model, fields), source) from None
    except FaultError as error:  # of a check between fields
        raise FaultError(error.faults, source) from None


def faults_of(error: ValidationError, model: type[BaseModel], fields: Any) -> list[Fault]:
    """Pydantic's findings on `fields`, in our words."""
    details = [
        detail
        for detail in error.errors(include_url=False)
        # A list whose entries all failed is also reported as empty, which would mislead.
        if not (detail["type"] == "too_short" and detail["input"])
    ]
    return [
        Fault(
            detail["loc"],
            _cause(detail) + (_hint(detail, model) if number < _MOST_FAULTS_SHOWN else ""),
            _owner(fields, detail["loc"]),
        )
        for number, detail in enumerate(details)
    ]


def _cause(detail: Any) -> str:
    kind, found = detail["type"], detail["input"]
    if kind == "extra_forbidden":
        return "unknown key"
    context = detail.get("ctx", {})
    cause = _CAUSES[kind].format(**context) if kind in _CAUSES else detail["msg"]
    is_of_the_value = kind not in ("frozen_instance", "json_invalid")
    if is_of_the_value and "found" not in cause and isinstance(found, str | int | float | None):
        cause += f"; found {'null' if found is None else repr(found):.60}"
    return cause


def _hint(detail: Any, model: type[BaseModel]) -> str:
    """What was perhaps meant. The search is slow, so it is made only for faults that are shown."""
    if detail["type"] == "extra_forbidden":
        known = _keys_at(model, detail["loc"][:-1])
        return suggestion(str(detail["loc"][-1]), known) or f"; known keys: {', '.join(known)}"
    if detail["type"] == "literal_error" and isinstance(detail["input"], str):
        return suggestion(detail["input"], detail["ctx"]["expected"].split("'")[1::2])
    return ""


def _keys_at(model: type[BaseModel], location: Location) -> list[str]:
    for step in location:
        if isinstance(step, str):
            annotation = model.model_fields[step].annotation
            model = next(
                option
                for option in (*get_args(annotation), annotation)
                if isinstance(option, type) and issubclass(option, BaseModel)
            )
    return list(model.model_fields)


def _owner(fields: Any, location: Location) -> str | None:
    try:
        owner = fields[location[0]][location[1]]["id"]
    except (LookupError, TypeError):
        return None
    return str(owner)[:60] if isinstance(owner, str | int) else None

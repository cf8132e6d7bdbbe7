"""The base of an instance and of its parts: pydantic's model, with our errors."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, Self

from pydantic import BaseModel, ConfigDict, ValidationError

from lrpcc.problem.faults import Fault, FaultError, faults_of, validated
from lrpcc.problem.plain_values import plain


class RecordError(FaultError, ValidationError):
    """It is pydantic's error too, since that is what programs for version 1.0 catch."""

    def __init__(self, *_: object) -> None:
        """Pydantic lets only `from_exception_data` make one, so `_record_error` fills it in."""

    def __repr__(self) -> str:
        return f"RecordError({str(self)!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return _record_error, (self.title, self.errors(), self.faults, self.source)


def _record_error(title: str, details: Any, faults: list[Fault], source: str | None) -> RecordError:
    error = RecordError.from_exception_data(title, details)
    FaultError.__init__(error, faults, source)
    return error


@contextmanager
def _our_errors(record: type["Record"], fields: Any) -> Iterator[None]:
    try:
        yield
    except ValidationError as error:
        name = fields.get("id") if isinstance(fields, dict) else None
        source = record.__name__ + ("" if name is None else f" {name!r:.60}")
        faults = faults_of(error, record, fields)
        raise _record_error(error.title, error.errors(), faults, source) from None


class Record(BaseModel):
    """An unchangeable record that refuses unknown keys, NaN and infinities."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    @classmethod
    def _plain_fields(cls, fields: Any) -> Any:
        return plain(fields)

    @classmethod
    def from_dict(cls, fields: Mapping[str, Any]) -> Self:
        """One with these fields, by their names in the instance file.

        Raises:
            InputError: It lists every fault.
        """
        return validated(cls, cls._plain_fields(fields))

    def replace(self, **changes: Any) -> Self:
        """A checked copy with other values for some fields. Each is replaced as a whole.

        Raises:
            InputError: It lists every fault.
        """
        return self.from_dict({**dict(self), **changes})

    def __repr_args__(self) -> list[tuple[str, Any]]:
        """Most fields are left at their defaults, and would hide the others."""
        fields = type(self).model_fields
        return [
            (name, value)
            for name, value in self
            if hasattr(value, "shape") or value != fields[name].default
        ]

    if not TYPE_CHECKING:  # type checkers would no longer see the fields as arguments

        def __init__(self, /, **fields: Any) -> None:
            with _our_errors(type(self), fields := self._plain_fields(fields)):
                super().__init__(**fields)

        # Or else pydantic would call it for each record within another.
        __init__.__pydantic_base_init__ = True

        def __setattr__(self, name: str, value: Any) -> None:
            with _our_errors(type(self), None):
                super().__setattr__(name, value)

        def __delattr__(self, name: str) -> None:
            with _our_errors(type(self), None):
                super().__delattr__(name)

        @classmethod
        def model_validate(cls, obj: Any, **options: Any) -> Self:
            """@private"""
            with _our_errors(cls, fields := cls._plain_fields(obj)):
                return super().model_validate(fields, **options)

        @classmethod
        def model_validate_json(cls, json_data: str | bytes, **options: Any) -> Self:
            """@private"""
            with _our_errors(cls, None):
                return super().model_validate_json(json_data, **options)

        def model_copy(self, *, update: Any = None, deep: bool = False) -> Self:
            """@private Pydantic's own takes any change on trust."""
            copy = super().model_copy(deep=deep)
            return copy.replace(**update) if update else copy

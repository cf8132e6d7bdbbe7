"""The study that sweeps any one setting of an instance."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from lrpcc.problem.errors import InputError, suggestion
from lrpcc.problem.instance import Instance
from lrpcc.studies.design import Contrast, Design, Experiment, Variant
from lrpcc.studies.experiments import AS_GIVEN, SMALLEST

Value = float | str | None
_Slot = tuple[dict[str, Any], str]  # a record's fields, and the name of one

_LABELS = ("id", "name", "shop")
_ROOMS = "compartment_kg"
_LISTS = ("carries", "depots", "vehicles")
_WORDS = {"none": None, "unlimited": None, "true": True, "false": False}
_FACTOR = re.compile(r"x(?P<times>[\d.]+)|(?P<percent>[-+][\d.]+)%")


def vary(setting: str | None, values: Sequence[Value] | None) -> Experiment:
    """Each value against the instance as given. "x2" and "+10%" are relative to what it gives."""
    if not setting or values is None or not len(values):
        raise InputError(
            "vary needs a setting and its values, such as: --setting carbon_price --values 0,0.5,1"
        )
    given = values.split(",") if isinstance(values, str) else values
    texts = list(dict.fromkeys(str(value).strip() for value in given))
    return Experiment(f"What does {setting} change?", partial(_design, setting, texts), SMALLEST)


def _design(setting: str, values: Sequence[str], instance: Instance) -> Design:
    variants = [Variant(f"{setting} {text}", _with(instance, setting, text)) for text in values]
    contrasts = [Contrast(variant.label, AS_GIVEN) for variant in variants]
    return Design([Variant(AS_GIVEN, instance), *variants], contrasts)


def _with(instance: Instance, setting: str, text: str) -> Instance:
    fields = instance.model_dump()
    slots = _slots_named(fields, setting)
    try:
        factor = _factor(text)
        if _ROOMS in setting.split("."):
            slots = _compartments(fields, slots, setting, text.lower())
        if factor is not None and all(record[key] is None for record, key in slots):
            raise InputError("the instance gives no value to scale")
        for record, key in slots:
            record[key] = _value(text, key) if factor is None else _scaled(record[key], factor)
        return Instance.from_dict(fields)
    except InputError as error:
        cause = str(error).splitlines()[0]
        raise InputError(f"{instance.name} with {setting} set to '{text}': {cause}") from None


def _compartments(
    fields: dict[str, Any], slots: list[_Slot], setting: str, text: str
) -> list[_Slot]:
    """A kind with no value has no compartment, and gets one only if it is named."""
    if text == "unlimited":
        raise InputError("for a compartment with no limit of its own, give the payload")
    if not setting.endswith(_ROOMS):
        return slots
    if text == "none":
        chosen = {id(rooms) for rooms, _ in slots}
        return [(truck, _ROOMS) for truck in fields["vehicles"] if id(truck[_ROOMS]) in chosen]
    if not (given := [(rooms, kind) for rooms, kind in slots if rooms[kind] is not None]):
        raise InputError("it has no compartments")
    return given


def _slots_named(fields: dict[str, Any], setting: str) -> list[_Slot]:
    """A name may leave out its first parts, as long as it stays clear."""
    slots: dict[str, list[_Slot]] = defaultdict(list)
    for path, slot in _settings(fields):
        slots[path].append(slot)
    matches = [path for path in slots if f".{path}".endswith(f".{setting}")]
    if not matches:
        names = [*slots, *(path.partition(".")[2] for path in slots)]
        raise InputError(f"an instance has no setting '{setting}'{suggestion(setting, names)}")
    depth = min(path.count(".") for path in matches)
    widest = [path for path in matches if path.count(".") == depth]
    if len(widest) > 1:
        raise InputError(f"the setting '{setting}' may be {' or '.join(widest)}; name one")
    return slots[widest[0]]


def _settings(fields: dict[str, Any]) -> Iterator[tuple[str, _Slot]]:
    """A table's field is named for all rows, as vehicles.count, or one: vehicles.h1.count."""
    for section in ("parameters", "rules", "travel"):
        yield from _leaves(section, fields[section])
    for table in ("depots", "clients", "vehicles"):
        for row in fields[table]:
            yield from _leaves(table, row)
            yield from _leaves(f"{table}.{row['id']}", row)


def _leaves(prefix: str, record: dict[str, Any]) -> Iterator[tuple[str, _Slot]]:
    for key, value in record.items():
        if isinstance(value, dict):
            # A value for each kind of cargo: its own name stands for all.
            for kind in value:
                yield f"{prefix}.{key}", (value, kind)
                yield f"{prefix}.{key}.{kind}", (value, kind)
        elif key not in _LABELS:
            yield f"{prefix}.{key}", (record, key)


def _factor(text: str) -> float | None:
    if not (match := _FACTOR.fullmatch(text)):
        return None
    try:
        return float(match["times"]) if match["times"] else 1 + float(match["percent"]) / 100
    except ValueError:
        raise InputError("that is not a number") from None


def _scaled(value: Any, factor: float) -> Any:
    if isinstance(value, bool | str | tuple):
        raise InputError("only a number can be scaled")
    if value is None:
        return None
    return math.floor(value * factor + 0.5) if isinstance(value, int) else value * factor


def _value(text: str, key: str) -> Any:
    if key != "mixing" and text.lower() in _WORDS:  # "none" is a rule of mixing
        return _WORDS[text.lower()]
    if key in _LISTS:
        return text.split("+")
    try:
        return float(text)
    except ValueError:
        return text

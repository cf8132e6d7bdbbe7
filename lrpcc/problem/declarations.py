"""The declared fields as flat lists, for all that reads, writes or explains them."""

from dataclasses import replace
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, NamedTuple, Union, get_args, get_origin

from lrpcc.problem.constants import CARGO_KINDS
from lrpcc.problem.fields import NO_LIMIT, About
from lrpcc.problem.fleet import Vehicle
from lrpcc.problem.places import Client, Depot
from lrpcc.problem.record import Record
from lrpcc.problem.settings import Parameters, RoadMap, Rules, Travel

Kind = Literal[
    "id", "ids", "name", "number", "money", "count", "angle", "time", "duration", "flag", "cargo",
    "cargoes", "choice",
]  # fmt: skip

_KINDS_BY_TYPE: dict[type, Kind] = {bool: "flag", int: "count", str: "name"}
_KINDS_BY_UNIT: dict[str, Kind] = {
    "clock": "time",
    "min": "duration",
    "degrees": "angle",
    "money": "money",
    "per km": "money",
    "per min": "money",
}


class Declaration(NamedTuple):
    """One value of a record. One in a record within it has a name such as cooling_kw.frozen."""

    name: str
    about: About
    kind: Kind
    default: Any
    is_required: bool = False
    choices: tuple[str, ...] = ()

    @property
    def column(self) -> str:
        return self.about.column or self.name

    @property
    def is_usual(self) -> bool:
        return self.is_required or self.about.usual

    @property
    def is_limit(self) -> bool:
        """Whether it bounds something, and bounds nothing if it is left out."""
        return self.default is None and not self.is_required and self.about.empty == NO_LIMIT

    @property
    def listed_table(self) -> str:
        """For a list of ids, the table whose ids they are."""
        return self.about.unit.removeprefix("ids of ")

    def value_in(self, record: object) -> Any:
        for step in self.name.split("."):
            record = None if record is None else getattr(record, step)
        return record


def declarations_of(
    record: type[Record], prefix: str = "", shared: About | None = None
) -> list[Declaration]:
    """In the order of the fields. `shared` speaks for those that have no `About` of their own."""
    found = []
    for name, field in record.model_fields.items():
        own = (one for one in field.metadata if isinstance(one, About))
        about, held = next(own, shared and _for_kind(shared, name)), _bare(field.annotation)
        if about is None:
            raise TypeError(f"{record.__name__}.{name} needs an About")
        if isinstance(held, type) and issubclass(held, Record):
            found += declarations_of(held, f"{prefix}{name}.", about)
            continue
        is_required, choices = field.is_required(), get_args(held) * (get_origin(held) is Literal)
        default = None if is_required else field.default
        kind = "id" if name == "id" else _kind(held, about.unit)
        found.append(Declaration(prefix + name, about, kind, default, is_required, choices))
    return found


def _for_kind(about: About, kind: str) -> About:
    return replace(about, help=about.help.format(kind), names=about.names.replace("{}", kind))


def _bare(annotation: Any) -> Any:
    """The type less its checks and its `None`."""
    if get_origin(annotation) in (Annotated, Union, UnionType):
        return _bare(next(one for one in get_args(annotation) if one is not NoneType))
    return annotation


def _kind(held: Any, unit: str) -> Kind:
    if get_origin(held) is tuple:
        return "ids" if unit.startswith("ids of ") else "cargoes"
    if get_origin(held) is Literal:
        return "cargo" if get_args(held) == tuple(CARGO_KINDS) else "choice"
    return _KINDS_BY_TYPE.get(held) or _KINDS_BY_UNIT.get(unit, "number")


TABLES = {
    "clients": declarations_of(Client),
    "depots": declarations_of(Depot),
    "vehicles": declarations_of(Vehicle),
}
# By the field of the instance that holds them; "" is the instance itself.
SETTING_GROUPS = {
    "": [
        Declaration("name", About("The title of reports."), "name", "instance"),
        *declarations_of(RoadMap, "road_map."),
    ],
    "rules": declarations_of(Rules),
    "travel": declarations_of(Travel),
    "parameters": declarations_of(Parameters),
}

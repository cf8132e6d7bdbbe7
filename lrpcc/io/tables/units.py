"""The units that a header or a cell may name, and their size in ours."""

import re
from fractions import Fraction
from typing import NamedTuple

from lrpcc.io.tables.words import words_of


class Unit(NamedTuple):
    name: str
    size: Fraction = Fraction(1)


Units = dict[str, Unit]


def _units(*entries: tuple[str, str | int]) -> Units:
    """Each entry is a unit's spellings, of which the first is its name, and its size."""
    return {
        spelling: Unit(spellings.split()[0], Fraction(size))
        for spellings, size in entries
        for spelling in spellings.split()
    }


_MILE = "1.609344"

WEIGHT = _units(
    ("kg kgs kilo kilos kilogram kilograms kilogramm кг 公斤 千克", 1),
    ("t tonne tonnes ton tons tonnen toneladas т 吨", 1000),
    ("g gram grams", "0.001"),
    ("lb lbs pound pounds", "0.45359237"),
)
TIME = _units(
    ("min mins minute minutes minuten minutos minuti m мин 分钟", 1),
    ("h hr hrs hour hours std stunden horas heures ч 小时", 60),
    ("s sec secs second seconds sek sekunden segundos 秒", "1/60"),
    ("days", 1440),
    ("hhmm hhmmss hmm uhr clock", 1),
    ("mmss", 1),
)
DISTANCE = _units(
    ("km kms kilometre kilometres kilometer kilometers 公里 千米", 1),
    ("m metre metres meter meters metros 米", "0.001"),
    ("mi mile miles", _MILE),
)
VOLUME = _units(
    ("m3 cbm kubikmeter м3 立方米", 1),
    ("l ltr ltrs litre litres liter liters litros dm3 升", "0.001"),
    ("ft3 cuft cft cbf", "0.028316846592"),
)
PALLETS = _units(("pallets pallet plt plts pal epal europallets europallet", 1))
SPEED = _units(("kmh kph", 1), ("mph", _MILE))
DEGREES = _units(("deg degree degrees decimal dd wgs84", 1))
PER_DISTANCE = {word: Unit(f"per {unit.name}", 1 / unit.size) for word, unit in DISTANCE.items()}
PER_TIME = {
    word: Unit(f"per {unit.name}", 1 / unit.size)
    for word, unit in TIME.items()
    if unit.name in ("min", "h", "s") and word != "m"
}
# Money has no unit of ours: any one currency will do.
_CURRENCIES = (
    "eur euro euros usd gbp chf cny rmb yuan jpy inr pln sek nok dkk rs rp idr brl mxn cop clp "
    "cad aud nzd zar czk huf rub krw thb vnd sgd myr php aed dollars rupees pesos reais 元 円"
)
CURRENCIES = frozenset(_CURRENCIES.split())

_BY_OUR_UNIT = {
    "kg": WEIGHT,
    "m3": VOLUME,
    "pallets": PALLETS,
    "km": DISTANCE,
    "km/h": SPEED,
    "min": TIME,
    "clock": TIME,
    "degrees": DEGREES,
    "money": {},
    "per km": PER_DISTANCE,
    "per min": PER_TIME,
}
ALL_SPELLINGS = CURRENCIES.union(*_BY_OUR_UNIT.values())
_COMPOUNDS = {
    "hhmm": "hh mm ss|hh mm|h mm",
    "mmss": "mm ss",
    "kmh": "km h",
    "m3": "m 3|(?:cubic|cu) m(?:et(?:re|er)s?)?",
    "ft3": "ft 3|(?:cubic|cu) (?:ft|feet|foot)",
    "pallets": "(?:(?:euro?|epal) )?(?:pallets?|epal) (?:place|space|position|slot|spot)s?"
    "|euro? pallets?",
}
_COMPOUND = re.compile("|".join(rf"\b(?P<{one}>{apart})\b" for one, apart in _COMPOUNDS.items()))


def units_for(ours: str) -> Units:
    """Those that convert to a declared unit. One that we cannot convert stands for itself."""
    alone = {ours.lower(): Unit(ours)} if ours.isalnum() else {}
    return _BY_OUR_UNIT.get(ours, alone)


def with_units_joined(words: tuple[str, ...]) -> list[str]:
    """The words, with hh:mm, km/h and "cubic feet" as one each."""
    return _COMPOUND.sub(lambda found: str(found.lastgroup), " ".join(words)).split()


def unit_called(text: str, known: Units) -> Unit | None:
    """The unit of this name, such as "t", "hh:mm" or "per mile"."""
    words = [word for word in with_units_joined(words_of(text)) if word not in ("per", "in")]
    return known.get(words[0]) if len(words) == 1 else None


def converted(value: float, unit: Unit | None) -> float:
    """The value in our unit, rounded once: 0.88025 t is exactly 880.25 kg."""
    if unit is None or unit.size == 1 or not abs(value) < 1e300:
        return value
    return float(Fraction(repr(value)) * unit.size)

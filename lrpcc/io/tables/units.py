"""The units that a header or a cell may name, and their size in ours."""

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

ALL_SPELLINGS = frozenset({*WEIGHT, *TIME, *DISTANCE, *SPEED, *DEGREES, *CURRENCIES})
_COMPOUNDS = {"hh mm ss": "hhmm", "hh mm": "hhmm", "h mm": "hhmm", "mm ss": "mmss", "km h": "kmh"}


def with_units_joined(words: tuple[str, ...]) -> list[str]:
    """The words, with hh:mm and km/h as one each."""
    if "mm" not in words and "km" not in words:
        return list(words)
    text = f" {' '.join(words)} "
    for apart, joined in _COMPOUNDS.items():
        text = text.replace(f" {apart} ", f" {joined} ")
    return text.split()


def unit_called(text: str, known: Units) -> Unit | None:
    """The unit of this name, such as "t", "hh:mm" or "per mile"."""
    words = [word for word in with_units_joined(words_of(text)) if word not in ("per", "in")]
    return known.get(words[0]) if len(words) == 1 else None


def converted(value: float, unit: Unit | None) -> float:
    """The value in our unit, rounded once: 0.88025 t is exactly 880.25 kg."""
    if unit is None or unit.size == 1 or not abs(value) < 1e300:
        return value
    return float(Fraction(repr(value)) * unit.size)

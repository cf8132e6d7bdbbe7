"""The columns that a table cannot do without, and how to name them."""

from lrpcc.io.tables.guessing.columns import ColumnGuess
from lrpcc.io.tables.guessing.evidence import most, number_in
from lrpcc.io.tables.naming import is_weight, split_bracket
from lrpcc.io.tables.vocabulary import COORDINATES
from lrpcc.io.toml_text import toml_pair
from lrpcc.problem.wording import listed


def require_weights(guess: ColumnGuess) -> None:
    field, noun = (
        ("payload_kg", "payloads") if guess.name == "vehicles" else ("delivery_kg", "weights")
    )
    if not guess.has(*guess.weights()) and guess.part.faulty.isdisjoint(guess.weights()):
        _require(guess, f"no column of {noun}", field)


def require_coordinates(guess: ColumnGuess) -> None:
    if guess.part.faulty.isdisjoint(COORDINATES):
        pair = ("x", "y") if guess.has("x", "y") else ("lat", "lon")
        missing = [field for field in pair if not guess.has(field, "lat_lon", "lon_lat")]
        cause = (
            "no columns of coordinates, and addresses are not geocoded: give lat and lon, "
            "x and y, or a distance_km matrix"
        )
        if missing:
            _require(guess, cause if len(missing) > 1 else f"no column for {missing[0]}", *missing)


def _require(guess: ColumnGuess, cause: str, *fields: str) -> None:
    """The advice names a column only where there is no choice."""
    table = guess.table
    # With no weights, a mapping can give the kg in a pallet or a litre.
    measures = [
        at for name, at in guess.taken.items() if guess.fields[name].unit in ("m3", "pallets")
    ]
    free = sorted(guess.free() + measures * is_weight(guess.name, fields[0]))
    numbers = [at for at in free if most(table.sample(at), lambda c: number_in(c) is not None)]
    if len(numbers) == 1 and numbers[0] in measures:
        line = f"{fields[0]} = {{ {toml_pair('column', table.title(numbers[0]))}, unit = KG }}"
        advice = f"with the kg in one for KG, write {line} in a mapping's [{guess.name}]"
    elif len(numbers) == len(fields) == 1 and not split_bracket(table.titles[numbers[0]])[1]:
        advice = f"if '{table.title(numbers[0])}' is it, use {table.flag(fields[0], numbers[0])}"
    else:
        flags = " ".join(f"--column {guess.name}.{field}=HEADER" for field in fields)
        unused = listed([f"'{table.title(at):.40}'" for at in numbers])
        advice = f"name yours with {flags}" + (f" (not yet used: {unused})" if unused else "")
    is_load = is_weight(guess.name, fields[0])
    for field in fields:
        guess.fault(field, f"{cause}; {advice}" + is_load * ", or let `lrpcc import` ask")
        guess.ask(field, numbers or guess.free(), required=True)

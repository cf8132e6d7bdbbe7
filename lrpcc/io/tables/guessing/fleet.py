"""Whether a row of a fleet with no count is one truck, or a type in any number."""

import re

from lrpcc.io.tables.findings import Question
from lrpcc.io.tables.guessing.columns import ColumnGuess
from lrpcc.io.tables.guessing.evidence import flag_in, most
from lrpcc.io.tables.guessing.loads import meanings_of_flags
from lrpcc.io.tables.guessing.loose import header_words, word_set
from lrpcc.io.tables.mapping import Change, FieldSource
from lrpcc.io.tables.vocabulary import CONSTRAINT_WORDS, PAIRS
from lrpcc.io.tables.words import is_total, key_of, tidy

_OF_A_TYPE = word_set("type class model category kind")
_OF_A_TRUCK = word_set("plate driver vin")
_OF_AN_ID = word_set("id code no nr number")
_TYPE_NAMES = word_set("van truck vehicle rigid trailer small medium large light heavy")
_PLATE = re.compile(r"(?=.*\d{2})(?=.*[A-Z].*[A-Z])(?!.*\d ?(T|KG|FT)$)[A-Z\d][A-Z\d -]{5,}")
_NUMBERED = re.compile(r".*\d")
_ONE, _ANY = "one truck", "a type, in any number"


def doubt_payload(guess: ColumnGuess) -> None:
    at = guess.taken.get("payload_kg")
    words = set() if at is None else set(header_words(guess.table.titles[at]))
    is_bare = "weight" in words and words.isdisjoint(("capacity", "payload", "limit", "load"))
    if is_bare and "payload_kg" not in guess.stated:
        guess.doubt("payload_kg", "though it could be the vehicle's own or gross weight")


def doubt_cost_of_trips(guess: ColumnGuess) -> None:
    at = guess.taken.get("fixed_cost")
    words = () if at is None else header_words(guess.table.titles[at])
    if guess.has("max_trips") and {"trip", "route"} & {*words} and "fixed_cost" not in guess.stated:
        guess.doubt("fixed_cost", "which is paid once for a truck, however many trips it makes")


def match_compartments(guess: ColumnGuess) -> None:
    """Under another header than ours, 0 is no compartment; and one alone may be the payload."""
    table = guess.table
    rooms = [field for field in guess.taken if field.startswith("compartment_kg.")]
    found = [f for f in rooms if f not in guess.stated and table.titles[guess.taken[f]] != f]
    if len(rooms) == len(found) == 1 and guess.is_open("payload_kg"):
        guess.take("payload_kg", guess.release(found[0]))
        return
    for field in found:
        if "0" in map(key_of, table.cells(guess.taken[field])):
            guess.take(field, guess.taken[field], values={"0": ""})
    if len(rooms) == len(found) == 1:
        guess.doubt(found[0], "so a truck with a value there carries no kind that has no column")


def match_availability(guess: ColumnGuess) -> None:
    """A column such as "Available" may hold yes and no, in place of counts."""
    if (at := guess.taken.get("count")) is None or guess.part.fields["count"].values:
        return
    cells = guess.table.sample(at)
    if cells and all(tidy(cell).isalpha() and flag_in(cell) is not None for cell in cells):
        guess.take("count", at, values=meanings_of_flags(guess, at, 1, 0), value=0)
        guess.findings.notes.append(f"{guess.table.at(at)}: a yes is one truck, and all else none")
        ids = guess.table.cells(guess.taken["id"]) if "id" in guess.taken else []
        if len(set(ids)) < len(ids) and guess.part.add_up is None:
            guess.part.add_up = True


def match_count(guess: ColumnGuess) -> None:
    if not guess.is_open("count"):
        return
    table, at = guess.table, guess.taken.get("id")
    rows = [row for row in table.kept(table.body) if not any(map(is_total, table.sheet.rows[row]))]
    ids = [] if at is None else list(map(tidy, table.cells(at, rows)))
    words = [set(header_words(title)) for title in table.titles]
    # Equal trucks may have bases and hours of their own.
    own = ("id", "alias", "depots", "window", *PAIRS["vehicles"]["window"])
    bodies = [table.cells(other, rows) for field, other in guess.taken.items() if field not in own]
    is_type = at is not None and bool(words[at] & _OF_A_TYPE)
    is_plain = (
        len(set(ids)) < len(ids)
        or any(title & _OF_A_TRUCK for title in words)
        or (not is_type and len(set(zip(*bodies, strict=True))) < len(rows) and bool(bodies))
        or (not is_type and bool(ids) and all(map(_PLATE.fullmatch, ids)))
    )
    is_ours = at is not None and table.titles[at] == "id" and "payload_kg" in table.titles
    is_coded = at is not None and len(words[at]) > 1 and bool(words[at] & _OF_AN_ID)
    are_named_as_types = any(_TYPE_NAMES & set(header_words(label)) for label in ids)
    is_likely = not (is_type or is_ours) and (
        any(title & _OF_A_TYPE for title in words)
        or (len(ids) > 1 and all(map(_NUMBERED.fullmatch, ids)))
        or (is_coded and not are_named_as_types)
    )
    counts = {_ONE: FieldSource(value=1), _ANY: FieldSource(value="unlimited")}
    choice, other = (_ONE, _ANY) if is_plain or is_likely else (_ANY, _ONE)
    guess.part.fields["count"] = counts[choice]
    if len(set(ids)) < len(ids) and guess.part.add_up is None:
        guess.part.add_up = True
    line = "count = 1" if other == _ONE else 'count = { value = "unlimited" }'
    # A column that nothing explains may be the count under a header that is not known.
    unknown = [at for at in guess.free() if most(table.sample(at), lambda c: tidy(c).isdecimal())]
    unknown = [at for at in unknown if all(len(tidy(cell)) < 3 for cell in table.sample(at))]
    if unknown := [at for at in unknown if CONSTRAINT_WORDS.isdisjoint(words[at])]:
        flag = table.flag("count", unknown[0])
        guess.findings.warnings.append(f"{table.at(unknown[0])}: if this is the count, use {flag}")
    said = guess.findings.notes if is_plain else guess.findings.warnings
    said.append(
        f"{table.sheet.label}: no column of counts, so each row is {choice}; for {other}, add a "
        f"column 'count', or write {line} in a mapping's [vehicles]"
    )
    if not is_plain:
        options = {text: [Change("vehicles", "count", column)] for text, column in counts.items()}
        text = f"{table.sheet.label}: what is each row?"
        guess.findings.questions.append(Question(text, options, choice))

"""Which rows of a list of places are depots."""

from lrpcc.io.tables.findings import Question, rows_named
from lrpcc.io.tables.guessing.columns import ColumnGuess
from lrpcc.io.tables.guessing.evidence import flag_in
from lrpcc.io.tables.guessing.loose import header_words, word_set
from lrpcc.io.tables.mapping import Change, FieldSource, rows_where
from lrpcc.io.tables.naming import is_weight
from lrpcc.io.tables.numbers import read_angle, read_number
from lrpcc.io.tables.units import WEIGHT
from lrpcc.io.tables.values import split_coordinates
from lrpcc.io.tables.words import CellError, is_nothing, is_total, key_of, tidy

DEPOT_WORDS = word_set("depot warehouse hub dc")
_KINDS_OF_DEPOT = DEPOT_WORDS | word_set("d w plant factory facility base from start supplier")
_KIND_HEADERS = word_set("type kind category class role")


def skip_depot_rows(clients: ColumnGuess) -> None:
    """Depots that have a table may be listed among the clients as well."""
    if not (clients.part.only or clients.part.skip):
        clients.part.skip = labelled_depots(
            clients, idle_rows(clients, set()), is_only_source=False
        )
        if clients.part.skip:
            said = f"skipped the depots, {rows_where(clients.part.skip)}"
            clients.findings.warnings.append(f"{clients.table.sheet.label}: {said}")


def skip_client_rows(depots: ColumnGuess) -> None:
    """A table of depots may be a copy of the list of all places."""
    table, part = depots.table, depots.part
    for at in depots.free():
        if part.only or part.skip or _KIND_HEADERS.isdisjoint(header_words(table.titles[at])):
            continue
        kinds = list(dict.fromkeys(map(tidy, table.cells(at))))
        found = [kind for kind in kinds if header_words(kind) in (("client",), ("customer",))]
        found = ["C"] if set(kinds) == {"C", "D"} else found
        if 0 < len(found) < len(kinds):
            part.skip = {table.title(at): found}
            depots.used.add(at)
            said = f"skipped the clients, {rows_where(part.skip)}"
            depots.findings.warnings.append(f"{table.sheet.label}: {said}")


def _mentions_depot(cell: object) -> bool:
    words = header_words(tidy(cell))
    is_centre = "distribution" in words and not {"centre", "center"}.isdisjoint(words)
    return is_centre or any(word.rstrip("0123456789") in DEPOT_WORDS for word in words)


def _is_no_load(cell: object) -> bool:
    try:
        return is_nothing(cell) or read_number(cell, lambda: ".", WEIGHT, None) <= 0
    except CellError:
        return False


def idle_rows(host: ColumnGuess, ordered: set[str]) -> set[int]:
    """Those with no load of their own, and that are none of the `ordered` places."""
    table, rows = host.table, set(host.table.body)
    for field, at in host.taken.items():
        cells = zip(table.body, table.cells(at), strict=True)
        if is_weight(host.name, field):
            rows &= {row for row, cell in cells if _is_no_load(cell)}
        elif field in ("id", "name") and ordered:
            rows -= {row for row, cell in cells if key_of(cell) in ordered}
    return rows


def labelled_depots(
    host: ColumnGuess, idle: set[int], is_only_source: bool = True
) -> dict[str, list[str]]:
    """The `only` of the rows that a column of kinds, or else an id or a name, calls depots.

    Where depots have a table too, it takes a column of kinds, and no load, to be one.
    """
    table = host.table
    own = [host.taken[field] for field in ("cargo", "id", "name") if field in host.taken]
    for at in (*host.unused(), *own):
        cells = dict(zip(table.body, map(tidy, table.cells(at)), strict=True))
        served = {text for row, text in cells.items() if row not in idle}
        texts = list(dict.fromkeys(cells.values()))
        plain, likely = _depot_labels(table.titles[at], texts, served, is_only_source)
        found = [text for text in texts if text in likely or (text in plain and is_only_source)]
        if 0 < len(found) < len(texts):
            if loaded := [row for row in cells if cells[row] in found and row not in idle]:
                host.findings.warnings.append(
                    f"{table.sheet.label}: ignored the depot's weight in {rows_named(loaded)}; "
                    "if it is its capacity, use --column depots.capacity_kg=HEADER"
                )
            host.used.add(at)
            return {table.title(at): found}
    return {}


def _depot_labels(
    header: str, texts: list[str], served: set[str], by_name: bool
) -> tuple[set[str], set[str]]:
    """The texts that plainly mark a depot, and those that do as no client has them.

    A shop may be called Home Depot, but it orders something.
    """
    words, unserved = set(header_words(header)), set(texts) - served
    if words & DEPOT_WORDS and all(not text or flag_in(text) is not None for text in texts):
        marked = set(filter(flag_in, texts))
        return marked, marked & unserved
    if words & _KIND_HEADERS:
        kinds = {t for t in unserved if _mentions_depot(t) or key_of(t) in _KINDS_OF_DEPOT}
        return {text for text in texts if header_words(text) == ("depot",)}, kinds
    return set(), set(filter(_mentions_depot, unserved if by_name else ()))


def unlabelled_depot(host: ColumnGuess, idle: set[int]) -> dict[str, list[str]]:
    """The `only` of a first or last row that alone is idle."""
    table, at = host.table, host.taken.get("id", host.taken.get("delivery_kg"))
    if at is None:
        return {}
    rows = [row for row in table.body if not any(map(is_total, table.sheet.rows[row]))]
    found = [row for row in rows if row in idle]
    labels = list(dict.fromkeys(map(tidy, table.cells(at, found))))
    if not found or len(found) == len(rows) or (len(found) > 1 and "id" not in host.taken):
        return {}
    # Clients that order nothing today do not hide a depot that is numbered first.
    is_numbered = key_of(labels[0]) == "0" or (key_of(labels[0]) == "1" and rows[1] not in idle)
    is_first = found[0] == rows[0] and (len(labels) == 1 or is_numbered)
    if not is_first and not (found == rows[-1:] or len(labels) == 1 < len(found)):
        return {}
    host.findings.warnings.append(
        f"{table.sheet.at(found[0])}: taken as the depot, as it orders nothing and no table gives "
        "one; if that is wrong, use --depots FILE"
    )
    if "id" in host.taken:
        ask_for_depot(host, labels[0])
    return {table.title(at): labels[:1]}


def ask_for_depot(host: ColumnGuess, guess: str | None = None) -> None:
    table, at = host.table, host.taken.get("id")
    ids = [] if at is None else list(dict.fromkeys(map(tidy, table.cells(at))))

    def row(label: str) -> list[Change]:
        sheet = [Change("depots", key, getattr(host.part, key)) for key in ("file", "sheet")]
        return [*sheet, Change("depots", "only", {table.title(at or 0): [label]})]

    def typed(text: str) -> list[Change]:
        if text in ids:
            return row(text)
        axes = ("x", "y") if "x" in host.taken else ("lat", "lon")
        first, second = split_coordinates(text)
        spot = (read_angle(first, "ns"), read_angle(second, "ew"))
        values = {"id": "depot", **dict(zip(axes, spot, strict=True))}
        return [
            Change("depots", field, FieldSource(value=value)) for field, value in values.items()
        ]

    options = {f"the row '{label}'": row(label) for label in ([guess] if guess else ids[:1])}
    text = f"{table.sheet.label}: where is the depot? Type its coordinates, or the id of its row."
    likely = guess and f"the row '{guess}'"
    host.findings.questions.append(Question(text, options, likely, guess is None, typed))

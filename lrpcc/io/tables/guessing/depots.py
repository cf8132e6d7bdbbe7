"""Depots that have no table of their own: rows among the clients, or columns beside them."""

from dataclasses import replace

from lrpcc.io.tables.findings import Question, rows_named
from lrpcc.io.tables.guessing.columns import ColumnGuess
from lrpcc.io.tables.guessing.evidence import flag_in
from lrpcc.io.tables.guessing.keys import own_keys
from lrpcc.io.tables.guessing.loose import header_words, word_set
from lrpcc.io.tables.mapping import Change, FieldSource, Part, rows_where
from lrpcc.io.tables.naming import Rank, is_weight, meanings_of
from lrpcc.io.tables.numbers import read_angle, read_number
from lrpcc.io.tables.units import WEIGHT
from lrpcc.io.tables.values import split_coordinates
from lrpcc.io.tables.vocabulary import COORDINATES, PAIRS
from lrpcc.io.tables.words import CellError, is_nothing, is_total, key_of, tidy

_DEPOT_WORDS = word_set("depot warehouse hub dc")
_KINDS_OF_DEPOT = _DEPOT_WORDS | word_set("d w plant factory facility base from start supplier")
_ORIGINS = word_set("from pickup store")
_KIND_HEADERS = word_set("type kind category class role")
_SHARED_FIELDS = ("id", "name", *COORDINATES, "place", "window", "day")


def find_host(
    hosts: list[ColumnGuess], part: Part, clients: ColumnGuess | None
) -> ColumnGuess | None:
    """The table that holds the depots too. Fills in their part as far as that table shows it."""
    is_stated = part.only or any(
        part.fields.get(name, FieldSource()).has_cells for name in COORDINATES
    )
    ordered = set(own_keys(clients)) if clients else set()
    for find in (_labelled_depots, _unlabelled_depot):
        for host in hosts:
            is_beside = not part.only and bool(_depot_columns(host))
            if not (is_stated or is_beside):
                part.only = find(host, _idle_rows(host, set() if host is clients else ordered))
            if is_stated or is_beside or part.only:
                _share_sheet(host, part)
                return host
    return None


def match_shared(guess: ColumnGuess, host: ColumnGuess) -> None:
    """The depots' own columns on the sheet of their host."""
    guess.used.update(host.taken.values(), filter(host.is_ignored, host.unused()))
    if guess.part.only:
        guess.match_names([Rank.OURS, Rank.KNOWN])
        return
    for field, at in _depot_columns(host).items():
        if guess.is_open(field):
            guess.take(field, at)


def skip_depot_rows(clients: ColumnGuess) -> None:
    """Depots that have a table may be listed among the clients as well."""
    if not (clients.part.only or clients.part.skip):
        clients.part.skip = _labelled_depots(
            clients, _idle_rows(clients, set()), is_only_source=False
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
    return is_centre or any(word.rstrip("0123456789") in _DEPOT_WORDS for word in words)


def _is_no_load(cell: object) -> bool:
    try:
        return is_nothing(cell) or read_number(cell, lambda: ".", WEIGHT, None) <= 0
    except CellError:
        return False


def _idle_rows(host: ColumnGuess, ordered: set[str]) -> set[int]:
    """Those with no load of their own, and that are none of the `ordered` places."""
    table, rows = host.table, set(host.table.body)
    for field, at in host.taken.items():
        cells = zip(table.body, table.cells(at), strict=True)
        if is_weight(host.name, field):
            rows &= {row for row, cell in cells if _is_no_load(cell)}
        elif field in ("id", "name") and ordered:
            rows -= {row for row, cell in cells if key_of(cell) in ordered}
    return rows


def _labelled_depots(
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
    if words & _DEPOT_WORDS and all(not text or flag_in(text) is not None for text in texts):
        marked = set(filter(flag_in, texts))
        return marked, marked & unserved
    if words & _KIND_HEADERS:
        kinds = {t for t in unserved if _mentions_depot(t) or key_of(t) in _KINDS_OF_DEPOT}
        return {text for text in texts if header_words(text) == ("depot",)}, kinds
    return set(), set(filter(_mentions_depot, unserved if by_name else ()))


def _unlabelled_depot(host: ColumnGuess, idle: set[int]) -> dict[str, list[str]]:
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


def _depot_columns(host: ColumnGuess) -> dict[str, int]:
    """Such as depot_lat and depot_lon beside each order."""
    titles, found = host.table.titles, {}
    for at in host.free():
        words = header_words(titles[at])
        if not (_DEPOT_WORDS | _ORIGINS).isdisjoint(words):
            rest = " ".join("depot" if word in _ORIGINS else word for word in words)
            found.update({meaning.field: at for meaning in meanings_of(rest, "depots")[:1]})
    return found if found.keys() >= {"lat", "lon"} or found.keys() >= {"x", "y"} else {}


def _share_sheet(host: ColumnGuess, part: Part) -> None:
    """A depot's row gives its place and its hours in the columns of the clients'."""
    part.file, part.sheet = host.part.file, host.part.sheet
    part.header_row, part.decimal = host.part.header_row, host.part.decimal
    if not part.only:
        return
    host.findings.notes.append(f"{host.table.sheet.label}: the depots are {rows_where(part.only)}")
    names = dict(zip(PAIRS[host.name]["window"], PAIRS["depots"]["window"], strict=True))
    for field, at in host.taken.items():
        if field in _SHARED_FIELDS or field in names:
            # Hours that are left at 0 are none.
            is_end = names.get(field) == "closes_min" and "0" in map(key_of, host.table.cells(at))
            column = replace(host.part.fields[field], value="")
            column = replace(column, values={"0": ""} | column.values) if is_end else column
            part.fields.setdefault(names.get(field, field), column)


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

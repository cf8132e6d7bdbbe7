"""Depots that have no table of their own: rows among the clients, or columns beside them."""

from dataclasses import replace

from lrpcc.io.tables.findings import Question, rows_named
from lrpcc.io.tables.guessing.columns import ColumnGuess
from lrpcc.io.tables.guessing.evidence import flag_in, number_in
from lrpcc.io.tables.guessing.keys import own_keys
from lrpcc.io.tables.guessing.loose import header_words, word_set
from lrpcc.io.tables.mapping import Change, Column, Part, rows_where
from lrpcc.io.tables.naming import Rank, is_weight, meanings_of
from lrpcc.io.tables.numbers import read_angle
from lrpcc.io.tables.values import split_coordinates
from lrpcc.io.tables.vocabulary import COORDINATES, PAIRS
from lrpcc.io.tables.words import is_nothing, is_total, key_of, tidy

_DEPOT_WORDS = word_set("depot warehouse hub dc")
_KINDS_OF_DEPOT = _DEPOT_WORDS | word_set("d w plant factory facility base from start supplier")
_ORIGINS = word_set("from pickup store")
_KIND_HEADERS = word_set("type kind category class role")
_SHARED_FIELDS = ("id", "name", *COORDINATES, "place", "window", "day")


def find_host(
    hosts: list[ColumnGuess], part: Part, clients: ColumnGuess | None
) -> ColumnGuess | None:
    """The table that holds the depots too. Fills in their part as far as that table shows it."""
    is_stated = part.only or any(part.fields.get(name, Column()).has_cells for name in COORDINATES)
    for by_label in (True, False):
        for host in hosts:
            if not is_stated and by_label and not _depot_columns(host):
                part.only = _labelled_depots(host)
            elif not is_stated and not by_label:
                ordered = set(own_keys(clients)) if clients and host is not clients else set()
                part.only = _unlabelled_depot(host, ordered)
            if is_stated or part.only or _depot_columns(host):
                part.file, part.sheet = host.part.file, host.part.sheet
                part.header_row, part.decimal = host.part.header_row, host.part.decimal
                if part.only:
                    _share_columns(host, part)
                    host.findings.notes.append(
                        f"{host.table.sheet.label}: the depots are {rows_where(part.only)}"
                    )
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
        clients.part.skip = _labelled_depots(clients, by_id=False)
        if clients.part.skip:
            said = f"skipped the depots, {rows_where(clients.part.skip)}"
            clients.findings.warnings.append(f"{clients.table.sheet.label}: {said}")


def _mentions_depot(cell: object) -> bool:
    words = header_words(tidy(cell))
    is_centre = "distribution" in words and not {"centre", "center"}.isdisjoint(words)
    return is_centre or any(word.rstrip("0123456789") in _DEPOT_WORDS for word in words)


def _unloaded_rows(host: ColumnGuess) -> set[int]:
    table, rows = host.table, set(host.table.body)
    for field, at in host.taken.items():
        if is_weight(host.name, field):
            cells = zip(table.body, table.cells(at), strict=True)
            rows &= {row for row, cell in cells if is_nothing(cell) or (number_in(cell) or 0) <= 0}
    return rows


def _labelled_depots(host: ColumnGuess, by_id: bool = True) -> dict[str, list[str]]:
    """The `only` of the rows that a column of kinds, or else an id or a name, calls depots."""
    table, unloaded = host.table, _unloaded_rows(host)
    labels = [host.taken[field] for field in ("id", "name") if field in host.taken]
    cargo = [host.taken["cargo"]] if "cargo" in host.taken else []
    for at in (*host.unused(), *cargo, *labels * by_id):
        words, cells = set(header_words(table.titles[at])), list(map(tidy, table.cells(at)))
        distinct, is_kind = dict.fromkeys(cells), bool(words & _KIND_HEADERS)
        if words & _DEPOT_WORDS and all(not text or flag_in(text) is not None for text in distinct):
            found, is_kind = [text for text in distinct if flag_in(text)], True
        elif is_kind:
            found = [t for t in distinct if _mentions_depot(t) or key_of(t) in _KINDS_OF_DEPOT]
            served = {
                text for row, text in zip(table.body, cells, strict=True) if row not in unloaded
            }
            found = [t for t in found if t not in served or header_words(t) == ("depot",)]
        else:  # a shop may be called Home Depot, but it orders something
            texts = [text for row, text in zip(table.body, cells, strict=True) if row in unloaded]
            found = list(filter(_mentions_depot, dict.fromkeys(texts))) * (
                by_id or len(distinct) < 9
            )
        rows = [row for row, text in zip(table.body, cells, strict=True) if text in found]
        # Only a plain "depot" in a column of kinds outweighs a load.
        is_plain = is_kind and (by_id and all(header_words(t) == ("depot",) for t in found))
        if 0 < len(rows) < len(cells) and (is_plain or unloaded.issuperset(rows)):
            if loaded := [row for row in rows if row not in unloaded]:
                host.findings.warnings.append(
                    f"{table.sheet.label}: ignored the depot's weight in {rows_named(loaded)}; "
                    "if it is its capacity, use --column depots.capacity_kg=HEADER"
                )
            host.used.add(at)
            return {table.title(at): found}
    return {}


def _unlabelled_depot(host: ColumnGuess, ordered: set[str]) -> dict[str, list[str]]:
    """The `only` of a first or last row that alone has no load, or that no order points to."""
    table = host.table
    rows = [row for row in table.body if not any(map(is_total, table.sheet.rows[row]))]
    at = host.taken.get("id", host.taken.get("delivery_kg"))
    if at is None:
        return {}
    cells, unloaded = (
        dict(zip(rows, map(tidy, table.cells(at, rows)), strict=True)),
        _unloaded_rows(host),
    )
    idle = [row for row in rows if row in unloaded and key_of(cells[row]) not in ordered]
    labels = list(dict.fromkeys(cells[row] for row in idle))
    if not idle or len(idle) == len(rows) or (len(idle) > 1 and "id" not in host.taken):
        return {}
    is_first = idle[0] == rows[0] and (len(labels) == 1 or key_of(labels[0]) == "0")
    if not is_first and not (idle == rows[-1:] or len(labels) == 1 < len(idle)):
        return {}
    host.findings.warnings.append(
        f"{table.sheet.at(idle[0])}: taken as the depot, as it orders nothing and no table gives "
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


def _share_columns(host: ColumnGuess, part: Part) -> None:
    """A depot's row gives its place and its hours in the columns of the clients'."""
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
        return [Change("depots", field, Column(value=value)) for field, value in values.items()]

    options = {f"the row '{label}'": row(label) for label in ([guess] if guess else ids[:1])}
    text = f"{table.sheet.label}: where is the depot? Type its coordinates, or the id of its row."
    likely = guess and f"the row '{guess}'"
    host.findings.questions.append(Question(text, options, likely, guess is None, typed))

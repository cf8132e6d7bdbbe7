"""Chooses the sheet for each part: as a mapping describes it, or else by the sheets' claims."""

import re
from pathlib import Path

from lrpcc.io.files import is_file
from lrpcc.io.tables.gathering import FLAGS, part_named
from lrpcc.io.tables.guessing.claims import Candidate, Sureness, surest
from lrpcc.io.tables.guessing.layouts import listed_matrices
from lrpcc.io.tables.guessing.loose import header_words
from lrpcc.io.tables.guessing.pool import SheetPool
from lrpcc.io.tables.mapping import Part
from lrpcc.io.tables.vocabulary import MATRIX_FIELDS
from lrpcc.io.tables.words import folded, words_of

_LEAST_LIKENESS = 0.5


def choose_stated(pool: SheetPool) -> None:
    """Tomorrow's export may have another name, so the best likeness decides."""
    parts = {name: part for name, part in pool.mapping.parts.items() if part.file or part.sheet}
    pairs = [
        (_likeness(parts[name], name, one), name, one) for name in parts for one in pool.free()
    ]
    _share_sheets(pool, parts)
    for likeness, name, one in sorted(pairs, key=lambda pair: pair[0], reverse=True):
        if likeness[0] < _LEAST_LIKENESS or not pool.is_open(name) or one not in pool.free():
            continue
        rivals = [
            other for *key, other in pairs if key == [likeness, name] and other in pool.free()
        ]
        if len(rivals) > 1:
            pool.dispute(name, rivals)
            continue
        pool.chosen[name], wanted = one, parts[name].sheet
        if (
            wanted
            and len(pool.open(one.sheet.path)) > 1
            and folded(wanted) != folded(one.sheet.name)
        ):
            pool.findings.warnings.append(f"{one.sheet.label}: taken for the mapping's '{wanted}'")
        _share_sheets(pool, parts)
    for name, part in parts.items():
        if pool.is_open(name):
            _choose_beside_mapping(pool, name, part)
            _share_sheets(pool, parts)


def _likeness(part: Part, name: str, one: Candidate) -> tuple[float, int]:
    """By names, with or without the digits of a date, and by the share of the part's headers."""
    names = ((Path(part.file).name, one.sheet.path.name), (part.sheet, one.sheet.name))
    by_name = [
        (folded(ours) == folded(theirs)) + (_undated(ours) == _undated(theirs))
        for ours, theirs in names
        if ours
    ]
    cells = {words_of(cell) for row in one.sheet.rows[:40] for cell in row[:500]}
    held = sum(words_of(header) in cells for header in part.headers())
    share = held / max(len(part.headers()), 1)
    is_claimed = one.claim[0] == name and bool(part.headers() or part.labels or name == "settings")
    return sum(by_name) * bool(by_name[-1]) + share * (share > 0.5) + 0.5 * is_claimed, held


def _undated(name: str) -> str:
    return re.sub(r"\d", "", folded(name))


def _share_sheets(pool: SheetPool, parts: dict[str, Part]) -> None:
    """Parts that the mapping takes from one sheet are on one sheet again."""
    for name, part in parts.items():
        for other, twin in parts.items():
            if pool.is_open(name) and (twin.file, twin.sheet) == (part.file, part.sheet):
                if other in pool.chosen:
                    pool.chosen[name] = pool.chosen[other]
                elif other in pool.faulty:
                    pool.faulty.add(name)


def _choose_beside_mapping(pool: SheetPool, name: str, part: Part) -> None:
    """Depots, fleets and roads change seldom, so they need not be named again each day."""
    path = (pool.mapping.path or Path()).parent / part.file
    is_given = pool.is_folder or (name == "clients" and pool.files.first)
    if part.file and is_file(path) and not is_given:
        pool.findings.notes.append(f"{path}: gives the {name}, as the mapping says")
        pool.choose_in_file(name, path)
    elif name == "clients" and len(pool.sheets) == 1:
        pool.chosen[name] = pool.sheets[0]
    else:
        wanted = f"sheet '{part.sheet}'" if part.sheet else f"file '{part.file}'"
        pool.fault(
            name,
            f"{pool.source}: the mapping takes the {name} from the {wanted}, and none is like it; "
            f"found {pool.found()}. Give it with {FLAGS[name]} FILE, or edit the mapping",
        )


def choose_claimed(pool: SheetPool) -> None:
    _choose(pool, "clients", _claiming(pool, "clients") or _likeliest_clients(pool))
    is_placed = "clients" in pool.chosen and pool.chosen["clients"].has_coordinates
    # A list of positions is of the depots if the clients have their own, and else of the clients.
    lists = _claiming(pool, "places")
    sites = [one for one in lists if one.claim[1] == Sureness.CELLS]
    if is_placed and not _claiming(pool, "depots"):
        sites += [one for one in lists if part_named(one.title) == "places"]
    longest = sorted(sites, key=lambda one: len(one.sheet.rows))[-1:] * (not is_placed)
    _choose(pool, "places", [one for one in lists if one not in sites] or longest)
    _choose(pool, "depots", _claiming(pool, "depots") or [o for o in sites if o in pool.free()])
    for part in ("vehicles", "settings", *MATRIX_FIELDS):
        # A nameless square may be of costs or tolls, so it is taken only for want of positions.
        needs_name = part in MATRIX_FIELDS and (is_placed or _has_coordinates(pool, "places"))
        claims = _claiming(pool, part)
        _choose(pool, part, [one for one in claims if not (needs_name and _is_nameless(one))])
    for one in [pool.chosen[part] for part in MATRIX_FIELDS if part in pool.chosen]:
        for part in filter(pool.is_open, listed_matrices(one.sheet)):
            if part not in pool.mapping.ignore:
                pool.chosen[part] = one


def _claiming(pool: SheetPool, part: str | None) -> list[Candidate]:
    return [one for one in pool.free() if one.claim[0] == part]


def _has_coordinates(pool: SheetPool, part: str) -> bool:
    return part in pool.chosen and pool.chosen[part].has_coordinates


def _is_nameless(one: Candidate) -> bool:
    return one.claim[1] == Sureness.CELLS and not listed_matrices(one.sheet)


def _likeliest_clients(pool: SheetPool) -> list[Candidate]:
    """With no weights that we know: a list that lacks coordinates, or else the longest."""
    lists = _claiming(pool, "places") or [one for one in _claiming(pool, None) if one.is_table]
    lists = lists or pool.free() * (len(pool.sheets) == 1 and not pool.is_folder)
    orders = [one for one in lists if not one.has_coordinates]
    return sorted(surest(orders or lists), key=lambda one: len(one.sheet.rows))[-1:]


def _choose(pool: SheetPool, part: str, claims: list[Candidate]) -> None:
    if not pool.is_open(part) or not (claims := surest(claims)):
        return
    if len(claims) > 1:
        if part in ("clients", "depots") or claims[0].claim[1] <= Sureness.KNOWN_NAME:
            pool.dispute(part, claims)
        return
    one = pool.chosen[part] = claims[0]
    is_named = one.claim[1] <= Sureness.KNOWN_NAME or any(map(part_named, header_words(one.title)))
    if len(pool.sheets) > 1 and not is_named and not (part == "clients" and one.has_weights):
        pool.findings.warnings.append(
            f"{pool.source}: took '{one.shown}' for the {part}, by its cells"
        )
        pool.ask(part, [one, *pool.free()], one)

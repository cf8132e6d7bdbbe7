"""A season's result in words and short tables, for the terminal and the page alike."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from decimal import ROUND_CEILING, Context
from typing import NamedTuple

from lrpcc.analysis.phrases import counted
from lrpcc.problem.wording import figure, listed
from lrpcc.seasons.outcome import Location
from lrpcc.seasons.tables import TableRow, depots_cell

_VERDICTS = {
    "optimal": "Proven: no other set of depots, and no other plans, beat these choices.",
    "heuristic": "Not proven: these are the best choices found, and better ones may exist.",
    "infeasible": "Infeasible, proven: even all depots together cannot serve every day.",
    "unknown": "No choice was found, and it is not proven that none exists.",
}


class AnswerTable(NamedTuple):
    """`file` holds all of it."""

    title: str
    headers: Sequence[str]
    rows: list[list[str]]
    file: str


def headline(result: Location) -> str:
    days = result.tables["single_days"]
    span, weight = counted(len(days), "day"), sum(day["weight"] for day in days)
    if any(day["weight"] != 1 for day in days):
        span += f", standing for {figure(weight)}"
    if not result.choices:
        return f"No choice of depots for {span}"
    best = result.choices[0]
    return (
        f"Cheapest for {span}: {_set(best.depots)}, at {best.cost:,.2f} "
        f"with {best.damage:,.3f} kg of damage"
    )


def answer_tables(result: Location) -> list[AnswerTable]:
    """Those that have anything to say."""
    tables = [_front(result), _worth(result), _unserved(result), _single_days(result)]
    return [table for table in tables if table.rows]


def standing(result: Location) -> Iterator[str]:
    """What is proven and what is searched, with the verdict first."""
    yield _VERDICTS[result.status]
    if result.status != "infeasible":
        verdicts = Counter(row["verdict"] for row in result.tables["sets"])
        yield "Sets: " + "; ".join(f"{count:,} {words}" for words, count in verdicts.items()) + "."
    if result.resolution_kg:
        yield (
            f"The front was thinned to a resolution of {_rounded_up(result.resolution_kg)} kg: "
            "each choice left out is matched by one that costs no more, within that much damage."
        )
    yield from result.notes


def _front(result: Location) -> AnswerTable:
    days = len(result.tables["single_days"])
    rows = [
        [
            _set(row["depots"]),
            str(row["first_choice"]),
            _money(row["least_cost"]),
            f"{row['its_damage']:,.3f}",
            f"{row['least_damage']:,.3f}",
            _money(row["its_cost"]),
            f"{row['proven_days']} of {days}",
            f"{row['trucks']} on {row['busiest_day']}",
        ]
        for row in result.tables["front_sets"]
    ]
    headers = "depots, choice, cost, damage kg, freshest kg, at cost, days proven, most trucks"
    title = f"The sets on the front of {counted(len(result.choices), 'choice')}"
    return AnswerTable(title, headers.split(", "), rows, "front_sets.csv")


def _worth(result: Location) -> AnswerTable:
    ranked = sorted(
        result.tables["worth"], key=lambda r: (not r["in_cheapest"], -(r["worth"] or 0))
    )
    rows = []
    for row in ranked:
        side = "without" if row["in_cheapest"] else "with"
        other = row["remark"] or f"{side} it: {_set(row[f'best_{side}'])}"
        rows.append([_set([row["depot"]]), _money(row["worth"], "+"), other])
    title = "What each depot is worth: the cheapest choice without it, less the cheapest with it"
    return AnswerTable(title, ["depot", "worth", "next best"], rows, "worth.csv")


def _unserved(result: Location) -> AnswerTable:
    rows = []
    for depots, own in _grouped(result.tables["unserved"], "depots").items():
        why = own[0]["reason"] + " (proven)" * own[0]["proven"]
        days = listed([row["day"] for row in own], 2)
        rows.append([_set(depots), _money(own[0]["fees"]), days, why])
    title = (
        f"Days that {'a set with lower fees' if result.choices else 'all depots'} could not serve"
    )
    return AnswerTable(title, ["depots", "fees", "days", "the first, why"], rows, "unserved.csv")


def _single_days(result: Location) -> AnswerTable:
    days = result.tables["single_days"] if result.choices else []
    rows = []
    for depots, own in sorted(_grouped(days, "own_depots").items(), key=lambda pair: -len(pair[1])):
        total, extra, missed = (
            own[0][key] for key in ("season_cost", "extra_cost", "unserved_days")
        )
        if total is None:
            outcome = f"no plan for {counted(missed, 'day')}" if missed else "not tried on all days"
        elif round(extra, 2) == 0:
            outcome = "the cheapest"
        else:
            outcome = f"{extra:,.2f} more" + (
                f" ({extra / least:.2%})" if (least := total - extra) else ""
            )
        rows.append([_set(depots), listed([row["day"] for row in own], 2), outcome])
    headers = ["depots", "cheapest on", "over all days"]
    return AnswerTable("Choosing on a single day", headers, rows, "single_days.csv")


def _grouped(rows: Iterable[TableRow], column: str) -> dict[tuple[str, ...], list[TableRow]]:
    groups: dict[tuple[str, ...], list[TableRow]] = {}
    for row in rows:
        groups.setdefault(row[column], []).append(row)
    return groups


def _set(ids: Sequence[str]) -> str:
    return depots_cell(ids) or "no depot"


def _money(value: float | None, sign: str = "") -> str:
    return "" if value is None else f"{value:{sign}z,.2f}"


def _rounded_up(kg: float) -> str:
    """To three digits, and never down, as it is a promise."""
    return f"{Context(3, ROUND_CEILING).create_decimal(kg):,f}"

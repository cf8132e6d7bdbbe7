"""What a workbook tells the planner who opens it."""

from collections.abc import Iterator

from lrpcc.problem.declarations import TABLES, Declaration

INTRODUCTION = (
    "Put your own rows in the sheets clients and depots. The other sheets may be deleted.",
    "Then run: lrpcc check FILE, and lrpcc solve FILE -o front.json",
    "Any column below may be added, and one that you leave empty may be deleted.",
    "Columns of your own are ignored. Keep to one currency throughout.",
    "Write times as 07:30, or as minutes from midnight. 02:00 the next day is 26:00.",
    "For another unit, name it in the header, as in: delivery (t), volume (litres), range (miles).",
    "Write a list with commas between, as in: North, South.",
    "A shop that orders several kinds of cargo gets one row for each kind, with the same id.",
    "For real roads, add a sheet distance_km or time_min with the ids along the top and the left.",
    "A standard value is that of the built-in truck that is nearest in payload.",
)


def column_notes() -> Iterator[tuple[str, ...]]:
    """For every column: its sheet, its header, its unit, its value when empty, and its meaning."""
    for table, declarations in TABLES.items():
        for one in declarations:
            yield table, one.column, one.about.unit, default_of(one), one.about.help


def default_of(declared: Declaration) -> str:
    default = declared.default
    if default is None:
        return "required" if declared.is_required else declared.about.empty
    if isinstance(default, bool):
        return "yes" if default else "no"
    if isinstance(default, tuple):
        return ", ".join(default)
    return default if isinstance(default, str) else f"{default:g}"

"""Writes the tables of fields in files.md from their declarations: python docs/write_fields.py"""

import json
import re
from pathlib import Path

from lrpcc.io.tables.explanations import default_of
from lrpcc.io.tables.vocabulary import names_in, table_field
from lrpcc.problem.declarations import SETTING_GROUPS, TABLES, Declaration, declarations_of
from lrpcc.problem.places import Place

PAGE = Path(__file__).with_name("files.md")

_OF_A_PLACE = declarations_of(Place)
_SECTIONS = {
    "places": ("Both", _OF_A_PLACE),
    **{
        table: (table[:-1].title(), [one for one in declarations if one not in _OF_A_PLACE])
        for table, declarations in TABLES.items()
    },
    **{group: (f"`{group}`", declarations) for group, declarations in SETTING_GROUPS.items()},
}


def _headers(declared: Declaration) -> str:
    """The first few, with a unit where one is needed."""
    field, unit = table_field(declared), declared.about.unit
    own = declared.name.replace("_", " ")
    names = [name for name in dict.fromkeys(names_in(field.names)) if name != own][:3]
    return ", ".join(
        f"{name} ({unit})"
        if field.needs_unit and name not in (unit, *field.measure_words)
        else name
        for name in names
    )


def _default(declared: Declaration) -> str:
    if isinstance(declared.default, str | bool | tuple):
        return f"`{json.dumps(declared.default)}`"
    return default_of(declared)


def _table(marks: re.Match[str]) -> str:
    title, declarations = _SECTIONS[marks[1]]
    columns = {
        title: [f"`{one.name}`" for one in declarations],
        "Unit": [one.about.unit for one in declarations],
        "Default": list(map(_default, declarations)),
        "Meaning": [one.about.help for one in declarations],
        "Also headed": list(map(_headers, declarations)),
    }
    filled = [[heading, "---", *cells] for heading, cells in columns.items() if any(cells)]
    rows = "".join(f"| {' | '.join(row)} |\n" for row in zip(*filled, strict=True))
    return f"<!-- fields: {marks[1]} -->\n\n{rows}\n<!-- end -->"


def with_fields(page: str) -> str:
    return re.sub(r"<!-- fields: (\w+) -->.*?<!-- end -->", _table, page, flags=re.DOTALL)


if __name__ == "__main__":
    PAGE.write_text(with_fields(PAGE.read_text("utf-8")), "utf-8")

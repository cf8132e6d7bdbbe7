"""A complete mapping beside its tables, as people check it: each field with some of its values."""

from collections.abc import Mapping
from typing import NamedTuple

from lrpcc.io.tables.mapping import PARTS, FieldSource, Part, TableMapping, rows_where
from lrpcc.io.tables.sheet import Sheet
from lrpcc.io.tables.table import InputTable, column_called
from lrpcc.io.tables.vocabulary import FIELDS

Sections = dict[str, list[list[str]]]


class PartView(NamedTuple):
    """Settings and a square matrix have no `table`. Examples are taken from `rows`."""

    name: str
    part: Part
    sheet: Sheet | None
    table: InputTable | None
    rows: list[int]

    def fields(self) -> list[tuple[str, FieldSource]]:
        order = FIELDS.get(self.name, self.part.fields)
        return [(field, self.part.fields[field]) for field in order if field in self.part.fields]

    def examples(self, column: FieldSource) -> str:
        if self.table and column.has_cells:
            return self.table.examples(self.table.position(column), self.rows)
        return ""

    def used(self) -> list[int]:
        if self.table is None:
            return []
        unit_columns = (column.unit_column for column in self.part.fields.values())
        titles = filter(None, (*self.part.only, *self.part.skip, *unit_columns))
        others = [self.table.position(column_called(title)) for title in titles]
        return [*self.table.positions().values(), *others]


def part_views(mapping: TableMapping, sheets: Mapping[str, Sheet]) -> list[PartView]:
    views = {}
    for name in PARTS:
        if (part := mapping.parts.get(name, Part())) != Part():
            sheet = sheets.get(name)
            table = (
                InputTable(sheet, name, part) if sheet and part.fields and name in FIELDS else None
            )
            views[name] = PartView(
                name, part, sheet, table, table.kept(table.body) if table else []
            )
    clients, depots = views.get("clients"), views.get("depots")
    if clients and depots and depots.part.only and clients.sheet is depots.sheet:
        views["clients"] = clients._replace(rows=sorted({*clients.rows} - {*depots.rows}))
    return list(views.values())


def mapping_sections(mapping: TableMapping, sheets: Mapping[str, Sheet]) -> Sections:
    """Under a heading for each part: the field, its column, its unit, and examples."""
    views, sections = part_views(mapping, sheets), {}
    for view in views:
        heading = f"{view.name}: {view.sheet.label if view.sheet else 'the mapping'}"
        heading += f", {rows_where(view.part.only)}" if view.part.only else ""
        on_sheet = [other for other in views if other.sheet is view.sheet]
        sections[heading] = _field_lines(view) + _ignored_lines(on_sheet) * (view is on_sheet[0])
    return sections


def _field_lines(view: PartView) -> list[list[str]]:
    part, lines = view.part, []
    if part.labels and not part.fields:
        layout = f"ids: {part.labels}" + f", order: {part.order}" * (part.order != "labels")
        return [[view.name, layout, _unit(view, view.name, FieldSource()), ""]]
    for field, column in view.fields():
        if column.has_cells:
            source = column.header or f"column {column.letter}"
            lines.append([field, source, _unit(view, field, column), view.examples(column)])
        else:
            lines.append(
                [field, "(none)" if column.value == "" else f"always {column.value}", "", ""]
            )
        meanings = (f"  '{word}' is {meant or 'empty'}" for word, meant in column.values.items())
        lines += [["", meaning, "", ""] for meaning in meanings]
    return lines


def _ignored_lines(views: list[PartView]) -> list[list[str]]:
    """Of the sheet that these parts share."""
    table, part = views[0].table, views[0].part
    if table is None or not (part.file or part.sheet):
        return []
    used = {at for view in views for at in view.used()}
    unused = [at for at in range(len(table.titles)) if at not in used and table.sample(at)]
    return [["(ignored)", table.title(at), "", table.examples(at)] for at in unused]


def _unit(view: PartView, field: str, column: FieldSource) -> str:
    """The unit that is named, or else ours, which bare numbers are taken in."""
    entry = FIELDS[view.name][field]
    if column.unit_column:
        return f"in '{column.unit_column}'"
    if unit := view.part.unit if field == view.name else column.unit:
        return unit.name
    if entry.kind == "time" or field == "window":
        return "clock or min"
    return next((unit.name for unit in entry.units.values()), "")

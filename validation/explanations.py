"""Puts broken rows into words: those that stand beside each family's rows."""

from lrpcc.formulation.arcs.build import FAMILIES
from lrpcc.formulation.arcs.driven_plan import DrivenPlan
from lrpcc.formulation.arcs.places import Places
from lrpcc.validation.layout import Layout
from lrpcc.validation.matrix import BrokenRow
from lrpcc.validation.result import Violation


def violations_of(places: Places, layout: Layout, broken: list[BrokenRow]) -> list[Violation]:
    """All that is wrong with the plan. If no wording explains the broken rows, they come bare."""
    plan = DrivenPlan(places, layout.plan, layout.shifts)
    explained = [
        Violation(family.number, message)
        for row in broken
        if (family := FAMILIES.get(row.name))
        and family.explain
        and (message := family.explain(plan, row.key))
    ]
    return [*layout.violations, *dict.fromkeys(explained)] or list(map(_bare, broken))


def _bare(row: BrokenRow) -> Violation:
    number = FAMILIES[row.name].number if row.name in FAMILIES else ""
    key = ",".join(row.key) if isinstance(row.key, tuple) else row.key
    return Violation(number, f"{row.name}[{key}] misses its limit by {row.excess:g}")

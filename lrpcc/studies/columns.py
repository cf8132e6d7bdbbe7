"""The tables as people read them, in the terminal and on the page."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple


class StudyColumn(NamedTuple):
    key: str
    header: str
    style: str = ""  # a format specification; none for text


class PrintedTable(NamedTuple):
    columns: list[StudyColumn]
    rows: list[list[str]]


_CONTRAST = (
    StudyColumn("group", "group"),
    StudyColumn("variant", "variant"),
    StudyColumn("baseline", "against"),
)
_SAVING = (
    StudyColumn("saving", "saved", "z,.2f"),
    StudyColumn("saving_pct", "saved %", "z.2f"),
)
_HV_GAIN = StudyColumn("hv_gain_pct", "HV gain %", "z.2f")
_FAR_GAIN = StudyColumn("hv_gain_far_pct", "far HV gain %", "z.2f")
_SPREAD = StudyColumn("hv_gain_seed_sd", "± seeds", ".2f")
_PAPER = StudyColumn("paper_hv_gain_pct", "paper %", ".2f")

BRIEF = (*_CONTRAST, _HV_GAIN, _SPREAD, _FAR_GAIN, _PAPER)
SAVINGS = (
    *_CONTRAST,
    *_SAVING,
    StudyColumn("saving_seed_sd", "± seeds", ",.2f"),
    StudyColumn("cheapest_saving", "saved by the cheapest plan", "z,.2f"),
    StudyColumn("litres_change_pct", "fuel %", "+z.1f"),
    StudyColumn("co2_kg_change_pct", "CO2 %", "+z.1f"),
    StudyColumn("km_change_pct", "distance %", "+z.1f"),
    StudyColumn("drive_min_change_pct", "driving %", "+z.1f"),
    StudyColumn("wait_min_change_pct", "waiting %", "+z.1f"),
)
HYPERVOLUMES = (
    *_CONTRAST,
    StudyColumn("instances", "instances", "d"),
    StudyColumn("proven_instances", "proven", "d"),
    _HV_GAIN,
    _SPREAD,
    StudyColumn("hv_gain_least_pct", "least", "z.2f"),
    StudyColumn("hv_gain_most_pct", "most", "z.2f"),
    _FAR_GAIN,
    _PAPER,
)
RANKING = (
    StudyColumn("algorithm", "algorithm"),
    StudyColumn("mutation", "mutation", ".1f"),
    StudyColumn("hv_score", "HV score", ".1f"),
    StudyColumn("igd_score", "IGD score", ".1f"),
    StudyColumn("gd_score", "GD score", ".1f"),
    StudyColumn("hv_share", "HV share", ".4f"),
    StudyColumn("hv_share_seed_sd", "± seeds", ".4f"),
)
MIXES = (
    StudyColumn("instance", "instance"),
    StudyColumn("group", "group"),
    StudyColumn("vehicle_types", "vehicle types"),
    StudyColumn("plans", "plans", "d"),
    StudyColumn("share_pct", "share %", ".1f"),
)
RUNS = (
    StudyColumn("variant", "variant"),
    StudyColumn("seed", "seed", "d"),
    StudyColumn("algorithm", "method"),
    StudyColumn("status", "status"),
    StudyColumn("plans", "plans", "d"),
    StudyColumn("least_cost", "least cost", ",.2f"),
    StudyColumn("least_damage_kg", "least damage", ",.3f"),
    *(StudyColumn(key, key.upper(), ".4f") for key in ("hv", "gd", "igd")),
    StudyColumn("igd_plus", "IGD+", ".4f"),
    StudyColumn("rni", "RNI", ".3f"),
    StudyColumn("mean_litres", "litres", ",.0f"),
    StudyColumn("mean_co2_kg", "kg CO2", ",.0f"),
    StudyColumn("mean_km", "km", ",.0f"),
    StudyColumn("mean_drive_min", "driving min", ",.0f"),
    StudyColumn("mean_wait_min", "waiting min", ",.0f"),
)


def shown(rows: Sequence[Mapping[str, Any]], columns: Sequence[StudyColumn]) -> PrintedTable:
    """The rows as text, without the columns that are empty throughout."""
    filled = [one for one in columns if any(row.get(one.key) not in (None, "") for row in rows)]
    cells = [
        ["" if row.get(key) is None else format(row[key], style) for key, _, style in filled]
        for row in rows
    ]
    return PrintedTable(filled, cells)

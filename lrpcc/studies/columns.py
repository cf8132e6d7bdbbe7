"""The tables as people read them, in the terminal and on the page."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple


class PrintedColumn(NamedTuple):
    key: str
    header: str
    style: str = ""  # a format specification; none for text


class PrintedTable(NamedTuple):
    columns: list[PrintedColumn]
    rows: list[list[str]]


_CONTRAST = (
    PrintedColumn("group", "group"),
    PrintedColumn("variant", "variant"),
    PrintedColumn("baseline", "against"),
)
_SAVING = (
    PrintedColumn("saving", "saved", "z,.2f"),
    PrintedColumn("saving_pct", "saved %", "z.2f"),
)
_HV_GAIN = PrintedColumn("hv_gain_pct", "HV gain %", "z.2f")
_FAR_GAIN = PrintedColumn("hv_gain_far_pct", "far HV gain %", "z.2f")
_SPREAD = PrintedColumn("hv_gain_seed_sd", "± seeds", ".2f")
_PAPER = PrintedColumn("paper_hv_gain_pct", "paper %", ".2f")

BRIEF = (*_CONTRAST, _HV_GAIN, _SPREAD, _FAR_GAIN, _PAPER)
SAVINGS = (
    *_CONTRAST,
    *_SAVING,
    PrintedColumn("saving_seed_sd", "± seeds", ",.2f"),
    PrintedColumn("cheapest_saving", "saved by the cheapest plan", "z,.2f"),
    PrintedColumn("litres_change_pct", "fuel %", "+z.1f"),
    PrintedColumn("co2_kg_change_pct", "CO2 %", "+z.1f"),
    PrintedColumn("km_change_pct", "distance %", "+z.1f"),
    PrintedColumn("drive_min_change_pct", "driving %", "+z.1f"),
    PrintedColumn("wait_min_change_pct", "waiting %", "+z.1f"),
)
HYPERVOLUMES = (
    *_CONTRAST,
    PrintedColumn("instances", "instances", "d"),
    PrintedColumn("proven_instances", "proven", "d"),
    _HV_GAIN,
    _SPREAD,
    PrintedColumn("hv_gain_least_pct", "least", "z.2f"),
    PrintedColumn("hv_gain_most_pct", "most", "z.2f"),
    _FAR_GAIN,
    _PAPER,
)
RANKING = (
    PrintedColumn("algorithm", "algorithm"),
    PrintedColumn("mutation", "mutation", ".1f"),
    PrintedColumn("hv_score", "HV score", ".1f"),
    PrintedColumn("igd_score", "IGD score", ".1f"),
    PrintedColumn("gd_score", "GD score", ".1f"),
    PrintedColumn("hv_share", "HV share", ".4f"),
    PrintedColumn("hv_share_seed_sd", "± seeds", ".4f"),
)
MIXES = (
    PrintedColumn("instance", "instance"),
    PrintedColumn("group", "group"),
    PrintedColumn("vehicle_types", "vehicle types"),
    PrintedColumn("plans", "plans", "d"),
    PrintedColumn("share_pct", "share %", ".1f"),
)
RUNS = (
    PrintedColumn("variant", "variant"),
    PrintedColumn("seed", "seed", "d"),
    PrintedColumn("algorithm", "method"),
    PrintedColumn("status", "status"),
    PrintedColumn("plans", "plans", "d"),
    PrintedColumn("least_cost", "least cost", ",.2f"),
    PrintedColumn("least_damage_kg", "least damage", ",.3f"),
    *(PrintedColumn(key, key.upper(), ".4f") for key in ("hv", "gd", "igd")),
    PrintedColumn("igd_plus", "IGD+", ".4f"),
    PrintedColumn("rni", "RNI", ".3f"),
    PrintedColumn("mean_litres", "litres", ",.0f"),
    PrintedColumn("mean_co2_kg", "kg CO2", ",.0f"),
    PrintedColumn("mean_km", "km", ",.0f"),
    PrintedColumn("mean_drive_min", "driving min", ",.0f"),
    PrintedColumn("mean_wait_min", "waiting min", ",.0f"),
)


def shown(rows: Sequence[Mapping[str, Any]], columns: Sequence[PrintedColumn]) -> PrintedTable:
    """The rows as text, without the columns that are empty throughout."""
    filled = [one for one in columns if any(row.get(one.key) not in (None, "") for row in rows)]
    cells = [
        ["" if row.get(key) is None else format(row[key], style) for key, _, style in filled]
        for row in rows
    ]
    return PrintedTable(filled, cells)

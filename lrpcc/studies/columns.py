"""The tables as people read them, in the terminal and on the page."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple


class Column(NamedTuple):
    key: str
    header: str
    style: str = ""  # a format specification; none for text


class Shown(NamedTuple):
    columns: list[Column]
    rows: list[list[str]]


_CONTRAST = (Column("group", "group"), Column("variant", "variant"), Column("baseline", "against"))
_SAVING = (Column("saving", "saved", "z,.2f"), Column("saving_pct", "saved %", "z.2f"))
_HV_GAIN = Column("hv_gain_pct", "HV gain %", "z.2f")
_FAR_GAIN = Column("hv_gain_far_pct", "far HV gain %", "z.2f")
_SPREAD = Column("hv_gain_seed_sd", "± seeds", ".2f")
_PAPER = Column("paper_hv_gain_pct", "paper %", ".2f")

BRIEF = (*_CONTRAST, _HV_GAIN, _SPREAD, _FAR_GAIN, _PAPER)
SAVINGS = (
    *_CONTRAST,
    *_SAVING,
    Column("saving_seed_sd", "± seeds", ",.2f"),
    Column("cheapest_saving", "saved by the cheapest plan", "z,.2f"),
    Column("litres_change_pct", "fuel %", "+z.1f"),
    Column("co2_kg_change_pct", "CO2 %", "+z.1f"),
    Column("km_change_pct", "distance %", "+z.1f"),
    Column("drive_min_change_pct", "driving %", "+z.1f"),
    Column("wait_min_change_pct", "waiting %", "+z.1f"),
)
HYPERVOLUMES = (
    *_CONTRAST,
    Column("instances", "instances", "d"),
    Column("proven_instances", "proven", "d"),
    _HV_GAIN,
    _SPREAD,
    Column("hv_gain_least_pct", "least", "z.2f"),
    Column("hv_gain_most_pct", "most", "z.2f"),
    _FAR_GAIN,
    _PAPER,
)
RANKING = (
    Column("algorithm", "algorithm"),
    Column("mutation", "mutation", ".1f"),
    Column("hv_score", "HV score", ".1f"),
    Column("igd_score", "IGD score", ".1f"),
    Column("gd_score", "GD score", ".1f"),
    Column("hv_share", "HV share", ".4f"),
    Column("hv_share_seed_sd", "± seeds", ".4f"),
)
MIXES = (
    Column("instance", "instance"),
    Column("group", "group"),
    Column("vehicle_types", "vehicle types"),
    Column("plans", "plans", "d"),
    Column("share_pct", "share %", ".1f"),
)
RUNS = (
    Column("variant", "variant"),
    Column("seed", "seed", "d"),
    Column("algorithm", "method"),
    Column("status", "status"),
    Column("plans", "plans", "d"),
    Column("least_cost", "least cost", ",.2f"),
    Column("least_damage_kg", "least damage", ",.3f"),
    *(Column(key, key.upper(), ".4f") for key in ("hv", "gd", "igd")),
    Column("igd_plus", "IGD+", ".4f"),
    Column("rni", "RNI", ".3f"),
    Column("mean_litres", "litres", ",.0f"),
    Column("mean_co2_kg", "kg CO2", ",.0f"),
    Column("mean_km", "km", ",.0f"),
    Column("mean_drive_min", "driving min", ",.0f"),
    Column("mean_wait_min", "waiting min", ",.0f"),
)


def shown(rows: Sequence[Mapping[str, Any]], columns: Sequence[Column]) -> Shown:
    """The rows as text, without the columns that are empty throughout."""
    filled = [one for one in columns if any(row.get(one.key) not in (None, "") for row in rows)]
    cells = [
        ["" if row.get(key) is None else format(row[key], style) for key, _, style in filled]
        for row in rows
    ]
    return Shown(filled, cells)

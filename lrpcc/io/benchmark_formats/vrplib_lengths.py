"""The arc lengths of a VRPLIB file, rounded as the published values of its set assume."""

import numpy as np

from lrpcc.io.benchmark_formats.classical import (
    CUT_TO_ONE_DECIMAL,
    NEAREST_WHOLE,
    ROUNDED_DOWN,
    ROUNDED_UP,
    UNROUNDED,
    Fields,
    Rounding,
    euclidean,
)
from lrpcc.io.benchmark_formats.vrplib_sections import Sections
from lrpcc.io.tables.findings import Findings

LENGTH_KEYS = ("SCALE", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "EDGE_WEIGHT_SECTION")

_ROUNDINGS = {
    "EUC_2D": NEAREST_WHOLE,
    "EXACT_2D": UNROUNDED,
    "CEIL_2D": ROUNDED_UP,
    "FLOOR_2D": ROUNDED_DOWN,
}
# The cells that each format lists, row by row.
_MATRIX_CELLS = {
    "FULL_MATRIX": lambda size: np.ones((size, size), bool),
    "LOWER_ROW": lambda size: np.tri(size, k=-1, dtype=bool),
    "LOWER_DIAG_ROW": lambda size: np.tri(size, dtype=bool),
    "UPPER_ROW": lambda size: ~np.tri(size, dtype=bool),
    "UPPER_DIAG_ROW": lambda size: ~np.tri(size, k=-1, dtype=bool),
}


def arc_lengths(
    sections: Sections, problem: str, nodes: list[Fields], findings: Findings
) -> np.ndarray:
    """In the order of the file's nodes."""
    kind = sections.choice("EDGE_WEIGHT_TYPE", (*_ROUNDINGS, "EXPLICIT"))
    if kind == "EXPLICIT":
        return _listed_lengths(sections, len(nodes))
    path, rounding = sections["NODE_COORD_SECTION"].path, _ROUNDINGS[kind]
    if "SCALE" in sections and rounding.wording:
        rounding = _scaled(rounding, sections["SCALE"].whole("SCALE", most=10**9))
    elif kind == "EUC_2D":
        rounding = _customary(sections, problem, has_windows="latest_min" in nodes[0])
    return euclidean(nodes, rounding, path, findings)


def _scaled(whole: Rounding, scale: int) -> Rounding:
    """Helsgaun's solver rounds lengths after multiplying them by the scale."""
    wording = f"{whole.wording} of units of 1/{scale}"
    return Rounding(lambda lengths: whole.apply(scale * lengths) / scale, wording)


def _customary(sections: Sections, problem: str, has_windows: bool) -> Rounding:
    """Every set writes EUC_2D, but each has its own custom."""
    is_vidals = problem == "MDVRPTW" and "VEHICLES_DEPOT_SECTION" in sections
    if is_vidals or problem in ("HFVRP", "SDVRPTW"):
        return UNROUNDED._replace(wording=f"not rounded, as is usual for {problem}")
    rounding = CUT_TO_ONE_DECIMAL if has_windows else NEAREST_WHOLE
    return rounding._replace(wording=f"{rounding.wording}; EXACT_2D would not round it")


def _listed_lengths(sections: Sections, size: int) -> np.ndarray:
    layout = sections.choice("EDGE_WEIGHT_FORMAT", _MATRIX_CELLS)
    listed = _MATRIX_CELLS[layout](size)
    rows = sections.rows("EDGE_WEIGHT_SECTION")
    if (found := sum(len(row.text.split()) for row in rows)) != listed.sum():
        raise sections["EDGE_WEIGHT_SECTION"].error(
            f"a {layout} of {size} nodes has {listed.sum()} lengths; found {found}"
        )
    lengths = np.zeros((size, size))
    values = (word.number("a length") for row in rows for word in row.words())
    lengths[listed] = np.fromiter(values, float)
    return np.where(listed, lengths, lengths.T)

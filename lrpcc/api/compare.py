"""Comparing fronts by the paper's indicators."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from lrpcc.analysis.indicators import SCALING, Indicators, ReferenceFront
from lrpcc.api.loading import FrontLike, load_front, plans_in
from lrpcc.io.files import PathLike, write_text
from lrpcc.io.json_text import to_text
from lrpcc.io.records import csv_text
from lrpcc.problem.claims import LAST_LIMIT, resolution_of
from lrpcc.problem.constants import DAMAGE_TOLERANCE
from lrpcc.problem.control import log
from lrpcc.problem.errors import InputError, OutputError
from lrpcc.problem.plan import Front


@dataclass(frozen=True)
class Comparison:
    """What `compare` gives. Its points are each a (cost, damage).

    Attributes:
        fronts: Each front by its label.
        indicators: Each front's `Indicators` by its label.
        merged_plans: How many plans of all the fronts no other beats.
        ideal_point: The least cost and the least damage among those.
        reference_point: Where the hypervolume is taken from.
    """

    fronts: dict[str, Front]
    indicators: dict[str, Indicators]
    merged_plans: int
    ideal_point: tuple[float, float]
    reference_point: tuple[float, float]

    def table(self) -> list[dict[str, Any]]:
        """One row for each front, as `pandas.DataFrame` and `csv.DictWriter` take them."""
        return [
            {"front": label, "status": front.standing, "plans": len(front)}
            | self.indicators[label]._asdict()
            for label, front in self.fronts.items()
        ]

    def to_json(self) -> str:
        """The table, with the scale that it was measured on."""
        return to_text(
            {
                "scaling": SCALING,
                "ideal_point": list(self.ideal_point),
                "reference_point": list(self.reference_point),
                "merged_plans": self.merged_plans,
                "fronts": self.table(),
            }
        )

    def to_csv(self) -> str:
        """The table, with the ideal and the reference point in each row."""
        names = ("ideal_cost", "ideal_damage_kg", "reference_cost", "reference_damage_kg")
        scale = dict(zip(names, (*self.ideal_point, *self.reference_point), strict=True))
        return csv_text([row | scale for row in self.table()])

    def save(self, path: PathLike) -> None:
        """Write a .json or a .csv file."""
        writers = {".json": self.to_json, ".csv": self.to_csv}
        if (suffix := Path(path).suffix.lower()) not in writers:
            raise OutputError(f"{path}: a comparison is saved as a .json or a .csv file")
        write_text(Path(path), writers[suffix]())

    def __repr__(self) -> str:
        shares = ", ".join(f"{label} {own.hv_share:.4f}" for label, own in self.indicators.items())
        return f"Comparison(shares of the hypervolume: {shares})"


def compare(*fronts: FrontLike | Sequence[FrontLike] | Mapping[str, FrontLike]) -> Comparison:
    """HV, GD, IGD, IGD+ and RNI of each front against the merged front of them all.

    Objectives are scaled so that the merged front spans 0 to 1, and the hypervolume is taken from
    (1.1, 1.1).

    Args:
        *fronts: Fronts or their paths: one by one, as a list, or as a mapping from labels of your
            own. Beside other fronts a list of plans is one front; alone, its plans are compared.

    Raises:
        InputError: No front has a plan, or a plan states no cost or damage.
    """
    loaded = _labelled(fronts)
    for label, front in loaded.items():
        if not all(plan.is_scored for plan in front):
            raise InputError(f"{label}: a plan states no cost or damage, so it cannot be compared")
    if not any(loaded.values()):
        raise InputError("there is nothing to compare: no front holds a plan")
    _warn_of_other_instances(loaded)
    loaded = {label: _held_to_rivals(label, loaded) for label in loaded}
    reference = ReferenceFront([front.points() for front in loaded.values()])
    return Comparison(
        fronts=loaded,
        indicators={label: reference.measure(front.points()) for label, front in loaded.items()},
        merged_plans=len(reference.merged),
        ideal_point=(float(reference.ideal[0]), float(reference.ideal[1])),
        reference_point=reference.reference_point,
    )


def _labelled(given: Sequence[Any]) -> dict[str, Front]:
    """By the caller's label, or else the file's name or the algorithm's."""
    pairs: list[tuple[str | None, FrontLike]] = []
    for item in given:
        if isinstance(item, Mapping):
            pairs += [(str(label), source) for label, source in item.items()]
        elif isinstance(item, list | tuple) and (len(given) == 1 or plans_in(item) is None):
            pairs += [(None, one) for one in item]
        else:
            pairs.append((None, item))
    fronts: dict[str, Front] = {}
    for number, (label, source) in enumerate(pairs, 1):
        front = load_front(source)
        if label is None:
            is_file = isinstance(source, str | os.PathLike)
            label = str(source if is_file else front.run.get("algorithm", front.status))
        while label in fronts:
            label = f"{label} ({number})"
        fronts[label] = front
    return fronts


def _held_to_rivals(label: str, fronts: Mapping[str, Front]) -> Front:
    """A front that does not record its end may have lost its freshest plans. A rival shows it."""
    front = fronts[label]
    if front.status != "optimal" or not front.fingerprint or LAST_LIMIT in front.run:
        return front
    limit = min(plan.damage for plan in front) - resolution_of(front.run) - DAMAGE_TOLERANCE
    for name, rival in fronts.items():
        if rival.fingerprint == front.fingerprint and any(plan.damage < limit for plan in rival):
            log.warning(f"{label} is marked optimal, but {name} has fresher plans")
            return replace(front, status="partial")
    return front


def _warn_of_other_instances(fronts: Mapping[str, Front]) -> None:
    """Fingerprints decide where every front has one; else names do too."""
    fingerprints = {front.fingerprint for front in fronts.values()}
    names = {front.instance for front in fronts.values() if front.instance}
    if len(fingerprints - {None}) > 1 or (None in fingerprints and len(names) > 1):
        origins = "; ".join(
            f"{label} is of '{front.instance}'"
            + f" ({front.fingerprint})" * bool(front.fingerprint)
            for label, front in fronts.items()
        )
        log.warning(f"the fronts are of different instances, or of one that has changed: {origins}")

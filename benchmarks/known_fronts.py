"""The fronts that searches are measured against, and how those in `benchmarks/fronts` are made.

python benchmarks/known_fronts.py C50-7-2 C60-8-4         proves each
python benchmarks/known_fronts.py T50-5-1 --search 120    adds a long search to what is known
"""

import argparse
import json
from pathlib import Path

import moocore
import numpy as np
from search_records import search, validated

import lrpcc

DATA = Path(__file__).parent.parent / "tests" / "data"
STORED = Path(__file__).parent / "fronts"
LONG_RUN_SEED = 1000  # no measured run has it


def instance_named(name: str) -> lrpcc.Instance:
    files = [DATA / folder / f"{name}.json" for folder in ("small", "town")]
    return lrpcc.load(next((file for file in files if file.exists()), name))


def known_points(name: str) -> np.ndarray:
    """Cost and damage of the best known front; for all but the towns it is proven."""
    for file in (STORED / f"{name}.json", DATA / "fronts" / f"{name}.json"):
        if file.exists():
            return np.array(json.loads(file.read_text())["points"])
    folder = "small" if name.startswith("small") else "town"
    return np.array(lrpcc.load_front(DATA / folder / f"{name}.front.json").points())


def best_of(*fronts: np.ndarray) -> np.ndarray:
    points = moocore.filter_dominated(np.vstack(fronts))
    return points[np.argsort(points[:, 0])]


def hypervolume_share(points: np.ndarray, best: np.ndarray) -> float:
    """With both objectives scaled to the best front, and the reference point at (1.1, 1.1)."""
    low, span = best.min(axis=0), np.ptp(best, axis=0)
    span[span == 0] = 1
    found, most = (moocore.hypervolume((p - low) / span, ref=[1.1, 1.1]) for p in (points, best))
    return found / most


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="+")
    parser.add_argument("--search", type=float, metavar="SECONDS")
    arguments = parser.parse_args()
    STORED.mkdir(exist_ok=True)
    for name in arguments.names:
        instance = instance_named(name)
        if arguments.search:
            front = search(instance, arguments.search, seed=LONG_RUN_SEED)
            points = best_of(np.array(front.points()), known_points(name))
        else:
            front = validated(instance, lrpcc.exact(instance, workers=1))
            points = np.array(front.points())
        stored = {"status": front.status, "points": points.round(5).tolist()}
        (STORED / f"{name}.json").write_text(json.dumps(stored, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    main()

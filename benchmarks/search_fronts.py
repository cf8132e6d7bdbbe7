"""The hybrid search's fronts against proven ones and the paper's seven, as Markdown tables.

python benchmarks/search_fronts.py results.jsonl [--sets small C20 C30 C40 C50 C60 C1000]
"""

import argparse
import json
import resource
import time
from functools import partial
from pathlib import Path
from statistics import mean

import moocore
import numpy as np
from search_records import CpuLimit, Result, Results, print_table, search, validated, warm_up

import lrpcc
from lrpcc.heuristics.paper.selections.catalogue import SELECTIONS

DATA = Path(__file__).parent.parent / "tests" / "data"
# The seconds and the instances of each set. C20-4-1, C30-5-1 and C40-6-1 served for tuning.
PROVEN = {
    "small": (2, [f"small-{number:02}" for number in range(1, 13) if number not in (7, 11)]),
    "C20": (5, ["C20-4-2", "C20-4-3", "C20-4-4"]),
    "C30": (10, ["C30-5-2", "C30-5-3", "C30-5-4"]),
    "C40": (20, ["C40-6-2", "C40-6-3"]),
    "C50": (30, ["C50-7-1"]),
}
OPEN_ENDED, OPEN_ENDED_SECONDS = ["C60-8-1", "C60-8-2"], 10
LARGE_SECONDS = 60


def covered(points: np.ndarray, others: np.ndarray, slack: float) -> float:
    """The share of `others` that some point matches or dominates, within the slack."""
    return mean(bool((points <= other + slack).all(axis=1).any()) for other in others)


def proven_front(name: str) -> tuple[lrpcc.Instance, np.ndarray, bool]:
    """The instance, its proven points, and whether they are the whole front."""
    if name.startswith("small"):
        front = lrpcc.load_front(DATA / "small" / f"{name}.front.json")
        return lrpcc.load(DATA / "small" / f"{name}.json"), np.array(front.points()), True
    stored = json.loads((DATA / "fronts" / f"{name}.json").read_text())
    return lrpcc.load(name), np.array(stored["points"]), stored["status"] == "optimal"


def against_proven(seconds: float, name: str) -> Result:
    instance, proven, is_whole = proven_front(name)
    points = np.array(search(instance, seconds).points())
    matched = covered(points, proven, 1e-3 + 1e-7)
    low, span = proven.min(axis=0), np.ptp(proven, axis=0)
    span[span == 0] = 1
    if not is_whole:  # nothing is proven below its last plan's damage
        points[:, 1] = np.maximum(points[:, 1], low[1])
    found, best = (moocore.hypervolume((p - low) / span, ref=[1.1, 1.1]) for p in (points, proven))
    return {"hypervolume": found / best, "matched": matched}


def against_the_seven(name: str) -> Result:
    bundled = lrpcc.load(name)
    clients = [client.model_copy(update={"latest_min": None}) for client in bundled.clients]
    instance = bundled.replace(clients=clients)
    ours = np.array(search(instance, OPEN_ENDED_SECONDS).points())
    shares = {}
    for algorithm in SELECTIONS:
        lrpcc.solve(instance, algorithm=algorithm, iterations=2)  # compiles
        theirs = search(instance, OPEN_ENDED_SECONDS, algorithm=algorithm)
        shares[algorithm] = covered(ours, np.array(theirs.points()), 1e-6)
    return shares


def at_scale(_: str) -> Result:
    instance = lrpcc.generate(1000, 130, seed=0)
    limit = CpuLimit(LARGE_SECONDS)
    front = lrpcc.solve(instance, workers=1, control=limit)
    seconds, peak_kib = limit.elapsed(), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    before = time.process_time()
    validated(instance, front)
    checked = time.process_time() - before
    return {"plans": len(front), "seconds": seconds, "mib": peak_kib / 1024, "validate": checked}


def print_tables(results: Results) -> None:
    rows = []
    for name, (seconds, _) in PROVEN.items():
        if runs := results.of(name):
            shares = [run["hypervolume"] for run in runs]
            matched = f"{mean(run['matched'] for run in runs):.1%}"
            rows.append(
                (name, len(runs), seconds, f"{mean(shares):.5f}", f"{min(shares):.5f}", matched)
            )
    print_table(("set", "instances", "s", "hypervolume", "worst", "proven points found"), rows)
    print()
    print_table(
        ("no latest_min", *SELECTIONS),
        [(run["instance"], *(f"{run[a]:.1%}" for a in SELECTIONS)) for run in results.of("C60")],
    )
    print()
    columns = ("plans", "seconds", "mib", "validate")
    print_table(
        ("instance", "plans", "solve, s", "peak MiB", "validate, s"),
        [(run["instance"], *(round(run[key]) for key in columns)) for run in results.of("C1000")],
    )


def main() -> None:
    work = {"C1000": (["C1000-130"], at_scale)}  # first, so that the peak of memory is its own
    work |= {name: (names, partial(against_proven, s)) for name, (s, names) in PROVEN.items()}
    work["C60"] = (OPEN_ENDED, against_the_seven)
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path)
    parser.add_argument("--sets", nargs="+", choices=work, default=list(work))
    arguments = parser.parse_args()
    results = Results(arguments.results)
    warm_up()
    for name in arguments.sets:
        results.measure(name, *work[name])
    print_tables(results)


if __name__ == "__main__":
    main()

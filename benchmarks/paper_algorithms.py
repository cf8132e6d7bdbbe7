"""The paper's seven algorithms against the proven fronts, as Markdown tables.

python benchmarks/paper_algorithms.py seven       # at the paper's settings
python benchmarks/paper_algorithms.py adaptive    # adaptive against uniform operator choice
"""

import argparse
import json
import time
from collections.abc import Iterable
from pathlib import Path
from statistics import mean, stdev
from typing import Any, NamedTuple

from lrpcc.analysis.indicators import ReferenceFront
from lrpcc.api.solve import solve
from lrpcc.heuristics.paper.selections.catalogue import SELECTIONS
from lrpcc.problem.plan import Front

FRONTS = Path(__file__).parent.parent / "tests" / "data" / "fronts"
FAMILIES = {
    "C20": [f"C20-4-{number}" for number in (1, 2, 3, 4)],
    "C30": [f"C30-5-{number}" for number in (1, 2, 3, 4)],
    "C40": [f"C40-6-{number}" for number in (1, 2, 3)],
}
LARGEST = "C60-8-1"


class Run(NamedTuple):
    share: float  # of the proven front's hypervolume
    found: float  # the share of the proven front's points
    seconds: float  # of CPU


def timed(name: str, **options: Any) -> tuple[Front, float]:
    before = time.process_time()
    front = solve(name, **options)
    return front, time.process_time() - before


def measured(names: Iterable[str], seeds: int, **options: Any) -> list[Run]:
    runs = []
    for name in names:
        proven = json.loads((FRONTS / f"{name}.json").read_text())
        if proven["status"] != "optimal":
            raise SystemExit(f"the stored front of {name} is not proven whole")
        reference = ReferenceFront([proven["points"]])
        for seed in range(seeds):
            front, seconds = timed(name, seed=seed, **options)
            indicators = reference.measure(front.points())
            runs.append(Run(indicators.hv_share, indicators.rni, seconds))
    return runs


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_header(*cells: str) -> None:
    print_row(*cells)
    print_row(*["---"] * len(cells))


def seven(seeds: int) -> None:
    print_header("algorithm", *FAMILIES, "worst C30 run", "C30 points found", f"{LARGEST} time")
    for algorithm in SELECTIONS:
        solve(LARGEST, algorithm=algorithm, iterations=30)  # compiles
        runs = {
            family: measured(names, seeds, algorithm=algorithm)
            for family, names in FAMILIES.items()
        }
        print_row(
            algorithm,
            *(f"{mean(run.share for run in family):.3f}" for family in runs.values()),
            f"{min(run.share for run in runs['C30']):.3f}",
            f"{mean(run.found for run in runs['C30']):.0%}",
            f"{timed(LARGEST, algorithm=algorithm)[1]:.1f} s",
        )


def adaptive(seeds: int) -> None:
    names = FAMILIES["C30"] + FAMILIES["C40"]
    solve(LARGEST, algorithm="nsga2", iterations=1)  # compiles
    print_header("iterations", "uniform", "adaptive", "difference ± standard error", "time ratio")
    for iterations in (30, 100, None):
        uniform, adapted = (
            measured(names, seeds, algorithm="nsga2", iterations=iterations, adaptive=choice)
            for choice in (False, True)
        )
        gains = [one.share - other.share for one, other in zip(adapted, uniform, strict=True)]
        print_row(
            iterations or "the paper's",
            *(f"{mean(run.share for run in runs):.4f}" for runs in (uniform, adapted)),
            f"{mean(gains):+.4f} ± {stdev(gains) / len(gains) ** 0.5:.4f}",
            f"{sum(run.seconds for run in adapted) / sum(run.seconds for run in uniform):.2f}",
        )


if __name__ == "__main__":
    tables = {"seven": seven, "adaptive": adaptive}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("table", choices=tables)
    parser.add_argument("--seeds", type=int, default=3, help="runs on each instance")
    arguments = parser.parse_args()
    tables[arguments.table](arguments.seeds)

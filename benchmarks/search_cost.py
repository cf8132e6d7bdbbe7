"""The cheapest plan on the public benchmark sets, beside PyVRP, as a Markdown table.

python benchmarks/search_cost.py DATA results.jsonl [--sets solomon wang-chen] [--part tuning]

DATA has a folder for each set, with its instances and a best_known.csv whose columns include
`instance` and `best_known`. Those of cvrp and the five variants are within DATA/variants.
A plan that beats the best known value is saved in benchmarks/better_plans.
"""

import argparse
import csv
import hashlib
import math
from functools import partial
from pathlib import Path
from statistics import mean
from typing import NamedTuple

from search_records import Result, Results, print_table, search, validated, warm_up

import lrpcc
from lrpcc.problem.scorer import Scorer


class BenchmarkSet(NamedTuple):
    suffix: str
    seconds: float
    beside_pyvrp: bool = False


VARIANTS = ("hfvrp", "mdvrptw", "sdvrptw", "mtvrptwr", "pcvrptw")
SETS = {
    "solomon": BenchmarkSet(".txt", 5, beside_pyvrp=True),
    "wang-chen": BenchmarkSet(".vrpspdtw", 5, beside_pyvrp=True),
    "prodhon": BenchmarkSet(".dat", 60),
    "schneider": BenchmarkSet(".json", 120),
    "gehring-homberger": BenchmarkSet(".vrp", 60, beside_pyvrp=True),
    "cvrp": BenchmarkSet(".vrp", 60, beside_pyvrp=True),
    **dict.fromkeys(VARIANTS, BenchmarkSet(".vrp", 10, beside_pyvrp=True)),
}
LEAST_TO_SPLIT = 10
ROUNDING = 0.05  # of the published values
BETTER_PLANS = Path(__file__).parent / "better_plans"


def best_known(folder: Path) -> dict[str, float]:
    with (folder / "best_known.csv").open() as file:
        return {row["instance"]: float(row["best_known"]) for row in csv.DictReader(file)}


def part_of(names: list[str], part: str) -> list[str]:
    """In the order of the names' SHA-256, the first half is for tuning and the rest held out."""
    ordered = sorted(names, key=lambda name: hashlib.sha256(name.encode()).hexdigest())
    half = len(names) // 2 if len(names) >= LEAST_TO_SPLIT else 0
    return {"tuning": ordered[:half], "held-out": ordered[half:], "all": ordered}[part]


def run(folder: Path, seed: int, name: str) -> Result:
    setting = SETS[folder.name]
    instance = lrpcc.load(folder / f"{name}{setting.suffix}")
    fronts = {"lrpcc": search(instance, setting.seconds, objective="cost", seed=seed)}
    if setting.beside_pyvrp:
        from pyvrp_peer import pyvrp_front

        fronts["pyvrp"] = validated(instance, pyvrp_front(instance, setting.seconds, seed))
    scorer = Scorer(instance)
    plans = {key: scorer.rescored(front[0]) if front else None for key, front in fronts.items()}
    costs = {solver: plan and plan.cost for solver, plan in plans.items()}
    known = best_known(folder)[name]
    if costs["lrpcc"] and costs["lrpcc"] < known - ROUNDING:
        BETTER_PLANS.mkdir(exist_ok=True)
        lrpcc.save(fronts["lrpcc"], BETTER_PLANS / f"{folder.name}-{name}.json")
    return {"best_known": known, **costs}


def summary(rows: list[Result], solver: str) -> tuple[str, str, str]:
    """The mean and the worst gap to the best known, and how many reach it."""
    if solver not in rows[0]:
        return "", "", ""
    found = [row for row in rows if row[solver] is not None]
    gaps = [100 * (row[solver] / row["best_known"] - 1) for row in found] or [math.nan]
    lost = f" ({len(rows) - len(found)} with no plan)" if len(found) < len(rows) else ""
    reached = sum(round(row[solver], 2) <= row["best_known"] for row in found)
    return f"{mean(gaps):.3f}%{lost}", f"{max(gaps):.2f}%", str(reached)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("results", type=Path)
    parser.add_argument("--sets", nargs="+", choices=SETS, default=list(SETS))
    parser.add_argument("--part", choices=("held-out", "tuning", "all"), default="held-out")
    parser.add_argument("--first", type=int, help="run only so many instances of each set")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    results, table = Results(arguments.results), []
    warm_up()
    for name in arguments.sets:
        folder = arguments.data / ("variants" if name in ("cvrp", *VARIANTS) else "") / name
        names = part_of(list(best_known(folder)), arguments.part)[: arguments.first]
        results.measure(name, names, partial(run, folder, arguments.seed))
        if rows := [row for row in results.of(name) if row["instance"] in names]:
            figures = (*summary(rows, "lrpcc"), *summary(rows, "pyvrp"))
            table.append((name, len(rows), SETS[name].seconds, *figures))
    columns = ("mean gap", "worst", "at best known")
    print_table(("set", "instances", "s", *columns, *(f"PyVRP: {c}" for c in columns)), table)


if __name__ == "__main__":
    main()

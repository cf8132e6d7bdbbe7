"""The hybrid search's fronts against the best known and the paper's seven, as Markdown tables.

python benchmarks/search_fronts.py results.jsonl [--sets C50 C60 T200 full-depots seven]
"""

import argparse
from functools import partial
from pathlib import Path
from statistics import mean

import numpy as np
from known_fronts import best_of, hypervolume_share, instance_named, known_points
from search_records import Result, Results, print_table, search, warm_up

import lrpcc
from lrpcc.heuristics.paper.selections.catalogue import SELECTIONS


def numbered(family: str, *numbers: int) -> list[str]:
    return [f"{family}-{number}" for number in numbers]


# The seconds and the instances of each set.
KNOWN = {
    "small": (2, [f"small-{number:02}" for number in range(1, 13) if number not in (7, 11)]),
    "C20": (5, numbered("C20-4", 1, 2, 3, 4)),
    "C30": (10, numbered("C30-5", 1, 2, 3, 4)),
    "C40": (20, numbered("C40-6", 1, 2, 3)),
    "C50": (30, numbered("C50-7", *range(1, 9))),
    "C60": (30, numbered("C60-8", *range(2, 8))),
    "T50": (10, numbered("T50-5", 1, 2, 3)),
    "T100": (10, numbered("T100-6", 1, 2)),
    "T200": (10, numbered("T200-8", 1, 2)),
}
FULL_DEPOTS, FULL_DEPOTS_SECONDS, SEEDS = numbered("C60-8", 1, 8), 30, (0, 1, 2)
OPEN_ENDED, OPEN_ENDED_SECONDS = numbered("C60-8", 1, 2), 5


def covered(points: np.ndarray, others: np.ndarray, slack: float) -> float:
    """The share of `others` that some point matches or dominates, within the slack."""
    return mean(bool((points <= other + slack).all(axis=1).any()) for other in others)


def against_known(seconds: float, name: str) -> Result:
    """What the run itself finds counts as known too, so that no share is above 1."""
    known, points = known_points(name), np.array(search(instance_named(name), seconds).points())
    share = hypervolume_share(points, best_of(known, points))
    return {"hypervolume": share, "matched": covered(points, known, 1e-3 + 1e-5)}


def cheapest_ends(name: str) -> Result:
    fronts = (search(lrpcc.load(name), FULL_DEPOTS_SECONDS, seed=seed) for seed in SEEDS)
    return {"costs": [front[0].cost for front in fronts]}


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


def print_tables(results: Results) -> None:
    rows = []
    for name, (seconds, _) in KNOWN.items():
        if runs := results.of(name):
            shares = [run["hypervolume"] for run in runs]
            matched = f"{mean(run['matched'] for run in runs):.1%}"
            rows.append(
                (name, len(runs), seconds, f"{mean(shares):.5f}", f"{min(shares):.5f}", matched)
            )
    print_table(("set", "instances", "s", "hypervolume", "worst", "known points matched"), rows)
    print()
    print_table(
        ("cheapest end", *(f"seed {seed}" for seed in SEEDS)),
        [
            (run["instance"], *(f"{cost:.2f}" for cost in run["costs"]))
            for run in results.of("full-depots")
        ],
    )
    print()
    print_table(
        ("no latest_min", *SELECTIONS),
        [(run["instance"], *(f"{run[a]:.1%}" for a in SELECTIONS)) for run in results.of("seven")],
    )


def main() -> None:
    work = {name: (names, partial(against_known, s)) for name, (s, names) in KNOWN.items()}
    work |= {"full-depots": (FULL_DEPOTS, cheapest_ends), "seven": (OPEN_ENDED, against_the_seven)}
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

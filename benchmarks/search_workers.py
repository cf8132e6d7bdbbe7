"""Two workers in 60% of the time beside one worker, by the clock: run it on idle cores.

python benchmarks/search_workers.py DATA

DATA is laid out as for search_cost.py. Less is better in every figure.
"""

import sys
from functools import partial
from pathlib import Path
from statistics import mean

import numpy as np
from known_fronts import hypervolume_share, instance_named, known_points
from search_cost import best_known
from search_records import print_table, warm_up

import lrpcc

SECONDS = {1: 10, 2: 6}  # by workers
SEEDS = (0, 1, 2)
FRONTS = ("C60-8-5", "T200-8-2")
COSTS = ("prodhon/coord200-10-2.dat", "gehring-homberger/R1_10_1.vrp")


def missed_hypervolume(name: str, **options: int) -> float:
    points = np.array(lrpcc.solve(instance_named(name), **options).points())
    return 1 - hypervolume_share(points, known_points(name))


def cost_gap(file: Path, **options: int) -> float:
    front = lrpcc.solve(lrpcc.load(file), objective="cost", **options)
    return front[0].cost / best_known(file.parent)[file.stem] - 1


def main(data: Path) -> None:
    runs = {f"{name}, hypervolume missed": partial(missed_hypervolume, name) for name in FRONTS}
    runs |= {f"{Path(file).stem}, cost gap": partial(cost_gap, data / file) for file in COSTS}
    warm_up()
    rows = []
    for label, run in runs.items():
        rows.append([label])
        for workers, seconds in SECONDS.items():
            gaps = [run(workers=workers, time_limit=seconds, seed=seed) for seed in SEEDS]
            rows[-1].append(f"{mean(gaps):.2%} (worst {max(gaps):.2%})")
    print_table(("", *(f"{workers} for {s} s" for workers, s in SECONDS.items())), rows)


if __name__ == "__main__":
    main(Path(sys.argv[1]))

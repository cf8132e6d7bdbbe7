"""How much faster a study is on two workers than on one. It needs two idle cores."""

import argparse
import tempfile
import time

from lrpcc.studies.study import study

INSTANCES = [f"C30-5-{number}" for number in (1, 2, 3, 4)]


def seconds(workers: int, seeds: int, iterations: int | None = None) -> float:
    """The wall time of a whole study, from starting its processes to writing its page."""
    with tempfile.TemporaryDirectory() as folder:
        began = time.perf_counter()
        result = study(
            "mixing",
            folder,
            INSTANCES,
            algorithm="nsga2",
            seeds=seeds,
            iterations=iterations,
            workers=workers,
        )
        if result.failed:
            raise SystemExit("\n".join(result.problems()))
        return time.perf_counter() - began


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=6, help="runs of each of the eight variants")
    seeds = parser.parse_args().seeds
    seconds(workers=1, seeds=1, iterations=1)  # compiles
    one, two = seconds(1, seeds), seconds(2, seeds)
    runs = 2 * len(INSTANCES) * seeds
    print(
        f"{runs} runs: {one:.1f} s on one worker, {two:.1f} s on two: {one / two:.2f} times as fast"
    )

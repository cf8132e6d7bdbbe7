"""Times `locate` on generated seasons. `season` and `workers` need two idle cores."""

import argparse
import resource
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np

import lrpcc
from benchmarks.timing import print_header, print_row
from lrpcc.seasons.day_run import Aim, perform
from lrpcc.seasons.folder import RUNS, SeasonFolder
from lrpcc.seasons.pool import PlanPool
from lrpcc.seasons.runner import DayRequest, DayRunner, SeasonSettings
from lrpcc.seasons.season import Season, SeasonDay
from lrpcc.studies.executors import submitting
from lrpcc.studies.store import make_folder

SIDE_KM = 80


def generated_days(days: int, shops: int, candidates: int, seed: int) -> list[lrpcc.Instance]:
    """Each day, three in four of a chain's shops order, around five towns. Windows last 2 to 4 h.

    A depot holds 30% to 70% of a mean day's load, and a day's load varies by a quarter either way.
    """
    rng, chain = np.random.default_rng(seed), 4 * shops // 3
    towns = rng.uniform(0, SIDE_KM, (5, 2))
    spots = towns[rng.integers(5, size=chain)] + rng.normal(0, SIDE_KM / 8, (chain, 2))
    usual, opens = rng.uniform(150, 900, chain), rng.uniform(360, 600, chain)
    closes = opens + rng.uniform(120, 240, chain)
    cargo = rng.choice(["general", "chilled", "frozen"], chain, p=[0.3, 0.5, 0.2])
    depots = [
        {"id": f"D{number}", "x": x, "y": y, "opens_min": 240}
        | {"capacity_kg": round(rng.uniform(0.3, 0.7) * shops * usual.mean())}
        | {"fee": round(rng.uniform(3, 6) * shops)}
        for number, (x, y) in enumerate(rng.uniform(0, SIDE_KM, (candidates, 2)), 1)
    ]

    def day(number: int) -> lrpcc.Instance:
        loads = usual * rng.uniform(0.75, 1.25) * rng.uniform(0.7, 1.3, chain)
        clients = [
            {"id": f"S{shop}", "x": spots[shop, 0], "y": spots[shop, 1], "cargo": str(cargo[shop])}
            | {"delivery_kg": round(loads[shop]), "pickup_kg": round(loads[shop] / 10)}
            | {"earliest_min": round(opens[shop]), "latest_min": round(closes[shop])}
            | {"service_min": 15}
            for shop in np.sort(rng.permutation(chain)[:shops])
        ]
        fields = {"name": f"day {number}", "depots": depots, "clients": clients}
        return lrpcc.Instance.from_dict(fields)

    return [day(number) for number in range(1, days + 1)]


def cpu_seconds() -> float:
    ended = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + ended.ru_utime + ended.ru_stime


def timed(days: list[lrpcc.Instance], **options: Any) -> tuple[lrpcc.Location, float, float]:
    """The result, with the wall and CPU seconds from starting the workers to writing the page."""
    with tempfile.TemporaryDirectory() as folder:
        began, used = time.perf_counter(), cpu_seconds()
        result = lrpcc.locate(days, folder, **options)
        if result.failed or not result.choices:
            raise SystemExit(f"no result: {result}")
        return result, time.perf_counter() - began, cpu_seconds() - used


def season(given: argparse.Namespace) -> None:
    days = generated_days(given.days, given.shops, given.candidates, given.seed)
    result, wall, cpu = timed(days, workers=2, iterations=given.iterations)
    worker, own = (
        resource.getrusage(who).ru_maxrss / 1024
        for who in (resource.RUSAGE_CHILDREN, resource.RUSAGE_SELF)
    )
    print(f"{wall:.0f} s on two workers, {cpu:.0f} s of CPU, {result.runs} runs")
    print(f"at most {worker:.0f} MiB in a worker, and {own:.0f} MiB in the command")
    print(f"{len(result.choices)} choices; the cheapest is {result.choices[0]}")
    print(f"365 days at this CPU time for a day: {cpu / len(days) * 365 / 3600:.1f} CPU hours")


def workers(given: argparse.Namespace) -> None:
    days = generated_days(given.days, given.shops, given.candidates, given.seed)
    (first, one, _), (second, two, _) = (
        timed(days, workers=count, iterations=given.iterations) for count in (1, 2)
    )
    print(
        f"{first.runs} runs: {one:.1f} s on one worker, {two:.1f} s on two: {one / two:.2f} times"
    )
    print(f"the choices are {'the same' if first.choices == second.choices else 'NOT the same'}")


def try_every_set(days: list[lrpcc.Instance], iterations: int) -> tuple[int, float, list[float]]:
    """Give each set what `locate` gives a finalist, on every day, with another seed.

    Gives the sets that no proof rules out, the least cost, and the CPU seconds after the
    searches for the cheapest plans and after those for the fronts.
    """
    pool = PlanPool(Season([SeasonDay(day.name, day) for day in days]))
    settings, began, seconds = SeasonSettings(iterations, 1, None, False), cpu_seconds(), []
    with (
        tempfile.TemporaryDirectory() as name,
        ThreadPoolExecutor(1) as thread,
        submitting(perform, 1, thread) as submitter,
    ):
        make_folder(Path(name), RUNS)
        folder, control = SeasonFolder(Path(name)), lrpcc.Control()
        runner = DayRunner(pool, folder, settings, lambda: submitter, control)
        runner.run("", [DayRequest(day, None, "reach") for day in pool.days])
        sets = [one for one in pool.season.listed_sets() if not pool.obstacles.rule_out(one)]
        aims: tuple[Aim, ...] = "cheapest", "front"
        for aim in aims:
            runner.run("", [DayRequest(day, depots, aim) for depots in sets for day in pool.days])
            seconds.append(cpu_seconds() - began)
    return len(sets), min(map(pool.total, sets)), seconds


def every_set(given: argparse.Namespace) -> None:
    print_header(
        "seed", "sets", "every set", "CPU s (cheapest only)", "locate", "CPU s", "gap", "time"
    )
    gaps, shares = [], []
    for seed in range(given.seed, given.seed + given.seeds):
        days = generated_days(given.days, given.shops, given.candidates, seed)
        with ThreadPoolExecutor(1) as thread:
            result, _, cpu = timed(days, scheduler=thread, iterations=given.iterations)
        sets, least, (cheapest_only, whole) = try_every_set(days, given.iterations)
        cost = result.choices[0].cost
        gaps.append(cost / least - 1)
        shares.append(cpu / whole)
        every = f"{least:.1f}", f"{whole:.0f} ({cheapest_only:.0f})"
        print_row(
            seed, sets, *every, f"{cost:.1f}", f"{cpu:.1f}", f"{gaps[-1]:.2%}", f"{shares[-1]:.0%}"
        )
    print(f"at worst {max(gaps):.2%} dearer, and at worst in {max(shares):.0%} of the CPU time")


PARTS = {
    "season": (season, {"days": 20, "shops": 100, "candidates": 8, "iterations": None}),
    "every-set": (
        every_set,
        {"days": 4, "shops": 24, "candidates": 7, "iterations": 3000, "seeds": 3},
    ),
    "workers": (workers, {"days": 6, "shops": 80, "candidates": 8, "iterations": 24_000}),
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parts = parser.add_subparsers(required=True)
    for name, (function, defaults) in PARTS.items():
        part = parts.add_parser(name)
        part.set_defaults(run=function)
        for option, default in {**defaults, "seed": 1}.items():
            part.add_argument(f"--{option}", type=int, default=default)
    arguments = parser.parse_args()
    lrpcc.solve(generated_days(1, 10, 4, 0)[0], iterations=1000, workers=1)  # compiles
    arguments.run(arguments)

"""Makes the tables of docs/exact.md. Run it from the root: python -m benchmarks.exact_fronts -h"""

import argparse
from pathlib import Path
from statistics import fmean

import lrpcc
from benchmarks.timing import Measured, measure, print_header, print_row
from tests.support import DATA, reference_front, uncovered

OUT = Path("out/exact")


def plain(names: list[str], options: list[str]) -> None:
    """The fast method on one worker, beside the plain sweep."""
    print_header("instance", "points", "plain CPU s", "fast CPU s", "fast s", "ratio", "checks")
    for name in names:
        slow, slow_front = _exact(name, "plain", "--plain", *options)
        quick, front = _exact(name, "whole", "--workers", "1", *options)
        agree = not uncovered(front.points(), slow_front.points())
        checks = f"plain {_checks(name, slow_front)}; fast {_checks(name, front)}; agree: {agree}"
        times = (f"{seconds:.1f}" for seconds in (slow.cpu_s, quick.cpu_s, quick.wall_s))
        print_row(name, len(front), *times, f"{slow.cpu_s / quick.cpu_s:.0f}", checks)


def fronts(names: list[str], options: list[str]) -> None:
    """Time and memory of `lrpcc exact`. Further options, such as --points, are passed on."""
    print_header("instance", "status", "proven", "worst gap", "s", "CPU s", "MiB", "checks")
    for name in names:
        is_whole = "--points" not in options
        run, front = _exact(name, "whole" if is_whole else "points", *options)
        proven = f"{sum(bool(plan.proven) for plan in front)} of {len(front)}"
        status = front.status if is_whole else "cut short" if front.notes else "done"
        worst = max((plan.gap or 0 for plan in front), default=1)
        usage = f"{run.wall_s:.1f}", f"{run.cpu_s:.1f}", f"{run.peak_mib:.0f}"
        print_row(name, status, proven, f"{worst:.2%}", *usage, _checks(name, front, is_whole))


def bound(names: list[str], options: list[str]) -> None:
    """`lrpcc bound` on the front of a 20 s search."""
    print_header("instance", "plans", "mean gap", "worst gap", "s", "CPU s")
    for name in names:
        path = OUT / f"{name}.bound.json"
        measure("solve", name, "--time-limit", 20, "--workers", 1, "-o", path)
        run = measure("bound", name, path, "-o", path, *options)
        gaps = [plan.gap or 0 for plan in lrpcc.load_front(path)]
        shares = f"{fmean(gaps):.2%}", f"{max(gaps):.2%}"
        print_row(name, len(gaps), *shares, f"{run.wall_s:.1f}", f"{run.cpu_s:.1f}")


def _exact(name: str, kind: str, *options: str) -> tuple[Measured, lrpcc.Front]:
    path = OUT / f"{name}.{kind}.json"
    path.unlink(missing_ok=True)
    return measure("exact", name, "-o", path, *options), lrpcc.load_front(path)


def _checks(name: str, front: lrpcc.Front, is_whole: bool = True) -> str:
    verdict = "valid" if lrpcc.validate(name, front).ok else "INVALID"
    if is_whole and (DATA / "fronts" / f"{name}.json").exists():
        missed = uncovered(front.points(), reference_front(name)[1])
        verdict += f", misses {len(missed)} stored points" if missed else ", matches stored"
    return verdict


def main() -> None:
    tables = {table.__name__: table for table in (plain, fronts, bound)}
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("table", choices=tables)
    parser.add_argument("instances", nargs="+", help="bundled names; other options are passed on")
    arguments, options = parser.parse_known_args()
    OUT.mkdir(parents=True, exist_ok=True)
    measure("exact", "C20-4-4")  # compiles, if that is still to do
    tables[arguments.table](arguments.instances, options)


if __name__ == "__main__":
    main()

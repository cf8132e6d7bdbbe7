"""Makes the tables of docs/exact.md. Run it from the root: python -m benchmarks.exact_fronts -h

The stored plans of an instance NAME.json are those of NAME.front.json beside it.
"""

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
        checks = _checks(name, front, is_whole)
        print_row(Path(name).stem, status, proven, f"{worst:.2%}", *_usage(run), checks)


def bound(names: list[str], options: list[str]) -> None:
    """`lrpcc bound` on the stored plans, or else on the front of a 20 s search."""
    print_header("instance", "plans", "mean gap", "worst gap", "s", "CPU s", "MiB", "checks")
    for name in names:
        path = OUT / f"{Path(name).stem}.bound.json"
        if not (plans := _stored_plans(name)).exists():
            measure("solve", name, "--time-limit", 20, "--workers", 1, "-o", plans := path)
        run = measure("bound", name, plans, "-o", path, *options)
        front = lrpcc.load_front(path)
        gaps = [plan.gap or 0 for plan in front]
        shares = f"{fmean(gaps):.2%}", f"{max(gaps):.2%}"
        print_row(Path(name).stem, len(gaps), *shares, *_usage(run), _checks(name, front, False))


def beside(names: list[str], options: list[str]) -> None:
    """CPU seconds of `lrpcc exact` here, and in the checkout that the first name is."""
    print_header("instance", "there, CPU s", "here, CPU s", "ratio")
    other = Path(names[0])
    measure("exact", "C40-6-3", "--points", 1, checkout=other)  # compiles
    for name in names[1:]:
        there, here = (measure("exact", name, *options, checkout=at).cpu_s for at in (other, None))
        print_row(name, f"{there:.1f}", f"{here:.1f}", f"{here / there:.2f}")


def _stored_plans(name: str) -> Path:
    return Path(name).with_suffix(".front.json")


def _usage(run: Measured) -> tuple[str, str, str]:
    return f"{run.wall_s:.1f}", f"{run.cpu_s:.1f}", f"{run.peak_mib:.0f}"


def _without_latest(name: str) -> str:
    instance, path = lrpcc.load(name), OUT / f"{Path(name).stem}-no-latest.json"
    clients = [dict(client) | {"latest_min": None} for client in instance.clients]
    lrpcc.save(instance.replace(clients=clients), path)
    return str(path)


def _with_shifts(name: str, rules: list[str]) -> str:
    instance, path = lrpcc.load(name), OUT / f"{'-'.join([Path(name).stem, *rules])}.json"
    trucks, settings = [dict(truck) for truck in instance.vehicles], dict(instance.rules)
    for truck in trucks:
        if "compartments" in rules:
            shares = {"general": 0.5, "chilled": 1, "frozen": 0.25}
            truck["compartment_kg"] = {kind: truck["payload_kg"] * shares[kind] for kind in shares}
        if "trips" in rules:
            truck |= {"max_trips": 2, "reload_min": 20}
    if "breaks" in rules:
        settings |= {"break_after_min": 270, "break_min": 45}
    lrpcc.save(instance.replace(vehicles=trucks, rules=settings), path)
    return str(path)


def _exact(name: str, kind: str, *options: str) -> tuple[Measured, lrpcc.Front]:
    path = OUT / f"{Path(name).stem}.{kind}.json"
    path.unlink(missing_ok=True)
    return measure("exact", name, "-o", path, *options), lrpcc.load_front(path)


def _checks(name: str, front: lrpcc.Front, is_whole: bool = True) -> str:
    verdict = "valid" if lrpcc.validate(name, front).ok else "INVALID"
    if is_whole and (DATA / "fronts" / f"{name}.json").exists():
        missed = uncovered(front.points(), reference_front(name)[1])
        verdict += f", misses {len(missed)} stored points" if missed else ", matches stored"
    if _stored_plans(name).exists():
        stored = lrpcc.load_front(_stored_plans(name)).points()
        beaten = len(uncovered(front.points(), stored)) if front.status == "optimal" else 0
        for plan in front:
            least = plan.lower_bound or 0
            beaten += any(cost < least and damage <= plan.damage for cost, damage in stored)
        verdict += f", BEATEN {beaten} times" if beaten else ", no stored plan beats it"
    return verdict


def main() -> None:
    tables = {table.__name__: table for table in (plain, fronts, bound, beside)}
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("table", choices=tables)
    parser.add_argument("instances", nargs="+", help="names or paths; other options are passed on")
    parser.add_argument("--no-latest", action="store_true", help="drop the ends of the windows")
    parser.add_argument("--add", nargs="+", choices=("compartments", "trips", "breaks"))
    arguments, options = parser.parse_known_args()
    OUT.mkdir(parents=True, exist_ok=True)
    for formulation in ("routes", "priced"):  # compiles, if that is still to do
        measure("exact", "C20-4-4", "--points", 1, "--formulation", formulation)
    names = arguments.instances
    if arguments.add:
        names = [_with_shifts(name, arguments.add) for name in names]
        measure("exact", DATA / "fleet/shift-mix1.json", "--formulation", "priced")
    tables[arguments.table](
        [*map(_without_latest, names)] if arguments.no_latest else names, options
    )


if __name__ == "__main__":
    main()

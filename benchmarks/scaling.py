"""CPU time and peak memory of each command, at two sizes: `python -m benchmarks.scaling`."""

import json
import sys
import tempfile
from contextlib import chdir
from pathlib import Path

from benchmarks.timing import Measured, measure, print_header, print_row

CLIENTS_PER_DEPOT = 10
COMMANDS = (
    "generate --clients {clients} --depots {depots} -o instance.json",
    "check instance.json",
    "convert instance.json -o instance.xlsx",
    "check instance.xlsx",
    "solve instance.json --iterations 100000 --workers 1 -o front.json",
    "solve instance.json --algorithm nsga2 --iterations 10",
    "validate instance.json front.json",
    "exact instance.json --time-limit 20 --workers 1",
    "bound instance.json front.json --time-limit 20 --workers 1 -o bounded.json",
    "compare front.json front.json",
    "report instance.json front.json -o report.html",
    "export instance.json front.json -o plan.xlsx",
)


def measure_all(clients: int) -> tuple[list[Measured], int]:
    """Each command's figures, and the number of plans in the front that later ones read."""
    sizes = {"clients": clients, "depots": -(-clients // CLIENTS_PER_DEPOT) + 2}
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        figures = [measure(*command.format(**sizes).split()) for command in COMMANDS]
        return figures, len(json.loads(Path("front.json").read_text("utf-8"))["plans"])


def cell(figures: Measured) -> str:
    failure = f", exit status {figures.status}" if figures.status else ""
    return f"{figures.cpu_s:.1f} s, {figures.peak_mib:.0f} MiB{failure}"


def main(sizes: list[int]) -> None:
    columns, plans = zip(*map(measure_all, sizes), strict=True)
    print_header("`lrpcc` …", *(f"{clients} clients" for clients in sizes))
    for command, row in zip(COMMANDS, zip(*columns, strict=True), strict=True):
        print_row(f"`{command.format(clients='N', depots='M')}`", *map(cell, row))
    print_row("plans in `front.json`", *plans)


if __name__ == "__main__":
    main([int(size) for size in sys.argv[1:]] or [60, 600])

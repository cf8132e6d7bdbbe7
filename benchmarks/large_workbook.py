"""How long an export of 5,000 rows takes to open: `python -m benchmarks.large_workbook`."""

import datetime as dt
import random
import tempfile
from contextlib import chdir

from xlsxwriter import Workbook

from benchmarks.timing import measure, print_header, print_row

ROWS, REPEATS = 5000, 5
HEADERS = (
    "Customer code,Name,Street,Category,dropoff_lat,dropoff_lon,Weight (t),Temp zone,"
    "Service time (s),Volume,Phone,Delivery date,Window start,Window end"
)
COMMANDS = (
    "convert export.xlsx -o instance.json",
    "import export.xlsx --yes -o mapping.toml",
    "convert export.xlsx --mapping mapping.toml -o instance.json",
    "check export.xlsx",
)


def write_export() -> None:
    """One sheet whose first row is the depot, and none of whose headers is ours."""
    rng = random.Random(0)
    with Workbook("export.xlsx", {"default_date_format": "hh:mm"}) as book:
        sheet = book.add_worksheet("Order list")
        sheet.write_row(0, 0, HEADERS.split(","))
        for row in range(1, ROWS + 1):
            kind, tonnes = ("Shop", rng.randint(20, 900) / 1000) if row > 1 else ("Depot", 0)
            place = (f"C{row:05}", f"Café {row}", f"Main Street {row}", kind)
            spot = (48 + rng.random(), 11 + rng.random())
            order = (tonnes, rng.choice(["Fresh", "TK", "dry"]), 600, rng.random(), "089 123")
            times = ("2026-07-11", dt.time(6, row % 60), dt.time(16, row % 60))
            sheet.write_row(row, 0, (*place, *spot, *order, *times))


def main() -> None:
    print_header("`lrpcc` …", "median", "slowest")
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        write_export()
        for command in COMMANDS:
            runs = [measure(*command.split()) for _ in range(REPEATS)]
            if any(run.status for run in runs):
                raise SystemExit(f"lrpcc {command} failed")
            seconds = sorted(run.cpu_s for run in runs)
            print_row(f"`{command}`", f"{seconds[REPEATS // 2]:.1f} s", f"{seconds[-1]:.1f} s")


if __name__ == "__main__":
    main()

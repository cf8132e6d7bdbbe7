"""`lrpcc bound`"""

from pathlib import Path
from statistics import fmean
from typing import TYPE_CHECKING, Annotated

import typer

from lrpcc.cli.job import run_front_job
from lrpcc.cli.options import FrontOutput, Memory, Source, TimeLimit, Workers, reads_instance
from lrpcc.cli.terminal import say, table

if TYPE_CHECKING:
    from lrpcc.problem.control import Control
    from lrpcc.problem.plan import Front

_MOST_ROWS = 12


@reads_instance
def bound(
    source: Source,
    front: Annotated[Path, typer.Argument(metavar="FRONT", help="The plans to bound.")],
    output: FrontOutput = None,
    time_limit: TimeLimit = 60,
    workers: Workers = None,
    memory: Memory = None,
) -> None:
    """Prove how much cheaper each plan could at most be, with no more damage."""

    def work(control: "Control") -> "Front":
        from lrpcc.api.bound import bound as add_bounds

        return add_bounds(
            source.load(),
            front,
            time_limit=time_limit,
            workers=workers,
            memory_gib=memory,
            control=control,
        )

    run_front_job(work, output, _show_gaps)


def _show_gaps(front: "Front") -> None:
    if front.plans:
        last, gaps = len(front) - 1, [plan.gap or 0.0 for plan in front]
        shown = sorted({round(last * row / (_MOST_ROWS - 1)) for row in range(_MOST_ROWS)})
        table(
            ("plan", "cost", "damage kg", "lower bound", "gap"),
            (
                (
                    str(index + 1),
                    f"{front[index].cost:,.2f}",
                    f"{front[index].damage:,.3f}",
                    f"{front[index].lower_bound:,.2f}",
                    f"{gaps[index]:.2%}",
                )
                for index in shown
            ),
        )
        say(f"\nGap over all {len(front)}: mean {fmean(gaps):.2%}, worst {max(gaps):.2%}.", "bold")
        say("Proven: no feasible plan with at most a plan's damage costs less than its bound.")
    for sentence in front.notes:
        say(sentence)

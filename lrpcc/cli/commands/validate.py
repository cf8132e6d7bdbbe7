"""`lrpcc validate`"""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, TypeVar

import typer

from lrpcc.cli.job import run_job
from lrpcc.cli.options import FAILED_VALIDATION, NO_PLAN, Source, reads_instance
from lrpcc.cli.terminal import note, say, table

if TYPE_CHECKING:
    from lrpcc.problem.control import Control
    from lrpcc.problem.plan import Front
    from lrpcc.validation.result import Validation

_SHOWN = 40  # lines of failures, and of scores

T = TypeVar("T")


@reads_instance
def validate(
    source: Source,
    front: Annotated[
        Path,
        typer.Argument(
            metavar="FRONT", help="A front, a plan written by hand, or an export that you edited."
        ),
    ],
    everything: Annotated[
        bool, typer.Option("--all", help="Print every failure, and every plan's scores.")
    ] = False,
) -> None:
    """Check every plan against the Pyomo model, and score it."""

    def work(control: "Control") -> "tuple[Front, Validation]":
        from lrpcc.api.loading import load_front
        from lrpcc.api.validate import validate as check

        instance, stated = source.load(), load_front(front)
        return stated, check(instance, stated, control=control)

    stated, validation = run_job(work)
    for failure in _first(validation.failures, everything):
        say(str(failure))
    _say_what_is_left(validation.failures, everything)
    _print_scores(validation, stated, everything)
    say(validation.verdict(), style="green" if validation.ok else "red")
    if not validation.plans:
        note(f"Its status is {stated.standing}; validation cannot confirm or refute that.")
        raise typer.Exit(NO_PLAN)
    if not validation.ok:
        raise typer.Exit(FAILED_VALIDATION)


def _print_scores(validation: "Validation", stated: "Front", everything: bool) -> None:
    """The scores that the file does not give already."""
    rows = [
        (
            str(plan.number),
            f"{plan.cost:.2f}",
            f"{plan.damage:.4f}",
            "yes" if plan.feasible else "no",
        )
        for plan, claim in zip(validation.plans, stated, strict=True)
        if plan.is_scored and (everything or len(stated) == 1 or not claim.is_scored)
    ]
    if rows:
        table(("plan", "cost", "damage kg", "feasible"), _first(rows, everything))
        _say_what_is_left(rows, everything)


def _first(lines: Sequence[T], everything: bool) -> Sequence[T]:
    return lines if everything else lines[:_SHOWN]


def _say_what_is_left(lines: Sequence[object], everything: bool) -> None:
    if not everything and len(lines) > _SHOWN:
        say(f"... and {len(lines) - _SHOWN} more; --all prints them.")

"""What a study gives back, and its answer in plain words."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from lrpcc.analysis.phrases import counted, first_few

_BEST_PAIRS = 3


@dataclass(frozen=True)
class Study:
    """`tables` holds the rows of each CSV file by its name, as `pandas.DataFrame` takes them.

    Of the `runs` in all, some were `reused` from the folder and some `failed`. A study that was
    stopped is not `finished`, and has no tables.
    """

    name: str
    question: str
    folder: Path
    runs: int
    reused: int
    failed: int
    finished: bool
    tables: dict[str, list[dict[str, Any]]] = field(default_factory=dict, repr=False)

    def answers(self) -> list[str]:
        """One sentence for each comparison, or for each of the best algorithms."""
        best = self.tables.get("ranking", [])[:_BEST_PAIRS]
        return [*map(_contrast, self.tables.get("summary", [])), *map(_pair, best)]

    def problems(self) -> list[str]:
        """The runs that failed or found no plan."""
        return first_few([_problem(run) for run in self.tables.get("runs", []) if not run["plans"]])


def _in_group(row: dict[str, Any]) -> str:
    return f" ({row['group']})" if row.get("group") else ""


def _contrast(row: dict[str, Any]) -> str:
    sides = f"'{row['variant']}' against '{row['baseline']}'{_in_group(row)}"
    if not row["instances"]:
        return f"{sides}: cannot be compared, as no instance has a plan for both."
    saving, share = round(row["saving"], 2), row["saving_pct"]
    amount = f"{abs(saving):,.2f}" + ("" if share is None else f" ({abs(share):.2f}%)")
    verdict = (
        f"saves {amount}" if saving > 0 else f"costs {amount} more" if saving else "costs the same"
    )
    basis = f"{counted(row['instances'], 'instance')}, {row['proven_instances']} proven"
    return f"{sides}: {verdict} at equal damage; {basis}."


def _pair(row: dict[str, Any]) -> str:
    return (
        f"{row['algorithm']} with mutation {row['mutation']:g} scores {row['hv_score']:g} "
        f"by hypervolume, with {row['hv_share']:.2%} of the merged front's."
    )


def _problem(run: dict[str, Any]) -> str:
    verdicts = {"failed": "failed", "infeasible": "has no feasible plan"}
    seed = "" if run["seed"] is None else f", seed {run['seed']}"
    return (
        f"{run['instance']}, '{run['variant']}'{_in_group(run)}{seed}: "
        f"{verdicts.get(run['status'], 'no plan was found')}. {run['notes']}"
    )

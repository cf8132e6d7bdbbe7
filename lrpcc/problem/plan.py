"""Routes, plans and fronts: what solvers give back and files hold."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, Literal

from lrpcc.problem.version import VERSION

Status = Literal["optimal", "partial", "heuristic", "infeasible", "unknown"]

_ROUNDING = 1e-12  # relative noise between two sums of the same terms


@dataclass(frozen=True)
class Route:
    """A vehicle's trip from a depot, through clients, back to that depot; all by id."""

    depot: str
    vehicle: str
    clients: tuple[str, ...]


@dataclass(frozen=True)
class Plan:
    """A set of routes. Cost and damage are NaN where a hand-written plan does not state them.

    `proven`: no feasible plan with at most this damage is cheaper (`None` outside a proof).
    `cheapest_up_to`: the largest damage limit under which that is known to stay true.
    `lower_bound`: a cost below which no feasible plan with at most this damage exists.
    """

    routes: tuple[Route, ...]
    cost: float = math.nan
    damage: float = math.nan
    proven: bool | None = None
    cheapest_up_to: float | None = None
    lower_bound: float | None = None

    @property
    def is_scored(self) -> bool:
        return not (math.isnan(self.cost) or math.isnan(self.damage))

    @property
    def gap(self) -> float | None:
        """The share of the cost that a plan with no more damage might still save."""
        if self.lower_bound is None:
            return None
        return max(0.0, 1 - self.lower_bound / self.cost) if self.cost > 0 else 0.0

    def __repr__(self) -> str:
        return f"Plan(cost {self.cost:.2f}, damage {self.damage:.3f} kg, {len(self.routes)} routes)"


@dataclass(frozen=True)
class Front:
    """Plans from cheapest to freshest, with what is known of them.

    `run` holds what repeats the run. `notes` are sentences for the user: why there is no plan,
    why a proof ended early, what to try next.
    """

    instance: str
    status: Status
    plans: tuple[Plan, ...] = ()
    fingerprint: str | None = None
    run: dict[str, Any] = field(default_factory=dict)
    notes: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.plans)

    def __iter__(self) -> Iterator[Plan]:
        return iter(self.plans)

    def __getitem__(self, index: int) -> Plan:
        return self.plans[index]

    def points(self) -> list[tuple[float, float]]:
        """The (cost, damage) of each plan."""
        return [(plan.cost, plan.damage) for plan in self.plans]

    def table(self) -> list[dict[str, Any]]:
        """One row for each plan, as `pandas.DataFrame` and `csv.DictWriter` take them."""
        return [
            {
                "plan": number,
                "cost": plan.cost,
                "damage_kg": plan.damage,
                "routes": len(plan.routes),
                "depots": " ".join(sorted({route.depot for route in plan.routes})),
                "proven": self.status == "optimal" or bool(plan.proven),
                "lower_bound": plan.lower_bound,
            }
            for number, plan in enumerate(self.plans, 1)
        ]

    def __repr__(self) -> str:
        text = f"Front({self.instance!r}: {self.status}, {len(self)} plans"
        if self.plans:
            first, last = self.plans[0], self.plans[-1]
            text += f", cost {first.cost:.2f} to {last.cost:.2f}"
            text += f", damage {first.damage:.3f} to {last.damage:.3f} kg"
        return text + ")"


def non_dominated(plans: Iterable[Plan]) -> tuple[Plan, ...]:
    """The plans that no other dominates, cheapest first; of equal plans, the first given."""
    kept: list[Plan] = []
    for plan in sorted(plans, key=lambda plan: (plan.cost, plan.damage)):
        if kept and plan.damage >= kept[-1].damage * (1 - _ROUNDING):
            continue
        if kept and plan.cost <= kept[-1].cost * (1 + _ROUNDING):
            kept.pop()
        kept.append(plan)
    return tuple(kept)


def run_record(**settings: Any) -> dict[str, Any]:
    """A front's `run`: our version, and the settings that were given."""
    given = {name: value for name, value in settings.items() if value is not None}
    return {"version": VERSION, **given}

"""Routes, plans and fronts: what solvers give back and files hold."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from lrpcc.problem.claims import NOT_WHOLE, OWN_MODEL, SWEEP, is_cut
from lrpcc.problem.version import VERSION

Status = Literal["optimal", "partial", "heuristic", "infeasible", "unknown"]

_ROUNDING = 1e-12  # relative noise between two sums of the same terms
_MOST_COST_NOISE = 1e-5  # however large the costs, a tie must stay far within a proof's tolerance


@dataclass(frozen=True)
class Route:
    """A vehicle's trip from a depot, through clients, back to that depot; all by id.

    Routes with the same `truck` are the trips of one shift, in the order of the plan.
    """

    depot: str
    vehicle: str
    clients: tuple[str, ...]
    truck: int | None = None


@dataclass(frozen=True)
class Plan:
    """A set of routes. Cost and damage are NaN where a hand-written plan does not state them.

    `proven`: no feasible plan with at most this damage is cheaper (`None` outside a proof).
    `cheapest_up_to`: the largest damage limit under which that is known to stay true.
    `lower_bound`: a cost below which no feasible plan with at most this damage exists.
    `proven_for`: what those three hold for: an instance's fingerprint, or "own model" for `sweep`.
    `skipped`: the clients that it leaves out, at their `skip_cost`.
    """

    routes: tuple[Route, ...]
    cost: float = math.nan
    damage: float = math.nan
    proven: bool | None = None
    cheapest_up_to: float | None = None
    lower_bound: float | None = None
    proven_for: str | None = field(default=None, compare=False)
    skipped: tuple[str, ...] = ()

    @property
    def shifts(self) -> tuple[tuple[Route, ...], ...]:
        """The trips of each truck. A route with no `truck` is a shift of its own."""
        trips: dict[object, list[Route]] = {}
        for route in self.routes:
            trips.setdefault(object() if route.truck is None else route.truck, []).append(route)
        return tuple(map(tuple, trips.values()))

    @property
    def has_claims(self) -> bool:
        return bool(self.proven) or self.lower_bound is not None

    def without_claims(self) -> "Plan":
        return Plan(self.routes, self.cost, self.damage, skipped=self.skipped)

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

    A front holds no claim that was proven for another instance, and is not `optimal` once its
    plans are no longer those of the proof.
    """

    instance: str
    status: Status
    plans: tuple[Plan, ...] = ()
    fingerprint: str | None = None
    run: dict[str, Any] = field(default_factory=dict)
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        def put(name: str, value: Any) -> None:
            object.__setattr__(self, name, value)

        subjects = {plan.proven_for for plan in self.plans if plan.has_claims}
        if not self.instance and self.proven_for is None and len(subjects) == 1:
            # Plans that stand for a front of their own bring along what they were proven for.
            if (subject := subjects.pop()) == OWN_MODEL:
                put("run", {**self.run, "algorithm": SWEEP})
            else:
                put("fingerprint", subject)
        is_mixed = bool(self.fingerprint and subjects - {None, self.fingerprint})
        if self.proven_for and subjects - {self.proven_for}:
            put("plans", tuple(map(self._own, self.plans)))
        if self.status == "optimal" and (is_mixed or is_cut(self)):
            put("status", "partial" if self.plans else "unknown")
            put("notes", (*self.notes, NOT_WHOLE))

    def _own(self, plan: Plan) -> Plan:
        if plan.proven_for is None:
            return replace(plan, proven_for=self.proven_for) if plan.has_claims else plan
        is_foreign = self.fingerprint and plan.proven_for != self.fingerprint
        return plan.without_claims() if is_foreign else plan

    @property
    def proven_for(self) -> str | None:
        """What its status, proofs and bounds hold for, as in `Plan`; `None` if it does not say."""
        return self.fingerprint or (OWN_MODEL if self.run.get("algorithm") == SWEEP else None)

    @property
    def standing(self) -> str:
        """The status, marked if it is not a claim about the bare instance."""
        is_own = self.proven_for == OWN_MODEL and self.status not in ("heuristic", "unknown")
        return f"{self.status} for its own model" if is_own else self.status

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
                "proven_for": plan.proven_for or self.proven_for,
                "trucks": len(plan.shifts),
                "skipped": len(plan.skipped),
            }
            for number, plan in enumerate(self.plans, 1)
        ]

    def __repr__(self) -> str:
        text = f"Front({self.instance!r}: {self.standing}, {len(self)} plans"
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
        if kept and plan.cost - kept[-1].cost <= min(_ROUNDING * plan.cost, _MOST_COST_NOISE):
            kept.pop()
        kept.append(plan)
    return tuple(kept)


def run_record(**settings: Any) -> dict[str, Any]:
    """A front's `run`: our version, and the settings that were given."""
    given = {name: value for name, value in settings.items() if value is not None}
    return {"version": VERSION, **given}

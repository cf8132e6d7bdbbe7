"""Routes, plans and fronts: what solvers give back and files hold."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, get_args, overload

from lrpcc.problem.claims import NOT_WHOLE, OWN_MODEL, SWEEP, is_cut
from lrpcc.problem.errors import InputError
from lrpcc.problem.plain_values import as_id, as_number, as_tuple, plain
from lrpcc.problem.version import VERSION

Status = Literal["optimal", "partial", "heuristic", "infeasible", "unknown"]

_FIGURES = "cost", "damage", "cheapest_up_to", "lower_bound"
_ROUNDING = 1e-12  # relative noise between two sums of the same terms
_MOST_COST_NOISE = 1e-5  # however large the costs, a tie must stay far within a proof's tolerance


@dataclass(frozen=True)
class Route:
    """A vehicle's trip from a depot, through clients, back to that depot.

    Attributes:
        depot: The depot's id.
        vehicle: The id of the vehicle's type.
        clients: Their ids, in the order of the visits.
        truck: Routes with the same number are the trips of one shift, in the order of the plan.
    """

    depot: str
    vehicle: str
    clients: tuple[str, ...]
    truck: int | None = None

    def __post_init__(self) -> None:
        vars(self).update(
            depot=as_id(self.depot),
            vehicle=as_id(self.vehicle),
            clients=tuple(map(as_id, as_tuple("clients", self.clients))),
            truck=as_number("truck", self.truck),
        )


@dataclass(frozen=True)
class Plan:
    """A set of routes, with its two scores and what is proven of it.

    Attributes:
        routes: Every trip.
        cost: In the instance's money; NaN where a hand-written plan does not state it.
        damage: The kg of goods that spoil; NaN likewise.
        proven: No feasible plan with at most this damage is cheaper. `None` outside a proof.
        cheapest_up_to: The largest damage limit under which that is known to stay true.
        lower_bound: A cost below which no feasible plan with at most this damage exists.
        proven_for: What those three hold for: an instance's fingerprint, or `sweep`'s "own model".
        skipped: The ids of the clients that it leaves out, at their `skip_cost`.
    """

    routes: tuple[Route, ...]
    cost: float = math.nan
    damage: float = math.nan
    proven: bool | None = None
    cheapest_up_to: float | None = None
    lower_bound: float | None = None
    proven_for: str | None = field(default=None, compare=False)
    skipped: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        vars(self).update(
            {name: as_number(name, getattr(self, name)) for name in _FIGURES},
            routes=as_tuple("routes", self.routes, Route),
            proven=plain(self.proven),
            skipped=tuple(map(as_id, as_tuple("skipped", self.skipped))),
        )

    @property
    def shifts(self) -> tuple[tuple[Route, ...], ...]:
        """The trips of each truck. A route with no `truck` is a shift of its own."""
        trips: dict[object, list[Route]] = {}
        for route in self.routes:
            trips.setdefault(object() if route.truck is None else route.truck, []).append(route)
        return tuple(map(tuple, trips.values()))

    @property
    def has_claims(self) -> bool:
        """Whether it is `proven`, or has a `lower_bound`."""
        return bool(self.proven) or self.lower_bound is not None

    def without_claims(self) -> "Plan":
        """The same routes and scores, with no proof or bound."""
        return Plan(self.routes, self.cost, self.damage, skipped=self.skipped)

    @property
    def is_scored(self) -> bool:
        """Whether it states both its cost and its damage."""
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
    """Plans from cheapest to freshest, with what is known of them. Index it as a tuple of plans.

    A front holds no claim that was proven for another instance, and is not `optimal` once its
    plans are no longer those of the proof.

    Attributes:
        instance: The instance's name.
        status: "optimal" (all is proven), "partial" (a proof that was cut short), "heuristic",
            "infeasible" (no plan exists, proven) or "unknown" (none was found).
        plans: A slice of the front gives some of them, and may stand for a front.
        fingerprint: That of the instance.
        run: The settings that repeat the run.
        notes: Sentences for the user: why there is no plan, or what to try next.
    """

    instance: str
    status: Status
    plans: tuple[Plan, ...] = ()
    fingerprint: str | None = None
    run: dict[str, Any] = field(default_factory=dict, hash=False)
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.status not in get_args(Status):
            known = ", ".join(get_args(Status))
            raise InputError(f"status must be one of {known}; found {self.status!r:.60}")
        put = vars(self).update
        put(plans=as_tuple("plans", self.plans, Plan), notes=as_tuple("notes", self.notes, str))
        put(run=plain(self.run))
        subjects = {plan.proven_for for plan in self.plans if plan.has_claims}
        if not self.instance and self.proven_for is None and len(subjects) == 1:
            # Plans that stand for a front of their own bring along what they were proven for.
            if (subject := subjects.pop()) == OWN_MODEL:
                put(run={**self.run, "algorithm": SWEEP})
            else:
                put(fingerprint=subject)
        is_mixed = bool(self.fingerprint and subjects - {None, self.fingerprint})
        if self.proven_for and subjects - {self.proven_for}:
            put(plans=tuple(map(self._own, self.plans)))
        if self.status == "optimal" and (is_mixed or is_cut(self)):
            put(status="partial" if self.plans else "unknown")
            put(notes=(*self.notes, NOT_WHOLE))

    @classmethod
    def from_dict(cls, fields: Mapping[str, Any]) -> "Front":
        """The front in the JSON of a front file. Raises `InputError`, listing every fault."""
        from lrpcc.problem.front_document import front_from_document  # pydantic is slow to import

        return front_from_document(plain(fields), None)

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

    @overload
    def __getitem__(self, index: int) -> Plan: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Plan, ...]: ...
    def __getitem__(self, index: int | slice) -> Plan | tuple[Plan, ...]:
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

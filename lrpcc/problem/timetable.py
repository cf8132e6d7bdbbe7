"""A plan in full: times, loads, fuel, and the parts of its cost and damage."""

from dataclasses import dataclass, field, fields

from lrpcc.problem.constants import TOLERANCE
from lrpcc.problem.plan import Route


@dataclass(frozen=True)
class Leg:
    """The drive to a place and the stop there. Loads are those on arrival; times are minutes.

    `break_min` is taken before the drive. `other_loads` go by the name of each `Load` in use.
    """

    place: str
    km: float
    drive_min: float
    arrival_min: float
    wait_min: float
    service_min: float
    load_kg: float
    cold_load_kg: float
    damage_kg: float
    break_min: float = 0.0
    late_min: float = 0.0
    other_loads: dict[str, float] = field(default_factory=dict)

    @property
    def start_min(self) -> float:
        return self.arrival_min + self.wait_min

    @property
    def leave_min(self) -> float:
        return self.start_min + self.service_min

    @property
    def is_late(self) -> bool:
        return self.late_min > TOLERANCE


@dataclass(frozen=True)
class Totals:
    """What a route or a plan adds up to. Only a plan has depot fees and skipped orders."""

    km: float = 0.0
    drive_min: float = 0.0
    wait_min: float = 0.0
    service_min: float = 0.0
    litres: float = 0.0
    co2_kg: float = 0.0
    depot_fees: float = 0.0
    vehicle_cost: float = 0.0
    fuel_cost: float = 0.0
    carbon_cost: float = 0.0
    distance_cost: float = 0.0
    time_cost: float = 0.0
    closed_door_damage_kg: float = 0.0
    open_door_damage_kg: float = 0.0
    break_min: float = 0.0
    reload_min: float = 0.0
    late_min: float = 0.0
    late_cost: float = 0.0
    skip_cost: float = 0.0
    skipped_damage_kg: float = 0.0

    @property
    def cost(self) -> float:
        driving = self.fuel_cost + self.carbon_cost + self.distance_cost + self.time_cost
        return self.depot_fees + self.vehicle_cost + driving + self.late_cost + self.skip_cost

    @property
    def damage_kg(self) -> float:
        return self.closed_door_damage_kg + self.open_door_damage_kg + self.skipped_damage_kg

    def __add__(self, other: "Totals") -> "Totals":
        names = (part.name for part in fields(self))
        return Totals(*(getattr(self, name) + getattr(other, name) for name in names))


@dataclass(frozen=True)
class RouteSchedule:
    """One leg for each client, and a last one back to the depot.

    A later trip of a shift follows `break_min`, `reload_min` and `wait_min` at the depot. Its
    totals run from the return before it, and only the first trip has the truck's fixed cost.
    """

    route: Route
    departure_min: float
    legs: tuple[Leg, ...]
    totals: Totals
    trip: int = 1
    reload_min: float = 0.0
    break_min: float = 0.0
    wait_min: float = 0.0


@dataclass(frozen=True)
class PlanSchedule:
    """The schedule of each route, in the plan's order."""

    open_depots: tuple[str, ...]
    routes: tuple[RouteSchedule, ...]
    totals: Totals

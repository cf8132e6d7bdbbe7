"""The paper's six experiments (its sections 5.4 to 5.9). The gains are those that it reports."""

from collections.abc import Iterable
from typing import Any, TypeVar

from lrpcc.heuristics.paper.selections.catalogue import SELECTIONS
from lrpcc.problem.fleet import PAPER_FLEET
from lrpcc.problem.instance import Client, Instance
from lrpcc.problem.record import Record
from lrpcc.studies.design import Contrast, Design, Experiment, Variant

AS_GIVEN = "as given"
MIXED_FLEET = "mixed fleet"

_Record = TypeVar("_Record", bound=Record)

_PRICE_PER_KM, _PRICE_PER_MIN = 5.0, 2.5
_CAPACITY_GAINS = {10: 1.23, 20: 1.70, 30: 2.71, 40: 4.05, 50: 4.51, None: 7.61}
_WINDOW_GAINS = {10: 0.88, 20: 1.18, 30: 1.46, 40: 1.69, 50: 2.10, None: 6.33}
_FLEET_GAINS = {"h1": 7.66, "h2": 3.56, "h3": 18.63}


def mutation(instance: Instance) -> Design:
    variants = [
        Variant(f"{name} {tenths / 10}", instance, algorithm=name, mutation=tenths / 10)
        for name in SELECTIONS
        for tenths in range(11)
    ]
    return Design(variants, [])


def mixing(instance: Instance) -> Design:
    rules = {"general with chilled (S1)": "general+chilled", "no mixing (S2)": "none"}
    variants = [
        Variant(label, instance.replace(rules=_changed(instance.rules, mixing=rule)))
        for label, rule in rules.items()
    ]
    return Design(variants, [Contrast(variants[0].label, variants[1].label, 1.75)])


def cost_model(instance: Instance) -> Design:
    """Plans are made for distance or for time alone, and then pay the instance's true costs."""
    free_fuel = _changed(instance.parameters, fuel_price=0.0, carbon_price=0.0)
    true_model = Variant("fuel and carbon", instance)
    design = Design([true_model], [])
    for label, per_km, per_min, gain in (
        ("distance", _PRICE_PER_KM, 0.0, 14.05),
        ("time", 0.0, _PRICE_PER_MIN, 5.57),
    ):
        fleet = [
            _changed(one, cost_per_km=per_km, cost_per_min=per_min) for one in instance.vehicles
        ]
        priced = instance.replace(parameters=free_fuel, vehicles=fleet)
        design.variants.append(Variant(label, priced, scored_on=instance))
        design.contrasts.append(Contrast(true_model.label, label, gain))
    return design


def depot_capacity(instance: Instance) -> Design:
    design = Design([Variant(AS_GIVEN, instance)], [])
    for percent, gain in _CAPACITY_GAINS.items():
        depots = [
            _changed(one, capacity_kg=_grown(one.capacity_kg, percent)) for one in instance.depots
        ]
        label = "unlimited" if percent is None else f"{percent}% larger"
        design.variants.append(Variant(label, instance.replace(depots=depots)))
        design.contrasts.append(Contrast(label, AS_GIVEN, gain))
    return design


def windows(instance: Instance) -> Design:
    design = Design([Variant(AS_GIVEN, instance)], [])
    for percent, gain in _WINDOW_GAINS.items():
        clients = [_widened(client, percent) for client in instance.clients]
        label = "no end" if percent is None else f"{percent}% wider"
        design.variants.append(Variant(label, instance.replace(clients=clients)))
        design.contrasts.append(Contrast(label, AS_GIVEN, gain))
    return design


def fleet(instance: Instance) -> Design:
    """A type alone comes in any number. The paper's fleet also gets its fixed costs reversed."""
    is_papers = instance.vehicles == PAPER_FLEET
    fleets = {"fixed costs as printed" if is_papers else "": list(instance.vehicles)}
    if is_papers:
        fleets["fixed costs reversed"] = [
            _changed(vehicle, fixed_cost=opposite.fixed_cost)
            for vehicle, opposite in zip(PAPER_FLEET, reversed(PAPER_FLEET), strict=True)
        ]
    named = {name for client in instance.clients for name in client.vehicles or ()}
    design = Design([], [])
    for group, vehicles in fleets.items():
        design.variants.append(Variant(MIXED_FLEET, instance.replace(vehicles=vehicles), group))
        for vehicle in vehicles:
            label, alone = f"{vehicle.id} alone", [_changed(vehicle, count=None)]
            # A client that allows only other types still does, so they stay, with no trucks.
            alone += [_changed(one, count=0) for one in vehicles if one.id in named - {vehicle.id}]
            design.variants.append(Variant(label, instance.replace(vehicles=alone), group))
            gain = _FLEET_GAINS[vehicle.id] if is_papers else None
            design.contrasts.append(Contrast(MIXED_FLEET, label, gain, group))
    return design


def _changed(record: _Record, **changes: Any) -> _Record:
    return record.model_copy(update=changes)


def _grown(limit: float | None, percent: int | None) -> float | None:
    """`None` is no limit, and as a percentage it lifts the limit."""
    return None if limit is None or percent is None else limit * (100 + percent) / 100


def _widened(client: Client, percent: int | None) -> Client:
    opens, closes = client.earliest_min, client.latest_min
    width = _grown(None if closes is None else closes - opens, percent)
    return _changed(client, latest_min=None if width is None else opens + width)


def _bundled(families: Iterable[str], numbers: Iterable[int]) -> tuple[str, ...]:
    return tuple(f"{family}-{number}" for family in families for number in numbers)


SMALLEST = _bundled(["C20-4"], range(1, 5))
_SMALL = _bundled(["C20-4", "C30-5", "C40-6"], range(1, 5))
_LARGE = _bundled(["C50-7", "C60-8"], range(1, 5))
_LARGE_FOR_FLEET = _bundled(["C50-7", "C60-8"], range(5, 9))

EXPERIMENTS = {
    "mutation": Experiment(
        "Which algorithm does best, with which probability of mutation?", mutation, _SMALL, "5.4"
    ),
    "mixing": Experiment(
        "What is saved when general and chilled cargo may share a vehicle?", mixing, _SMALL, "5.5"
    ),
    "cost-model": Experiment(
        "What is saved by planning for fuel and carbon, not for distance or time?",
        cost_model,
        _SMALL,
        "5.6",
    ),
    "depot-capacity": Experiment("What would larger depots save?", depot_capacity, _LARGE, "5.7"),
    "windows": Experiment("What would wider time windows save?", windows, _LARGE, "5.8"),
    "fleet": Experiment(
        "What does a mixed fleet save over each type alone?", fleet, _LARGE_FOR_FLEET, "5.9"
    ),
}

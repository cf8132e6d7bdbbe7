"""How places are named and located for people."""

from typing import Literal, NamedTuple

from lrpcc.problem.instance import Client, Instance, Place


class Positions(NamedTuple):
    """A point for each place, east first: (lon, lat) in degrees, or (x, y) in km."""

    unit: Literal["degrees", "km"]
    points: list[tuple[float, float]]


def planner_id(place: Place) -> str:
    """The id that the planner gave: for the stops of a mixed order, the shop's."""
    return (place.shop if isinstance(place, Client) else None) or place.id


def display_name(place: Place) -> str:
    return place.name or planner_id(place)


def positions_of(instance: Instance) -> Positions | None:
    """Where depots, then clients, lie; `None` unless every place has the same kind of position."""
    places = instance.places
    globe = [(at.lon, at.lat) for at in places if at.lon is not None and at.lat is not None]
    if len(globe) == len(places):
        return Positions("degrees", globe)
    plane = [(at.x, at.y) for at in places if at.x is not None and at.y is not None]
    return Positions("km", plane) if len(plane) == len(places) else None

"""Several trips. Each is a route of arcs, and `reload[i,k,j,h]` joins one to the next."""

from pyomo.core import Binary, ConcreteModel

from lrpcc.formulation.arcs.driven_plan import DrivenVisit
from lrpcc.formulation.arcs.family import Rows, RuleVariable, family
from lrpcc.formulation.arcs.graph import Graph
from lrpcc.formulation.arcs.resources import ShiftTotal
from lrpcc.formulation.arcs.variables import break_before, reloading, start_at
from lrpcc.formulation.arcs.windows import big_m

RELOAD = RuleVariable(
    "reload",
    "a truck of type h comes from i to depot k, and leaves again for j",
    lambda g: g.reloads,
    lambda _, shift: ((index, 1.0) for index, _ in shift.reloads()),
    Binary,
)
BETWEEN_TRIPS = RuleVariable(
    "between_trips",
    "its minutes at the depot",
    lambda g: g.reloads,
    lambda _, shift: shift.reloads(),
)
TRIPS = ShiftTotal(
    "trips",
    "the trips of the shift up to that of j",
    step=lambda places, i, _: i in places.depots,
    limit=lambda vehicle: vehicle.max_trips,
    can_bind=lambda g: bool(g.reloads),
)


@family("(trips)")
def reload_joins_trips(m: ConcreteModel, g: Graph) -> Rows:
    """R[i,j,h] ≤ x[i,j,h] for each arc into or out of a depot"""
    for arc in g.reloads_at:
        yield arc, reloading(m, g, [arc]) <= m.x[arc]


@family("(trips)")
def time_to_reload(m: ConcreteModel, g: Graph) -> Rows:
    """between_trips = departure[j] − the return from i ≥ reload_min[h] + B[k,j] if reload = 1"""
    places = g.places
    for index, between in m.between_trips.items():
        i, k, j, h = index
        reload, way_home = m.reload[index], places.service(i) + places.minutes(i, k)
        rest = break_before(m, g, [(k, j, h)]) - places.break_min * (1 - reload)
        yield (*index, "reload"), between >= g.vehicles[h].reload_min * reload + rest
        back = start_at(m, g, i) + break_before(m, g, [(i, k, h)]) + way_home
        gap = m.departure[j] - back - between
        below = big_m(g.windows.last_leave[i] + places.minutes(i, k))
        yield (*index, "least"), gap >= -below * (1 - reload)
        yield (*index, "most"), gap <= big_m(g.windows.last_arrival[j]) * (1 - reload)


@family("(trips)")
def elapsed_over_trips(m: ConcreteModel, g: Graph) -> Rows:
    """elapsed[j] − elapsed[i] ≥ S[j] − S[i] − M·(1 − reload[i,k,j,h])"""
    for index in g.reloads if len(m.elapsed) else ():
        i, _, j, _ = index
        lifted = big_m(g.windows.last_start[j]) * (1 - m.reload[index])
        yield index, m.elapsed[j] - m.elapsed[i] >= start_at(m, g, j) - start_at(m, g, i) - lifted


@family("(trips)")
def trip_count(m: ConcreteModel, g: Graph) -> Rows:
    """trips[j] ≤ Σ_i Σ_h max_trips[h]·x[i,j,h], where trips grows along the shift"""
    return TRIPS.rows(m, g)


@trip_count.explained_at_client
def _too_many_trips(visit: DrivenVisit) -> str | None:
    if not (trips := TRIPS.past_limit(visit)):
        return None
    return f"{visit.truck} makes {trips[0]} trips; {visit.vehicle.id} may make {trips[1]}"

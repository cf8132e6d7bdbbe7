"""The range of each time variable over all feasible plans. Every big M comes from these."""

import math

from lrpcc.formulation.arcs.places import Places, allowance


def big_m(most: float) -> int:
    """Rounded up to whole minutes, since a crumb of a coefficient troubles solvers."""
    return max(0, math.ceil(most))


class Windows:
    """Bounds in minutes, by client; `first_leave` and `last_leave` cover depots too."""

    def __init__(self, places: Places, before: dict[str, list[str]], has_reloads: bool) -> None:
        self._places = places
        opens = {k: depot.opens_min for k, depot in places.depots.items()}
        earliest = {j: client.earliest_min for j, client in places.clients.items()}
        self.first_opening = min(opens.values())
        ready = opens | {
            j: max(earliest[j], self.first_opening) + places.service(j) for j in earliest
        }
        horizon = _horizon(places, before, has_reloads)

        self.first_arrival: dict[str, float] = {}
        self.last_arrival: dict[str, float] = {}
        self.first_start: dict[str, float] = {}  # also the arrival at a client that is skipped
        self.last_start = self.last_arrival
        self.longest_wait: dict[str, float] = {}  # only of clients that may be reached early
        self.first_leave = dict(opens)
        last_departure = horizon if places.just_in_time or has_reloads else places.last_ready
        self.last_leave = {k: max(opening, last_departure) for k, opening in opens.items()}
        for j, client in places.clients.items():
            arrivals = (ready[i] + places.minutes(i, j) for i in before[j])
            first = min(arrivals, default=max(earliest[j], self.first_opening))
            last = max(first, earliest[j], min(allowance(client.latest_min), horizon))
            self.first_arrival[j], self.last_arrival[j] = first, last
            self.first_start[j] = max(first, earliest[j])
            self.first_leave[j] = self.first_start[j] + client.service_min
            self.last_leave[j] = last + client.service_min + places.break_min
            if first < earliest[j]:
                self.longest_wait[j] = big_m(earliest[j] - first)
        # No vehicle waits past the last opening of a window.
        self.most_waiting = min(
            sum(self.longest_wait.values()), big_m(max(earliest.values()) - self.first_opening)
        )

    def least_wait(self, i: str, j: str) -> float:
        """The wait at client j when the vehicle comes from i as late as it can."""
        arrival = self.last_leave[i] + self._places.minutes(i, j)
        return max(0.0, self._places.clients[j].earliest_min - arrival)


def _horizon(places: Places, before: dict[str, list[str]], has_reloads: bool) -> float:
    """A time by which every client is reached: after all waiting, and the longest way to each."""
    depots, clients = places.depots.values(), places.clients.values()
    last_opening = max(
        places.last_ready,
        *(depot.opens_min for depot in depots),
        *(client.earliest_min for client in clients),
    )
    work = sum(
        client.service_min + max((places.minutes(i, j) for i in before[j]), default=0.0)
        for j, client in places.clients.items()
    )
    between_stops = places.break_min
    if has_reloads:
        between_stops += max(places.minutes(i, k) for k in places.depots for i in before[k])
        between_stops += places.break_min + max(one.reload_min for one in places.vehicles.values())
    work += between_stops * len(clients)
    return min(last_opening + work + 1, max(allowance(depot.closes_min) for depot in depots))

"""A day as it is with only some of its depots, whose fees are already paid."""

from collections.abc import Collection

import numpy as np

from lrpcc.problem.instance import Client, Instance


def barred_clients(instance: Instance, ids: Collection[str]) -> list[Client]:
    """Those that allow none of these depots."""
    return [one for one in instance.clients if not set(one.depots or ids).intersection(ids)]


def restricted(instance: Instance, ids: Collection[str]) -> Instance | None:
    """The day without the other depots and the barred clients; `None` if no client is left."""
    gone = {client.id for client in barred_clients(instance, ids)}
    if len(gone) == len(instance.clients):
        return None

    def allowed(listed: tuple[str, ...] | None) -> list[str] | None:
        return [name for name in listed or () if name in ids] or None

    is_kept = [depot.id in ids for depot in instance.depots]
    is_kept += [client.id not in gone for client in instance.clients]
    kept = np.ix_(is_kept, is_kept)
    matrices = {name: matrix[kept] for name, matrix in instance.travel.matrices().items()}
    paid = {"fee": 0.0, "always_open": True}
    return instance.replace(
        depots=[dict(depot) | paid for depot in instance.depots if depot.id in ids],
        clients=[
            dict(client) | {"depots": allowed(client.depots)} if client.depots else client
            for client in instance.clients
            if client.id not in gone
        ],
        vehicles=[
            dict(truck)
            | {"depots": allowed(truck.depots)}
            | ({"count": 0} if truck.depots and not allowed(truck.depots) else {})
            for truck in instance.vehicles
        ],
        travel=dict(instance.travel) | matrices,
    )

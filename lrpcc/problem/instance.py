"""An instance: its fields are those of the instance file."""

import hashlib
import json
from typing import Any, Self

import numpy as np
from pydantic import Field, model_validator

from lrpcc.problem.checks import InstanceParts, check_instance
from lrpcc.problem.constants import MAX_PLACES, MAX_VEHICLE_TYPES
from lrpcc.problem.documents import contents_of
from lrpcc.problem.faults import FaultError
from lrpcc.problem.fields import Text
from lrpcc.problem.fleet import PAPER_FLEET, Vehicle
from lrpcc.problem.frames import plain_fields
from lrpcc.problem.places import Client, Depot, Place
from lrpcc.problem.record import Record
from lrpcc.problem.settings import Parameters, RoadMap, Rules, Travel

FORMAT, VERSION = "lrpcc-instance", 1


class Instance(Record):
    """One planning problem. It never changes: `replace` gives a changed copy.

    Get one from `load`, or make one from its fields, as keywords or with `from_dict`. That also
    takes the JSON of an instance file. A table or a matrix may be a pandas data frame, and NaN in
    a table is an empty cell.

    Raises:
        InputError: It lists every fault of the fields.
    """

    name: Text = "instance"
    rules: Rules = Rules()
    depots: tuple[Depot, ...] = Field(min_length=1, max_length=MAX_PLACES)
    clients: tuple[Client, ...] = Field(min_length=1, max_length=MAX_PLACES)
    vehicles: tuple[Vehicle, ...] = Field(
        default=PAPER_FLEET, min_length=1, max_length=MAX_VEHICLE_TYPES
    )
    travel: Travel = Travel()
    parameters: Parameters = Parameters()
    road_map: RoadMap | None = None

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        parts = InstanceParts(self.depots, self.clients, self.vehicles, self.travel, self.rules)
        if faults := check_instance(parts):
            raise FaultError(faults)
        return self

    @classmethod
    def _plain_fields(cls, fields: Any) -> Any:
        fields = plain_fields(fields)
        return contents_of(fields, None, FORMAT, VERSION) if isinstance(fields, dict) else fields

    @property
    def places(self) -> tuple[Place, ...]:
        """Depots, then clients: the order of the matrices and of node numbers."""
        return (*self.depots, *self.clients)

    def fingerprint(self) -> str:
        """A digest of all that decides the front. What is for display is no part of it."""
        labels = {"__all__": {"name", "shop"}}
        apart = {"name": True, "road_map": True, "travel": True}
        fields = self.model_dump(
            exclude={**apart, "depots": labels, "clients": labels}, exclude_defaults=True
        )
        matrices = self.travel.matrices()
        fields["travel"] = {
            name: value for name, value in self.travel if name not in matrices and value is not None
        }
        digest = hashlib.sha256(json.dumps(fields, sort_keys=True).encode())
        for name, matrix in matrices.items():
            digest.update(name.encode() + np.nan_to_num(matrix, nan=-1).astype("<f8").tobytes())
        return digest.hexdigest()[:16]

    def __repr__(self) -> str:
        return (
            f"Instance({self.name!r}: {len(self.clients)} clients, {len(self.depots)} depots, "
            f"{len(self.vehicles)} vehicle types)"
        )

    __str__ = __repr__

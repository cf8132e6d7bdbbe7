"""The public names: what `import lrpcc` gives."""

from lrpcc.api.loading import load, load_front, save
from lrpcc.problem.control import Control
from lrpcc.problem.errors import InputError, LrpccError, OutputError, SolverError
from lrpcc.problem.fleet import Vehicle
from lrpcc.problem.instance import Client, Depot, Instance
from lrpcc.problem.plan import Front, Plan, Route

__all__ = [
    "Client",
    "Control",
    "Depot",
    "Front",
    "InputError",
    "Instance",
    "LrpccError",
    "OutputError",
    "Plan",
    "Route",
    "SolverError",
    "Vehicle",
    "load",
    "load_front",
    "save",
]

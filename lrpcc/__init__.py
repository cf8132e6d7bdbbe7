"""Cold-chain location-routing: the trade-off between cost and spoiled goods."""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lrpcc.problem.version import VERSION

__version__ = VERSION

# In a checkout, `formulation`, `heuristics` and `validation` lie beside this folder, not in it.
if not (Path(__file__).parent / "formulation").is_dir():
    __path__.append(str(Path(__file__).parent.parent))

# The public names, by module. Each loads on first use, so no job waits for another's libraries.
_PUBLIC = {
    "analysis.indicators": ("Indicators",),
    "api.bound": ("bound",),
    "api.check": ("Inspection", "check"),
    "api.compare": ("Comparison", "compare"),
    "api.convert": ("SavedInstance", "convert", "template"),
    "api.exact": ("exact",),
    "api.export": ("export",),
    "api.generate": ("generate",),
    "api.import_tables": ("SavedMapping", "import_tables"),
    "api.loading": ("load", "load_front", "save"),
    "api.models": ("write_model",),
    "api.pick": ("pick",),
    "api.roads": ("roads",),
    "api.solve": ("solve",),
    "api.sweep": ("sweep",),
    "api.validate": ("validate",),
    "formulation.arcs.solving": ("ArcModel",),
    "formulation.route_model": ("RouteModel",),
    "formulation.front_model": ("FrontModel",),
    "heuristics.paper.selections.protocol": ("Selection",),
    "io.tables.findings": ("ColumnUse", "Question"),
    "problem.control": ("Control", "Progress"),
    "problem.errors": (
        "InputError",
        "LrpccError",
        "NoPlanError",
        "OutputError",
        "SolverError",
        "StoppedError",
    ),
    "problem.fleet": ("Body", "Compartments", "Cooling", "Vehicle"),
    "problem.instance": ("Client", "Depot", "Instance"),
    "problem.places": ("Place",),
    "problem.plan": ("Front", "Plan", "Route"),
    "problem.settings": (
        "ClosedDoorSpoilage",
        "OpenDoorSpoilage",
        "Parameters",
        "RoadMap",
        "Rules",
        "Travel",
    ),
    "reports.writing": ("report",),
    "seasons.day_plan": ("day_plan",),
    "seasons.locate": ("locate",),
    "seasons.outcome": ("Choice", "Location"),
    "studies.outcome": ("Study",),
    "studies.study": ("study",),
    "validation.result": ("CheckedPlan", "Failure", "Validation"),
}

if TYPE_CHECKING:
    from lrpcc.analysis.indicators import Indicators as Indicators
    from lrpcc.api.bound import bound as bound
    from lrpcc.api.check import Inspection as Inspection
    from lrpcc.api.check import check as check
    from lrpcc.api.compare import Comparison as Comparison
    from lrpcc.api.compare import compare as compare
    from lrpcc.api.convert import SavedInstance as SavedInstance
    from lrpcc.api.convert import convert as convert
    from lrpcc.api.convert import template as template
    from lrpcc.api.exact import exact as exact
    from lrpcc.api.export import export as export
    from lrpcc.api.generate import generate as generate
    from lrpcc.api.import_tables import SavedMapping as SavedMapping
    from lrpcc.api.import_tables import import_tables as import_tables
    from lrpcc.api.loading import load as load
    from lrpcc.api.loading import load_front as load_front
    from lrpcc.api.loading import save as save
    from lrpcc.api.models import write_model as write_model
    from lrpcc.api.pick import pick as pick
    from lrpcc.api.roads import roads as roads
    from lrpcc.api.solve import solve as solve
    from lrpcc.api.sweep import sweep as sweep
    from lrpcc.api.validate import validate as validate
    from lrpcc.formulation.arcs.solving import ArcModel as ArcModel
    from lrpcc.formulation.front_model import FrontModel as FrontModel
    from lrpcc.formulation.route_model import RouteModel as RouteModel
    from lrpcc.heuristics.paper.selections.protocol import Selection as Selection
    from lrpcc.io.tables.findings import ColumnUse as ColumnUse
    from lrpcc.io.tables.findings import Question as Question
    from lrpcc.problem.control import Control as Control
    from lrpcc.problem.control import Progress as Progress
    from lrpcc.problem.errors import InputError as InputError
    from lrpcc.problem.errors import LrpccError as LrpccError
    from lrpcc.problem.errors import NoPlanError as NoPlanError
    from lrpcc.problem.errors import OutputError as OutputError
    from lrpcc.problem.errors import SolverError as SolverError
    from lrpcc.problem.errors import StoppedError as StoppedError
    from lrpcc.problem.fleet import Body as Body
    from lrpcc.problem.fleet import Compartments as Compartments
    from lrpcc.problem.fleet import Cooling as Cooling
    from lrpcc.problem.fleet import Vehicle as Vehicle
    from lrpcc.problem.instance import Client as Client
    from lrpcc.problem.instance import Depot as Depot
    from lrpcc.problem.instance import Instance as Instance
    from lrpcc.problem.places import Place as Place
    from lrpcc.problem.plan import Front as Front
    from lrpcc.problem.plan import Plan as Plan
    from lrpcc.problem.plan import Route as Route
    from lrpcc.problem.settings import ClosedDoorSpoilage as ClosedDoorSpoilage
    from lrpcc.problem.settings import OpenDoorSpoilage as OpenDoorSpoilage
    from lrpcc.problem.settings import Parameters as Parameters
    from lrpcc.problem.settings import RoadMap as RoadMap
    from lrpcc.problem.settings import Rules as Rules
    from lrpcc.problem.settings import Travel as Travel
    from lrpcc.reports.writing import report as report
    from lrpcc.seasons.day_plan import day_plan as day_plan
    from lrpcc.seasons.locate import locate as locate
    from lrpcc.seasons.outcome import Choice as Choice
    from lrpcc.seasons.outcome import Location as Location
    from lrpcc.studies.outcome import Study as Study
    from lrpcc.studies.study import study as study
    from lrpcc.validation.result import CheckedPlan as CheckedPlan
    from lrpcc.validation.result import Failure as Failure
    from lrpcc.validation.result import Validation as Validation
else:
    __all__ = sorted(name for names in _PUBLIC.values() for name in names)

    def _as_public(found: Any) -> Any:
        """Each function takes numpy's numbers, fractions and generators, and sees plain ones."""
        from lrpcc.problem.plain_values import with_plain_arguments

        if isinstance(found, type):
            return found
        function = with_plain_arguments(found)
        function.__module__ = __name__  # where pickle is to find it
        return function

    def __getattr__(name: str) -> Any:
        for module, names in _PUBLIC.items():
            if name in names:
                found = getattr(import_module(f"lrpcc.{module}"), name)
                return globals().setdefault(name, _as_public(found))
        raise AttributeError(f"module 'lrpcc' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]

"""Checks on the arguments that several jobs share."""

import math
import os
from collections.abc import Collection
from numbers import Integral, Real

from lrpcc.formulation.goal import Goal
from lrpcc.formulation.routes.memory import GIB
from lrpcc.formulation.tolerances import FINEST_RESOLUTION
from lrpcc.problem.control import Control
from lrpcc.problem.errors import InputError, suggestion

FORMULATIONS = ("routes", "priced", "arcs")


def require_positive(name: str, value: float | None) -> None:
    if value is not None and not (isinstance(value, Real) and 0 < float(value) < math.inf):
        raise InputError(f"{name} must be a number above 0; found {value!r}")


def require_whole(name: str, value: int | None, least: int = 1) -> None:
    if value is not None and not (isinstance(value, Integral) and int(value) >= least):
        raise InputError(f"{name} must be a whole number from {least}; found {value!r}")


def require_choice(name: str, value: str, choices: Collection[str]) -> None:
    if value not in choices:
        hint = suggestion(str(value), choices)
        raise InputError(f"{name} must be one of {', '.join(choices)}; found {value!r}{hint}")


def worker_count(workers: int | None) -> int:
    """The number asked for, or else the cores that this process may use."""
    require_whole("workers", workers)
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return workers or usable or 1


def goal_for(points: int | None, resolution: float) -> Goal:
    require_whole("points", points)
    require_positive("the resolution", resolution)
    if resolution < FINEST_RESOLUTION:
        raise InputError(f"the resolution must be at least {FINEST_RESOLUTION:g} kg")
    return Goal(points and int(points), float(resolution))


def memory_budget(gib: float | None) -> int | None:
    require_positive("the memory", gib)
    return None if gib is None else max(1, int(gib * GIB))


def control_for(time_limit: float | None, control: Control | None) -> Control:
    """One control that honours both the time limit and the caller's control."""
    require_positive("the time limit", time_limit)
    return control.part(time_limit, checkpoints=True) if control else Control(time_limit)

"""Check plans against the arc model."""

from lrpcc.api.loading import FrontLike, InstanceLike, load, load_front
from lrpcc.problem.control import Control, log
from lrpcc.validation.checking import validate_front
from lrpcc.validation.result import Validation


def validate(
    instance: InstanceLike, front: FrontLike, *, control: Control | None = None
) -> Validation:
    """Check each plan's routes against the rows of every rule, and any figures that it states.

    A plan that fails raises nothing: see the result's `ok` and `failures`. A front with no plans
    is not `ok`. If `control` expires first there is no verdict, and `LrpccError` is raised.
    """
    validation = validate_front(load(instance), load_front(front), control or Control())
    for warning in validation.warnings:
        log.warning("%s", warning)
    return validation

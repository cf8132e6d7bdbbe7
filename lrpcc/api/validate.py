"""Check plans against the arc model."""

from lrpcc.api.loading import FrontLike, InstanceLike, load, load_front
from lrpcc.problem.control import Control, log
from lrpcc.validation.checking import validate_front
from lrpcc.validation.result import Validation


def validate(
    instance: InstanceLike, front: FrontLike, *, control: Control | None = None
) -> Validation:
    """Check each plan's routes against the rows of every rule, and any figures that it states.

    Args:
        instance: An instance or its path.
        front: A front, its path, some of its plans, or the path of an export that you have edited.
        control: To watch or stop the checking.

    Returns:
        The verdict. A plan that fails raises nothing: see `ok` and `failures`. A front with no
        plans is not `ok`.

    Raises:
        InputError: The instance or the front cannot be read.
        LrpccError: The control expired before there was a verdict.
    """
    validation = validate_front(load(instance), load_front(front), control or Control())
    for warning in validation.warnings:
        log.warning("%s", warning)
    return validation

"""Why a proof may end before it starts."""

from lrpcc.problem.errors import LrpccError


class ModelTooLarge(LrpccError):
    """The model would not fit in memory."""


class NeedsMilp(LrpccError):
    """A user has changed the route model in a way that the fast method does not take."""


class OutOfTime(LrpccError):
    """The time limit passed, or a stop was asked for, while the model was being built."""

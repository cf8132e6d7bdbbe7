"""Why a proof may end before it starts."""

from lrpcc.problem.errors import LrpccError


class ModelTooLarge(LrpccError):
    """The model would not fit in memory."""


class OutOfTime(LrpccError):
    """The time limit passed, or a stop was asked for, while the model was being built."""

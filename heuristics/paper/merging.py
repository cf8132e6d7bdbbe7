"""A way to shorten the first run's wait."""

from typing import cast

import numba

from lrpcc.problem.jit import Function


def merged(function: Function) -> Function:
    """A function whose source is merged into its caller's, and never compiled by itself.

    Numba optimises each function together with all that it calls, so each level of calls above
    the evaluator costs seconds. In a merged function, no branch on `rules is None` is dropped.
    """
    return cast(Function, numba.njit(function, inline="always"))

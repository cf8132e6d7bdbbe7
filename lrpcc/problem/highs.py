"""A HiGHS instance set up for proofs, and a linear program in the arrays that it takes."""

import math
from typing import Any, NamedTuple

import highspy
import numpy as np

from lrpcc.problem.control import Control
from lrpcc.problem.errors import SolverError


class SparseColumns(NamedTuple):
    """A sparse matrix by columns, with each column's cost and bounds."""

    cost: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    starts: np.ndarray  # one for each column
    rows: np.ndarray
    values: np.ndarray


def new_highs(row_lower: np.ndarray, row_upper: np.ndarray, **options: Any) -> Any:
    """A silent solver with these rows and no columns. A fresh one has no stale limit or answer.

    The thread count is left alone: HiGHS refuses to change it within a process.
    """
    highs = highspy.Highs()
    for name, value in {"output_flag": False, **options}.items():
        if highs.setOptionValue(name, value) == highspy.HighsStatus.kError:
            raise SolverError(f"HiGHS refused the option {name} = {value!r}")
    nothing = np.empty(0, np.int32)
    starts = np.zeros(len(row_lower), np.int32)
    highs.addRows(len(row_lower), row_lower, row_upper, 0, starts, nothing, np.empty(0))
    return highs


def add_columns(highs: Any, columns: SparseColumns) -> bool:
    """Whether HiGHS took the columns."""
    cost, lower, upper, starts, rows, values = columns
    indices = starts.astype(np.int32), rows.astype(np.int32)
    status = highs.addCols(len(cost), cost, lower, upper, len(values), *indices, values)
    return bool(status != highspy.HighsStatus.kError)


def row_duals(highs: Any) -> np.ndarray:
    """The duals of a solved LP; or 0 for all, which is weak but valid, if any is not finite."""
    duals = np.array(highs.getSolution().row_dual)
    return duals if np.isfinite(duals).all() else np.zeros(len(duals))


def run_within(highs: Any, control: Control) -> Any:
    """Solve until done or the control expires, and give the model's status."""

    def interrupt_if_expired(event: Any) -> None:
        if control.expired():
            event.interrupt()

    if math.isfinite(seconds := control.remaining()):
        highs.setOptionValue("time_limit", highs.getRunTime() + seconds)
    callbacks = (highs.cbMipInterrupt, highs.cbSimplexInterrupt, highs.cbIpmInterrupt)
    for callback in callbacks:
        callback.subscribe(interrupt_if_expired)
    highs.run()
    for callback in callbacks:
        callback.unsubscribe(interrupt_if_expired)
    return highs.getModelStatus()

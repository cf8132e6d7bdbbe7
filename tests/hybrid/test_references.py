"""`references.py` is a numba type written by hand, so a new numba may break it."""

from typing import NamedTuple

import numba
import numpy as np
import pytest


class Inner(NamedTuple):
    flag: bool
    nothing: None
    rates: tuple[float, float]


class Outer(NamedTuple):
    flag: bool
    inner: Inner
    matrix: np.ndarray
    record: np.void
    count: int


def read_and_write():
    from lrpcc.heuristics.hybrid.engine.references import by_reference
    from lrpcc.problem.jit import inner

    @inner
    def callee(outer, nothing):
        if nothing is not None:
            return nothing.must_be_dropped_unread
        outer.record.total += outer.matrix[1, 0] * outer.inner.rates[1]
        return outer.flag, outer.inner.flag, outer.count

    @numba.njit(_nrt=False)
    def caller(outer):
        reference = by_reference(outer)
        return callee(reference, reference.inner.nothing)

    record = np.ones(1, [("total", "f8")])[0]
    outer = Outer(True, Inner(False, None, (2.0, 5.0)), np.array([[1.0], [3.0]]), record, 7)
    return caller(outer), record["total"]


@pytest.mark.skipif(numba.config.DISABLE_JIT, reason="it tests the compiler")
def test_numba_still_does_what_references_rely_on():
    advice = (
        f"numba {numba.__version__} has changed what heuristics/hybrid/engine/references.py relies "
        "on: a named tuple is a struct of its fields in order, a type may supply its own "
        "attributes, and a branch on an argument that is None is dropped. Mend that file, or bound "
        "numba's version in pyproject.toml."
    )
    try:
        found = read_and_write()
    except Exception as error:
        pytest.fail(f"{advice}\n{error!r}")
    assert found == ((True, False, 7), 16.0), advice

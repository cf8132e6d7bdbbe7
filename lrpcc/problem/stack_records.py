"""A record to work in, for compiled code that may not allocate."""

from typing import Any

import numpy as np
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, type_callable


def blank(dtype: np.dtype) -> Any:
    """A record of zeros. Compiled, it lies on the caller's stack, so it must not be returned."""
    return np.zeros(1, dtype).view(np.recarray)[0]


@type_callable(blank)
def _type_blank(_: Any) -> Any:
    return lambda dtype: dtype.dtype if isinstance(dtype, types.DType) else None


@lower_builtin(blank, types.DType)
def _lower_blank(context: Any, builder: Any, signature: Any, _: Any) -> Any:
    record = cgutils.alloca_once(builder, context.get_data_type(signature.return_type))
    record.align = 8
    cgutils.memset(builder, record, context.get_constant(types.intp, signature.return_type.size), 0)
    return record

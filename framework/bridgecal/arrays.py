"""Names for the array types that pass between stages."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Texts = NDArray[np.str_]
Column = NDArray[Any]


def floats(values: ArrayLike) -> Floats:
    """`values` as a float array of at least one dimension."""
    return np.atleast_1d(np.asarray(values, dtype=np.float64))

"""Array types, and the signed power that the whole method is written in."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Integers = NDArray[np.int64]


def signed_power(x: ArrayLike, power: ArrayLike) -> Floats:
    """sign(x)·|x|^power, written x^•power."""
    return np.sign(x) * np.power(np.abs(x), power)

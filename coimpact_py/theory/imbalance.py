"""How surprising a one-sided stock-day is."""

import numpy as np
import scipy
from numpy.typing import ArrayLike

from coimpact_py.arrays import Floats
from coimpact_py.errors import InputError
from coimpact_py.theory.arguments import checked


def imbalance_probability(n: ArrayLike, net_sign: ArrayLike, sign_correlation: ArrayLike) -> Floats:
    """The exact P(|buys − sells| ≥ |net_sign|) among N metaorders with correlated signs.

    Given the hidden factor, the number of buys is binomial with p = (1 ± √C_ε)/2.
    """
    n, sign_correlation = checked(n=n, sign_correlation=sign_correlation)
    excess = np.abs(np.asarray(net_sign, dtype=float))
    if not (excess <= n).all():
        raise InputError("net_sign must be from -n to n")
    minority = np.floor((n - excess) / 2)
    gamma = np.sqrt(sign_correlation)
    tails = [
        scipy.special.betainc(n - minority, minority + 1, (1 + way * gamma) / 2) for way in (1, -1)
    ]
    return np.minimum(tails[0] + tails[1], 1.0)

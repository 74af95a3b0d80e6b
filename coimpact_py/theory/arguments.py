"""Range checks and broadcasting, shared by the models."""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import ArrayLike, NDArray

from coimpact_py.arrays import Floats, Integers
from coimpact_py.errors import InputError

_Range = tuple[str, Callable[[Floats], NDArray[np.bool_]]]
_NON_NEGATIVE: _Range = ("zero or more", lambda x: x >= 0)
_CORRELATION: _Range = ("from 0 to 1", lambda x: (x >= 0) & (x <= 1))
_RANGES: dict[str, _Range] = {
    "phi": ("a signed fraction of the day's volume, from -1 to 1", lambda x: np.abs(x) <= 1),
    "rescaled_phi": ("a finite number", np.isfinite),
    "n": ("a whole number, 1 or more", lambda x: (x >= 1) & (x == np.floor(x))),
    "phi_std": _NON_NEGATIVE,
    "scale": _NON_NEGATIVE,
    "sizes": _NON_NEGATIVE,
    "phi_correlation": _CORRELATION,
    "sign_correlation": _CORRELATION,
    "stability": ("above 0 and at most 2", lambda x: (x > 0) & (x <= 2)),
    "delta": ("above 0 and at most 1", lambda x: (x > 0) & (x <= 1)),
}


def checked(**arguments: ArrayLike) -> tuple[Floats, ...]:
    """Broadcast the arguments together, refusing any that is outside its range."""
    arrays = []
    for name, given in arguments.items():
        wanted, accepts = _RANGES[name]
        try:
            values = np.asarray(given, dtype=float)
        except (TypeError, ValueError):
            raise InputError(f"{name} must be {wanted}, got {given!r}") from None
        valid = np.isfinite(values) & accepts(values)
        if not valid.all():
            raise InputError(f"{name} must be {wanted}, got {values[~valid].flat[0]:g}")
        arrays.append(values)
    return tuple(np.broadcast_arrays(*arrays))


def side_of(phi: Floats) -> Floats:
    """The sign of φ, with 0 counted as a buy: the curves return their limit from above."""
    return np.where(phi < 0, -1.0, 1.0)


def parameter_groups(*parameters: Floats) -> Iterator[tuple[list[float], Integers]]:
    """Each distinct combination of the parameters, with the flat positions that have it."""
    rows = np.column_stack([values.ravel() for values in parameters])
    if len(rows) == 0:
        return
    order = np.lexsort(rows.T)
    changes = np.flatnonzero((np.diff(rows[order], axis=0) != 0).any(axis=1)) + 1
    for positions in np.split(order, changes):
        yield rows[positions[0]].tolist(), positions


def odd_curve(curve: Callable[..., Floats], phi: Floats, *parameters: Floats) -> Floats:
    """Evaluate curve(sizes, *scalars) once per combination of parameters, odd in φ."""
    sizes = np.abs(phi).ravel()
    impact = np.empty(sizes.size)
    for scalars, positions in parameter_groups(*parameters):
        impact[positions] = curve(sizes[positions], *scalars)
    return side_of(phi) * impact.reshape(phi.shape)

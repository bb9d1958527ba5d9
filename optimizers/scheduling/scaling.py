"""Turns real numbers into whole ones, exactly where that can be done."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from orgcast.scenarios.arrays import Floats, Ints

_NOISE = 1e-13


class Scale(NamedTuple):
    """Multiplies by `factor`. Unless it is `exact`, each value then loses less than one."""

    factor: float
    exact: bool

    def floor(self, values: ArrayLike) -> Ints:
        """Scale and round down, except that a whole number but for float noise is kept."""
        scaled = np.asarray(values, dtype=float) * self.factor
        whole = np.where(_is_whole(scaled), np.rint(scaled), np.floor(scaled))
        return np.asarray(whole, dtype=np.int64)


def whole_scale(values: ArrayLike, finest: float) -> Scale:
    """The common denominator of the values, or `finest` if they have none that small."""
    left, factor = np.unique(np.asarray(values, dtype=float)), 1
    while factor <= finest:
        left = left[~_is_whole(left * factor)]
        if not len(left):
            return Scale(factor, exact=True)
        more = Fraction(left[0] * factor).limit_denominator(1_000_000).denominator
        if not _is_whole(left[:1] * factor * more)[0]:
            break
        factor *= more
    return Scale(finest, exact=False)


def _is_whole(values: Floats) -> NDArray[np.bool_]:
    return np.abs(values - np.rint(values)) <= _NOISE * np.maximum(1, np.abs(values))

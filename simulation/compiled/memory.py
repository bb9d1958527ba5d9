"""Arrays that begin on a cache line, so that no vector load straddles two."""

import math

import numpy as np

from orgcast.scenarios.arrays import Floats

_LINE = 64


def aligned(*shape: int) -> Floats:
    """Like `np.empty`."""
    size = math.prod(shape)
    spare = np.empty(size + _LINE // 8)
    first = -spare.ctypes.data % _LINE // 8
    return spare[first : first + size].reshape(shape)

"""Kernels that turn counters into normal scores, and scores into values.

Both steps interpolate in tables. That costs the same few nanoseconds for every distribution, and
uses only arithmetic, so a value does not depend on which other values are drawn with it.
"""

import math
from functools import cache, lru_cache
from statistics import NormalDist

import numpy as np

from orgcast.optimizers.kernels import kernel
from orgcast.scenarios.arrays import Floats, Ints, Words
from orgcast.scenarios.schema.distributions import Distribution

_REACH = 7
"""Scores are cut off here: one draw in 4e11 lies beyond."""
_STEPS = 64
"""Knots per unit of score, and per halving of a tail's chance."""
KNOTS = 2 * _REACH * _STEPS + 1

_MIDDLE = 52 * _STEPS
"""The knot of score zero in `score_table`."""
_BITS_OF_ONE = 1023 << 52


@cache
def score_table() -> Floats:
    """One row: normal scores for tails from 2^-53 to a half and back, `_STEPS` to an octave."""
    tails = [math.ldexp(1 + k % _STEPS / _STEPS, k // _STEPS - 53) for k in range(_MIDDLE)]
    lower = np.array([NormalDist().inv_cdf(tail) for tail in tails])
    return np.concatenate([lower, [0.0], -lower[::-1], -lower[:1]])[None]


@cache
def _knot_chances() -> Floats:
    scores = np.linspace(-_REACH, _REACH, KNOTS)
    return np.array([math.erfc(-score / math.sqrt(2)) / 2 for score in scores])


@lru_cache(maxsize=2048)
def value_table(distribution: Distribution) -> Floats:
    """The distribution's value at evenly spaced normal scores."""
    return distribution.quantile(_knot_chances())


@kernel
def fill_scores(keys: Words, counters: Words, tables: Floats, out: Floats) -> None:
    """`out[i, j]` becomes the normal score of SplitMix64's output for `keys[i] + counters[j]`."""
    for i in range(len(keys)):
        key = keys[i]
        for j in range(len(counters)):
            x = key + counters[j]
            x = (x ^ (x >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
            x = (x ^ (x >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
            signed = float((np.int64((x ^ (x >> np.uint64(31))) >> np.uint64(11)) | 1) - 2**52)
            # A double's bits are a free logarithm, which crowds the knots into the tails.
            bits = np.float64(2.0**52 - abs(signed)).view(np.int64)
            inward = (bits - _BITS_OF_ONE) * (_STEPS * 2.0**-52)
            out[i, j] = _MIDDLE + math.copysign(_MIDDLE - inward, signed)
        _look_up(out, i, tables, np.int64(0))


@kernel
def scores_to_values(
    scores: Floats, own: Floats, shared: Floats, kin: Ints, tables: Floats, table_of: Ints
) -> None:
    """Correlate each row as `own * score + shared[kin]`, then look it up in its table, in place.

    A row whose table is -1 is left as correlated scores.
    """
    for i in range(scores.shape[0]):
        weight, common = own[i], kin[i]
        tabulated = table_of[i] >= 0
        for j in range(scores.shape[1]):
            score = weight * scores[i, j] + shared[common, j]
            place = min(max((score + _REACH) * _STEPS, 0.0), KNOTS - 1.000001)
            scores[i, j] = place if tabulated else score
        if tabulated:
            _look_up(scores, i, tables, table_of[i])


@kernel
def _look_up(places: Floats, row: int, tables: Floats, table: np.int64) -> None:
    """Replace each place in a row with the table's value there.

    It has a loop of its own so that the arithmetic before it can run in vector registers.
    """
    for j in range(places.shape[1]):
        whole = np.int64(places[row, j])
        low, high = tables[table, np.uint64(whole)], tables[table, np.uint64(whole + 1)]
        places[row, j] = low + (places[row, j] - whole) * (high - low)

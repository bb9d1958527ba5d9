"""What the local searches have in common."""

from typing import Protocol

import numpy as np

from orgcast.optimizers.kernels import kernel
from orgcast.optimizers.scheduling.instance import Schedule
from orgcast.scenarios.arrays import Words

Dice = Words

EFFORT_PER_SECOND = 6e8
"""Roughly what one core gets through. It sizes a search, and never stops one."""

SLICE = 15_000_000
"""The effort between two looks at the clock."""


class Island(Protocol):
    best: Schedule

    @property
    def effort(self) -> int:
        """Elementary steps taken so far."""

    def advance(self, effort: int, maturity: float) -> None:
        """Search on for about this effort. `maturity` runs from 0 to 1 over the whole search."""

    def welcome(self, schedule: Schedule) -> None:
        """Take in a better schedule from elsewhere."""


def new_dice(rng: np.random.Generator) -> Dice:
    """The generator's state, padded so that two threads never share a cache line."""
    return rng.integers(2**63, size=16, dtype=np.uint64)


@kernel
def roll(dice: Dice, sides: int) -> int:
    """A whole number below `sides`, by Knuth's 64-bit linear congruential generator."""
    dice[0] = dice[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return np.int64(dice[0] >> np.uint64(33)) * sides >> 31  # type: ignore[return-value]

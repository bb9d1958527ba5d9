"""The description length of a division into spaces, as the searches read it."""

import math
from dataclasses import dataclass

import numpy as np

from orgcast.optimizers.spaces.correlation import Correlation
from orgcast.optimizers.spaces.settings import PAIR_COUNTS, SpaceSettings
from orgcast.scenarios.arrays import Floats, Ints

Members = Ints
"""The people in one space, as ascending positions. Never changed."""


@dataclass(frozen=True)
class Division:
    spaces: tuple[Members, ...]
    by_chance: int = 0
    """How many more spaces would have saved bits, but are what stray links form by chance."""


@dataclass(frozen=True, eq=False)
class SpaceProblem:
    worth: Floats
    """Bits saved when a pair first shares a space: negative if they are not linked."""
    empty_bits: float
    """The length with no spaces, when every link is a mismatch."""
    min_size: int
    max_spaces: int | None
    keep_chance: bool

    @property
    def people(self) -> int:
        return len(self.worth)

    def model_bits(self, spaces: int, memberships: int) -> float:
        """The bits that name the spaces and their members."""
        return spaces * math.log2(spaces or 1) + (spaces + memberships) * math.log2(self.people)


def space_problem(correlation: Correlation, settings: SpaceSettings) -> SpaceProblem:
    """When weighted, a pair counts by its distance from the gate, over the mean on its side."""
    margin = correlation.values - correlation.gate
    others = ~np.eye(len(margin), dtype=np.bool_)
    price = PAIR_COUNTS[settings.pairs] * (2 * math.log2(len(margin)) + 1)
    worth = np.zeros_like(margin)
    for side, sign in ((others & (margin > 0), 1), (others & (margin <= 0), -1)):
        weights = np.abs(margin[side])
        weighted = settings.weighted and weights.any()
        worth[side] = sign * price * (weights / weights.mean() if weighted else 1)
    return SpaceProblem(
        worth,
        float(worth[worth > 0].sum() / 2),
        int(settings.min_size),
        settings.max_spaces,
        keep_chance=settings.keep_chance or settings.pairs == "twice",
    )

"""What a method of allocation is given."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from orgcast.optimizers.allocation.problem import FitProblem
from orgcast.optimizers.search import Progress, Result, Stop, run_search
from orgcast.scenarios.arrays import Ints

STAGE = "Allocating tasks"


@dataclass(frozen=True)
class Attempt:
    problem: FitProblem
    start: Ints
    """An allocation within the limits."""
    stop: Stop
    rng: np.random.Generator
    progress: Progress

    def iterate(self, steps: Iterable[tuple[Ints, float]], default_steps: int) -> Result[Ints]:
        """The best of the allocations that `steps` yields with their distances."""
        return run_search(steps, self.stop, default_steps, progress=self.progress, stage=STAGE)

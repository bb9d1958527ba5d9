"""Chooses the local search that suits a project, and runs a short one."""

import numpy as np

from orgcast.optimizers.scheduling.local.evolution import Evolution
from orgcast.optimizers.scheduling.local.island import Island
from orgcast.optimizers.scheduling.local.tabu import Tabu, queue_counts
from orgcast.optimizers.scheduling.run import Run

_QUICK_EFFORT = 3e7


def quick(run: Run) -> None:
    """A short local search on the calling thread."""
    if run.unbeatable:
        return
    budget = _QUICK_EFFORT * min(1.0, run.instance.size / 100) ** 2
    island = new_island(run, 0, budget)
    while island.effort < budget and not run.unbeatable:
        island.advance(int(budget / 8), island.effort / budget)
        run.offer(island.best)


def new_island(run: Run, number: int, budget: float) -> Island:
    """Where neither search beats the other everywhere, they take alternate islands."""
    kinds: list[type[Tabu | Evolution]] = [Evolution]
    if (queues := queue_counts(run.instance)) is not None:
        if max(queues.values(), default=1) > 1:
            kinds = [Evolution, Tabu]
        else:
            kinds = [Tabu, Evolution] if run.instance.cost_weight else [Tabu]
    kind = kinds[number % len(kinds)]
    return kind(run.instance, run.start, budget, np.random.default_rng([run.seed, number]))

"""The particle swarm (PSO) that the paper compares with its AGA."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

import numpy as np

from orgcast.optimizers.allocation.attempt import Attempt
from orgcast.optimizers.allocation.limits import random_feasible
from orgcast.optimizers.allocation.problem import FitProblem
from orgcast.optimizers.parameters import ranged
from orgcast.optimizers.search import Result
from orgcast.scenarios.arrays import Ints


@dataclass(frozen=True)
class Parameters:
    population: int = ranged(50, 1, 100_000)
    generations: int = ranged(500, 1, 1e9)
    inertia: float = ranged(0.9, 0, 2)
    final_inertia: float = ranged(0.4, 0, 2)
    c1: float = ranged(2.0, 0, 10)
    """The pull towards a particle's own best."""
    c2: float = ranged(2.0, 0, 10)
    """The pull towards the swarm's best."""


def search(attempt: Attempt, parameters: Parameters) -> Result[Ints]:
    steps = attempt.stop.steps or parameters.generations
    flight = _fly(attempt.problem, attempt.start, attempt.rng, parameters, steps)
    return attempt.iterate(flight, parameters.generations)


def _fly(
    problem: FitProblem, start: Ints, rng: np.random.Generator, settings: Parameters, steps: int
) -> Iterator[tuple[Ints, float]]:
    """Yields the swarm's best after each step. Inertia falls in a line over `steps`.

    A particle has a coordinate per task, whose whole part picks the option. It may fly outside
    the limits, but only a feasible place is remembered.
    """
    bests = random_feasible(problem, settings.population, start, rng)
    best_scores = problem.score(bests)
    place = bests - problem.first + rng.random(bests.shape)
    best_place = place.copy()
    velocity = rng.uniform(-0.5, 0.5, place.shape) * problem.counts
    for step in count():
        inertia = np.interp(step, [0, steps], [settings.inertia, settings.final_inertia])
        velocity = (
            inertia * velocity
            + settings.c1 * rng.random(place.shape) * (best_place - place)
            + settings.c2 * rng.random(place.shape) * (best_place[best_scores.argmin()] - place)
        ).clip(-problem.counts, problem.counts)
        place = (place + velocity).clip(0, problem.counts - 1e-6)
        allocations = problem.first + place.astype(np.intp)
        scores = np.where(problem.feasible(allocations), problem.score(allocations), np.inf)
        better = scores < best_scores
        bests[better], best_place[better] = allocations[better], place[better]
        best_scores[better] = scores[better]
        yield bests[best_scores.argmin()].copy(), float(best_scores.min())

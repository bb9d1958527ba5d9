"""The improved genetic algorithm of Wang et al. (2018)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from orgcast.optimizers.parameters import ranged
from orgcast.optimizers.scheduling.genetic import Breeder, Breeding
from orgcast.optimizers.scheduling.run import Run
from orgcast.scenarios.arrays import Floats
from orgcast.scenarios.errors import InputError

_CANDIDATES_PER_FOUNDER = 5


@dataclass(frozen=True)
class Parameters(Breeding):
    crossover_max: float = ranged(0.85, 0, 1)
    """The chance of crossover up to average fitness. It falls to `crossover_min` at the best."""
    crossover_min: float = ranged(0.65, 0, 1)
    temperature: float = ranged(10.0, 0, 1e15)
    """In units of the objective. It is multiplied by `cooling` in each generation."""
    cooling: float = ranged(0.99, 0, 1)

    def __post_init__(self) -> None:
        if self.crossover_min > self.crossover_max:
            raise InputError("the parameter crossover_min must not be above crossover_max")


def search(run: Run, parameters: Parameters) -> None:
    """Adaptive multi-point crossover, one- and multi-point mutation, and annealing selection."""

    def generations() -> Iterator[None]:
        size, temperature = parameters.population, parameters.temperature
        genes, scores = breeder.founders(_CANDIDATES_PER_FOUNDER * size, size)
        while True:
            order = rng.permutation(size)
            genes, scores = genes[order], scores[order]
            chances = crossover_chances(scores, parameters.crossover_max, parameters.crossover_min)
            crossed = breeder.cross(genes, chances, points=int(rng.integers(2, 5)))
            points = np.where(np.arange(size) < size // 2, 1, rng.integers(2, 4, size))
            mutated = breeder.mutate(crossed, parameters.mutation, points)
            offspring = np.concatenate([crossed, mutated])
            genes = np.concatenate([genes, offspring])
            scores = np.concatenate([scores, breeder.score(offspring)])
            kept = annealing_selection(scores, temperature, rng)
            genes, scores = genes[kept], scores[kept]
            temperature *= parameters.cooling
            yield

    breeder = Breeder(run)
    rng = breeder.rng
    breeder.evolve(generations(), parameters.generations)


def crossover_chances(scores: Floats, high: float, low: float) -> Floats:
    """Eq. 18, for minimising: `high` down to the average score, falling to `low` at the least."""
    lead = scores.mean() - scores
    return np.asarray(high - (high - low) * np.clip(lead / max(lead.max(), 1e-12), 0, 1))


def annealing_selection(scores: Floats, temperature: float, rng: np.random.Generator) -> list[int]:
    """Choose a third of the parents, crossed and mutated, whose scores are given in that order.

    The best of each third stays. Then the rest meet in pairs: the worse stays with the chance
    exp(-difference / temperature), or else the better, and the other goes back.
    """
    size, values = len(scores) // 3, scores.tolist()
    thirds = scores.reshape(3, size).argmin(axis=1) + size * np.arange(3)
    kept = [index for index in thirds.tolist() if values[index] < math.inf]
    rest = [index for index, value in enumerate(values) if value < math.inf and index not in kept]
    for first, second, luck in rng.random((size - len(kept), 3)).tolist():
        one = int(first * len(rest))
        two = (one + 1 + int(second * (len(rest) - 1))) % len(rest)
        better, worse = (one, two) if values[rest[one]] <= values[rest[two]] else (two, one)
        difference = values[rest[worse]] - values[rest[better]]
        upset = difference < -temperature * math.log1p(-luck)
        kept.append(rest.pop(worse if upset else better))
    return kept

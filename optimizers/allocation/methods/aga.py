"""The paper's adaptive genetic algorithm (AGA).

A chromosome has one bit per option, and each task's segment holds exactly one 1.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from orgcast.optimizers.allocation.attempt import Attempt
from orgcast.optimizers.allocation.limits import random_feasible
from orgcast.optimizers.allocation.problem import FitProblem
from orgcast.optimizers.parameters import ranged
from orgcast.optimizers.search import Result
from orgcast.scenarios.arrays import Floats, Ints
from orgcast.scenarios.errors import InputError

Bits = NDArray[np.bool_]


@dataclass(frozen=True)
class Breeding:
    population: int = ranged(50, 2, 100_000)
    ceiling: float = ranged(100.0, 1, 1e9)
    """M: the roulette wheel favours an individual by M less its distance."""
    elite: int = ranged(1, 0, 100_000)
    """How many of the best pass on unchanged."""
    generations: int = ranged(500, 1, 1e9)

    def __post_init__(self) -> None:
        if self.elite >= self.population:
            raise InputError("the parameter elite must be below population")


@dataclass(frozen=True)
class Parameters(Breeding):
    """Each rate is at its maximum up to average fitness, and falls to its minimum at the best."""

    crossover_max: float = ranged(0.45, 0, 1)
    crossover_min: float = ranged(0.25, 0, 1)
    mutation_max: float = ranged(0.004, 0, 1)
    mutation_min: float = ranged(0.002, 0, 1)

    def __post_init__(self) -> None:
        super().__post_init__()
        for rate in ("crossover", "mutation"):
            if (low := getattr(self, f"{rate}_min")) > (high := getattr(self, f"{rate}_max")):
                raise InputError(
                    f"the parameter {rate}_min, {low:g}, is above {rate}_max, {high:g}"
                )


def search(attempt: Attempt, parameters: Parameters) -> Result[Ints]:
    generations = _evolve(attempt.problem, attempt.start, attempt.rng, parameters)
    return attempt.iterate(generations, parameters.generations)


def adaptive_rate(fitness: Floats, population: Floats, high: float, low: float) -> Floats:
    """`high` up to the population's average fitness, falling in a line to `low` at its best."""
    average = population.mean()
    lead = max(population.max() - average, 1e-12)
    return np.asarray(high - (high - low) * ((fitness - average) / lead).clip(0, 1))


def encode(problem: FitProblem, allocations: Ints) -> Bits:
    return np.asarray(allocations[..., problem.task] == problem.options)


def decode(problem: FitProblem, bits: Bits, rng: np.random.Generator) -> Ints:
    """Where a cut has left a segment with two ones or none, picks among them or all at random."""
    keys = bits + rng.random(bits.shape) / 2
    winner = keys == np.maximum.reduceat(keys, problem.first, axis=1)[:, problem.task]
    return np.asarray(np.maximum.reduceat(winner * problem.options, problem.first, axis=1))


def _evolve(
    problem: FitProblem, start: Ints, rng: np.random.Generator, settings: Parameters
) -> Iterator[tuple[Ints, float]]:
    """Yields each generation's best. A child that breaks a limit gives way to its parent."""
    size = settings.population
    people = random_feasible(problem, size, start, rng)
    scores = problem.score(people)
    while True:
        fitness = settings.ceiling - scores + 1e-12
        parents = rng.choice(size, size, p=fitness / fitness.sum())
        children = _cross(problem, people[parents], fitness[parents], fitness, rng, settings)
        rate = adaptive_rate(
            settings.ceiling - problem.score(children),
            fitness,
            settings.mutation_max,
            settings.mutation_min,
        )
        # A double-point mutation: one bit goes on, and the other 1 of its segment goes off.
        child, option = np.nonzero(rng.random((size, len(problem.unit))) < rate[:, None])
        children[child, problem.task[option]] = option
        children = np.where(problem.feasible(children)[:, None], children, people[parents])
        children[: settings.elite] = people[np.argsort(scores, kind="stable")[: settings.elite]]
        people, scores = children, problem.score(children)
        yield people[scores.argmin()], float(scores.min())


def _cross(
    problem: FitProblem,
    parents: Ints,
    fitness: Floats,
    population: Floats,
    rng: np.random.Generator,
    settings: Parameters,
) -> Ints:
    """Two-point crossover of neighbouring rows, at a rate set by the fitter of the two."""
    bits, pairs = encode(problem, parents), len(parents) // 2
    one, other = slice(0, 2 * pairs, 2), slice(1, 2 * pairs, 2)
    fitter = np.maximum(fitness[one], fitness[other])
    rate = adaptive_rate(fitter, population, settings.crossover_max, settings.crossover_min)
    cuts = np.sort(rng.integers(len(problem.unit) + 1, size=(pairs, 2)))
    swapped = (cuts[:, :1] <= problem.options) & (problem.options < cuts[:, 1:])
    swapped &= (rng.random(pairs) < rate)[:, None] & (bits[one] != bits[other])
    bits[one] ^= swapped
    bits[other] ^= swapped
    return decode(problem, bits, rng)

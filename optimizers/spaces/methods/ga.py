"""The genetic algorithm of Qian, Ma and Feng (2018), with (lambda + mu) selection."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from orgcast.optimizers.parameters import ranged
from orgcast.optimizers.spaces.compiled import covered_worth
from orgcast.optimizers.spaces.problem import Division, SpaceProblem
from orgcast.scenarios.arrays import Floats, Ints

Population = NDArray[np.bool_]
"""Indexed by chromosome, space and person."""


@dataclass(frozen=True)
class Parameters:
    """The paper gives no values, so these are ours."""

    population: int = ranged(100, 2, 10_000)
    """Lambda."""
    offspring: int = ranged(200, 1, 10_000)
    """Mu."""
    generations: int = ranged(400, 1, 1_000_000)
    crossover: float = ranged(0.8, 0, 1)
    mutation: float = ranged(3.0, 0, 1000)
    """How many of a child's bits flip, on average."""

    @property
    def steps(self) -> int:
        return self.generations


def defaults(problem: SpaceProblem) -> Parameters:
    return Parameters()


def slots_for(problem: SpaceProblem) -> int:
    """The most spaces that a chromosome holds."""
    return min(problem.max_spaces or math.ceil(2 * math.sqrt(problem.people)), problem.people)


def search(
    problem: SpaceProblem, parameters: Parameters, seed: int
) -> Iterator[tuple[Division, float]]:
    """The best division of each generation and its bits, without end."""
    rng = np.random.default_rng(seed)
    slots, size = slots_for(problem), parameters.population
    # About one space for each person: with even odds for every bit, all would share a space.
    parents = rng.random((size, slots, problem.people), dtype=np.float32) < 1 / max(2, slots)
    bits = _bits(problem, parents)
    while True:
        children = _breed(parents, parameters, rng)
        # Children come first and so win ties, which lets a space that is still too small drift.
        pool = np.concatenate([children, parents])
        pool_bits = np.concatenate([_bits(problem, children), bits])
        chosen = multiply(pool_bits, size)
        parents, bits = pool[chosen], pool_bits[chosen]
        spaces = (np.flatnonzero(row) for row in parents[0] if row.sum() >= problem.min_size)
        yield Division(tuple(spaces)), float(bits[0])


def multiply(bits: Floats, size: int) -> Ints:
    """Equations 11 to 13: the best `size`, copied in proportion to their lead over the worst."""
    best = np.argsort(bits.round(6), kind="stable")[:size]
    fitness = bits.max() - bits[best]
    if fitness.max() < 1e-6:
        return best
    # Rounding the running total up keeps the population's size, and a copy of the best.
    ends = np.ceil(size * np.cumsum(fitness) / fitness.sum() - 1e-9).astype(np.int64)
    return np.repeat(best, np.diff(ends, prepend=0))


def _breed(parents: Population, parameters: Parameters, rng: np.random.Generator) -> Population:
    """One-point crossover of pairs chosen with equal chances, and then bit flips."""
    strings = parents.reshape(len(parents), -1)
    pairs, length = math.ceil(parameters.offspring / 2), strings.shape[1]
    first, second = strings[rng.integers(len(strings), size=(2, pairs))]
    points = np.where(rng.random(pairs) < parameters.crossover, rng.integers(length, size=pairs), 0)
    swapped = (first ^ second) & (np.arange(length) < points[:, None])
    children = np.concatenate([first ^ swapped, second ^ swapped])[: parameters.offspring]
    flips = rng.binomial(children.size, min(0.5, parameters.mutation / length))
    children.reshape(-1)[rng.choice(children.size, flips, replace=False)] ^= True
    return children.reshape(-1, *parents.shape[1:])


def _bits(problem: SpaceProblem, population: Population) -> Floats:
    """A space below the least size reads as empty."""
    sizes = population.sum(axis=2)
    real = sizes >= problem.min_size
    counts = zip(real.sum(axis=1).tolist(), (sizes * real).sum(axis=1).tolist(), strict=True)
    scratch = np.empty(problem.people, dtype=np.bool_)
    saved = [covered_worth(problem.worth, one, scratch) for one in population & real[:, :, None]]
    model = [problem.model_bits(*count) for count in counts]
    return np.asarray(np.subtract(model, saved) + problem.empty_bits)

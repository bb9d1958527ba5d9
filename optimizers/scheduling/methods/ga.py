"""The plain genetic algorithm that Wang et al. (2018) compare theirs with."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from orgcast.optimizers.parameters import ranged
from orgcast.optimizers.scheduling.genetic import Breeder, Breeding
from orgcast.optimizers.scheduling.run import Run


@dataclass(frozen=True)
class Parameters(Breeding):
    crossover: float = ranged(0.85, 0, 1)


def search(run: Run, parameters: Parameters) -> None:
    """Roulette selection that keeps the best, one-point crossover and one-point mutation."""

    def generations() -> Iterator[None]:
        size = parameters.population
        genes, scores = breeder.founders(size, size)
        while True:
            leader = int(scores.argmin())
            elite, elite_score = genes[leader], scores[leader]
            parents = genes[breeder.rng.choice(size, size, p=breeder.roulette(scores))]
            crossed = breeder.cross(parents, np.full(size, parameters.crossover), points=1)
            genes = breeder.mutate(crossed, parameters.mutation, np.ones(size, dtype=np.int64))
            scores = breeder.score(genes)
            worst = int(scores.argmax())
            genes[worst], scores[worst] = elite, elite_score
            yield

    breeder = Breeder(run)
    breeder.evolve(generations(), parameters.generations)

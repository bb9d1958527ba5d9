"""The Enhanced Grouping Genetic Algorithm, as published by Tunnukij and Hicks (2009)."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from orgcast.optimizers.parameters import ranged
from orgcast.optimizers.teams import operators
from orgcast.optimizers.teams.problem import Graph, Grouping, TeamProblem
from orgcast.optimizers.teams.repair import repair


@dataclass(frozen=True)
class Parameters:
    """The paper's values. It does not state its two rates, so those are ours."""

    population: int = ranged(1000, 2, 100_000)
    generations: int = ranged(50, 1, 1_000_000)
    crossover: float = ranged(0.9, 0, 1)
    """Children by crossover in each generation, as a share of the population."""
    mutation: float = ranged(0.3, 0, 1)
    """Children by mutation, likewise."""
    elite: float = ranged(0.15, 0, 1)


def defaults(problem: TeamProblem) -> Parameters:
    return Parameters()


def search(problem: TeamProblem, parameters: Parameters, seed: int) -> Iterator[Grouping]:
    """The best grouping of each generation, without end."""
    rng = np.random.default_rng(seed)
    graph, size = _published_range(problem.graph), parameters.population
    fallback = repair(problem.graph, problem.fallback.copy(), rng)
    assert fallback is not None
    population = [
        repair(graph, operators.random_genes(graph, rng, graph.max_teams), rng) or fallback
        for _ in range(size)
    ]
    while True:
        children = []
        for _ in range(round(parameters.crossover * size / 2)):
            first, second = operators.choose_parents(population, rng)
            children.append(operators.inject(first.genes, second.genes, rng))
            children.append(operators.inject(second.genes, first.genes, rng))
        for index in rng.integers(size, size=round(parameters.mutation * size)):
            children.append(operators.mutate(graph, population[index].genes, rng))
        pool = population + [child for genes in children if (child := repair(graph, genes, rng))]
        yield max(pool, key=lambda grouping: grouping.efficacy)
        population = operators.survivors(pool, size, parameters.elite, rng)


def _published_range(graph: Graph) -> Graph:
    """From 2 teams to one fewer than the members or the tasks, as far as the limits allow."""
    least = min(max(2, graph.min_teams), graph.max_teams)
    most = min(graph.bundles, len(graph.size) - graph.bundles) - 1
    return graph._replace(min_teams=least, max_teams=max(least, min(most, graph.max_teams)))

"""EnGGA's genetic operators (Tunnukij and Hicks 2009). What they return still needs repair."""

from collections.abc import Sequence

import numpy as np
from numpy.random import Generator

from orgcast.optimizers.teams.problem import UNPLACED, Graph, Grouping
from orgcast.scenarios.arrays import Ints

MATE_SAMPLE = 0.3
"""The share of the population that is searched for a second parent unlike the first."""


def random_genes(graph: Graph, rng: Generator, most: int) -> Ints:
    """Up to `most` teams, each with a member and a task; everything else goes anywhere."""
    count = int(rng.integers(graph.min_teams, most + 1))
    genes = rng.integers(count, size=len(graph.size))
    for section in (genes[: graph.bundles], genes[graph.bundles :]):
        section[rng.permutation(len(section))[:count]] = np.arange(count)
    return genes


def choose_parents(population: Sequence[Grouping], rng: Generator) -> tuple[Grouping, Grouping]:
    """Two parents with equal chances, which differ unless the sample holds no other grouping."""
    first = population[int(rng.random() * len(population))]
    for _ in range(max(1, round(MATE_SAMPLE * len(population)))):
        second = population[int(rng.random() * len(population))]
        if second.efficacy != first.efficacy or second.genes.tobytes() != first.genes.tobytes():
            break
    return first, second


def inject(host: Ints, donor: Ints, rng: Generator) -> Ints:
    """The host, with the donor's teams between two crossover points put in whole."""
    count = int(donor.max()) + 1
    one = int(rng.random() * (count + 1))
    other = (one + 1 + int(rng.random() * count)) % (count + 1)
    # The group section has no order of its own, so any teams may lie between the points.
    chosen = rng.permutation(count) < abs(one - other)
    return np.where(chosen[donor], donor + (host.max() + 1), host)


def mutate(graph: Graph, parent: Ints, rng: Generator) -> Ints:
    """Eliminate a team where there are more than two, and otherwise divide one."""
    if parent.max() + 1 > max(2, graph.min_teams):
        return eliminate(parent, rng)
    return divide(graph, parent, rng)


def eliminate(parent: Ints, rng: Generator) -> Ints:
    """Unplace the members and tasks of one team."""
    return np.where(parent == rng.integers(parent.max() + 1), UNPLACED, parent)


def divide(graph: Graph, parent: Ints, rng: Generator) -> Ints:
    """Split a team in two, each half with one member and one task; unplace the rest of it.

    With no team of two members and two tasks, it eliminates one, for repair to start afresh.
    """
    members, tasks = parent[: graph.bundles], parent[graph.bundles :]
    divisible = np.flatnonzero((np.bincount(members) > 1) & (np.bincount(tasks) > 1))
    if not len(divisible):
        return eliminate(parent, rng)
    team = divisible[rng.integers(len(divisible))]
    child = np.where(parent == team, UNPLACED, parent)
    for offset, section in ((0, members), (graph.bundles, tasks)):
        founders = offset + rng.permutation(np.flatnonzero(section == team))[:2]
        child[founders] = team, members.max() + 1
    return child


def survivors(pool: Sequence[Grouping], size: int, elite: float, rng: Generator) -> list[Grouping]:
    """The best `elite` share of `size`, best first, then a roulette weighted by rank."""
    ranked = sorted(pool, key=lambda grouping: -grouping.efficacy)
    kept = round(elite * size)
    weights = np.arange(len(ranked), 0, -1)
    drawn = rng.choice(len(ranked), size - kept, p=weights / weights.sum())
    return ranked[:kept] + [ranked[index] for index in drawn]

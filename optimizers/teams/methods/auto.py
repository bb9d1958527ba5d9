"""The default search for teams: EnGGA's operators, with every child improved by annealing."""

import math
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial

import numpy as np

from orgcast.optimizers.parameters import ranged
from orgcast.optimizers.teams import operators
from orgcast.optimizers.teams.annealing import Schedule, anneal
from orgcast.optimizers.teams.problem import UNPLACED, Graph, Grouping, TeamProblem
from orgcast.optimizers.teams.repair import repair
from orgcast.scenarios.arrays import Ints

_BROOD = 4  # children in a generation: fixed, so that the result is the same on any machine
_MOST_WORK = 800_000_000  # for a whole search, in the annealer's units
_NEWCOMERS, _CROSSED, _ELIMINATED = 0.15, 0.55, 0.15  # shares of children; the rest are divided


@dataclass(frozen=True)
class Parameters:
    population: int = ranged(20, 2, 10_000)
    generations: int = ranged(50, 1, 1_000_000)
    sweeps: int = ranged(150, 1, 100_000)
    """Roughly how often annealing offers each person and task a move, in each child."""
    temperature: float = ranged(0.6, 0.001, 100)


def defaults(problem: TeamProblem) -> Parameters:
    """Work grows with the matrix up to a ceiling: generations give way first, and then sweeps."""
    graph, usual = problem.graph, Parameters()
    affordable = _MOST_WORK // (_BROOD * _sweep_work(graph))
    generations = max(3, min(usual.generations, affordable // usual.sweeps, 2 * len(graph.size)))
    return Parameters(
        population=min(usual.population, max(_BROOD, generations // 2)),
        generations=generations,
        sweeps=max(10, min(usual.sweeps, affordable // generations)),
    )


def search(problem: TeamProblem, parameters: Parameters, seed: int) -> Iterator[Grouping]:
    """The best grouping after each generation. It ends only at an efficacy of one."""
    rng = np.random.default_rng(seed)
    population: list[Grouping] = []
    born = 0
    with ThreadPoolExecutor(_BROOD) as threads:
        while not population or population[0].efficacy < 1:
            parents = population if born >= parameters.population else []
            brood = threads.map(partial(_child, problem, parameters, parents), rng.spawn(_BROOD))
            # One grouping for each efficacy: near-copies would soon crowd out all variety.
            distinct = {one.efficacy: one for one in (*population, *brood)}
            ranked = sorted(distinct.values(), key=lambda one: -one.efficacy)
            population = ranked[: parameters.population]
            born += _BROOD
            yield population[0]


def _sweep_work(graph: Graph) -> int:
    return 8 * len(graph.size) + 2 * len(graph.edges)


def _child(
    problem: TeamProblem,
    parameters: Parameters,
    parents: Sequence[Grouping],
    rng: np.random.Generator,
) -> Grouping:
    graph, chance = problem.graph, rng.random()
    temperature = parameters.temperature * math.exp(rng.uniform(-0.7, 0.3))
    if not parents or chance < _NEWCOMERS:
        genes, ambition = _newcomer(graph, rng), rng.uniform(0.2, 1.4)
    else:
        first, second = operators.choose_parents(parents, rng)
        ambition = first.efficacy * rng.uniform(0.7, 1.5)
        temperature *= 0.6  # cool enough to keep what the parents gave
        if chance < _NEWCOMERS + _CROSSED:
            genes = operators.inject(first.genes, second.genes, rng)
        elif chance < _NEWCOMERS + _CROSSED + _ELIMINATED:
            genes = operators.eliminate(first.genes, rng)
        else:
            genes = operators.divide(graph, first.genes, rng)
    if repair(graph, genes, rng) is None:
        genes = parents[0].genes if parents else problem.fallback
    schedule = Schedule(temperature, parameters.sweeps * _sweep_work(graph), ambition)
    child = repair(graph, anneal(graph, genes, schedule, int(rng.integers(2**63))), rng)
    assert child is not None
    return child


def _newcomer(graph: Graph, rng: np.random.Generator) -> Ints:
    """A few founders with their own tasks, around whom repair builds the teams.

    Wholly random teams all look alike in a large, dense matrix, and annealing just merges them.
    """
    # A random ceiling, or groupings with few teams would hardly be tried.
    most = graph.min_teams * ((graph.max_teams + 1) / graph.min_teams) ** rng.random() ** 0.5
    count = int(rng.integers(graph.min_teams, min(int(most), graph.max_teams) + 1))
    genes = np.full(len(graph.size), UNPLACED)
    claim = np.zeros(len(genes))
    for team, founder in enumerate(rng.permutation(graph.bundles)[:count]):
        tasks = graph.edges[graph.starts[founder] : graph.starts[founder + 1]]
        bids = rng.random(len(tasks))
        won = bids > claim[tasks]
        genes[founder] = genes[tasks[won]] = team
        claim[tasks[won]] = bids[won]
    return genes

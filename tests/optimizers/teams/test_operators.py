from collections import Counter

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from support.grouping import few_tasks_each, matrix

from orgcast.optimizers.teams import operators
from orgcast.optimizers.teams.annealing import Schedule, anneal
from orgcast.optimizers.teams.incidence import incidence
from orgcast.optimizers.teams.limits import TeamLimits, rules_for
from orgcast.optimizers.teams.methods.engga import Parameters
from orgcast.optimizers.teams.packing import pack
from orgcast.optimizers.teams.problem import UNPLACED, Grouping, team_problem
from orgcast.optimizers.teams.repair import repair
from orgcast.scenarios.errors import InfeasibleError


def prepare(activity, **limits):
    found, limits = incidence(activity, 0.1), TeamLimits(**limits)
    rules = rules_for(found, limits)
    return found.ones, rules, team_problem(found.ones, rules, pack(rules, limits))


def valid_efficacy(ones, rules, genes):
    """Asserts every rule, and returns the efficacy."""
    bundles, tasks = np.split(genes, [len(rules.sizes)])
    members = bundles[rules.bundle]
    sizes = Counter(members.tolist())
    assert genes.min() >= 0
    assert set(tasks.tolist()) == set(sizes)
    assert rules.min_teams <= len(sizes) <= rules.max_teams
    assert all(rules.min_size <= size <= rules.max_size for size in sizes.values())
    assert all(len(set(bundles[list(group)])) == len(group) for group in rules.apart)
    blocks = members[:, None] == tasks
    return (ones & blocks).sum() / (ones.sum() + (blocks & ~ones).sum())


@settings(max_examples=300)
@given(st.integers(0, 10**6), st.booleans())
def test_repair_and_annealing_always_give_valid_groupings(seed, with_pairs):
    rng = np.random.default_rng(seed)
    people, low, fewest = (int(rng.integers(*span)) for span in ((4, 20), (1, 4), (1, 4)))
    pairs = [[f"p{i}" for i in rng.choice(people, 2, replace=False)] for _ in range(4 * with_pairs)]
    try:
        ones, rules, problem = prepare(
            few_tasks_each(people, int(rng.integers(3, 15)), seed),
            min_size=low,
            max_size=low + int(rng.integers(8)),
            min_teams=fewest,
            max_teams=fewest + int(rng.integers(8)),
            together=pairs[:2],
            apart=pairs[2:],
        )
    except InfeasibleError:
        assume(False)
    graph = problem.graph
    child = repair(graph, rng.integers(UNPLACED, rng.integers(12), len(graph.size)), rng)
    if child is None:
        assert with_pairs
        child = repair(graph, problem.fallback.copy(), rng)
    assert child.efficacy == pytest.approx(valid_efficacy(ones, rules, child.genes))
    for schedule in (Schedule(0.3, 5000, 1.0), Schedule(30, 5000)):
        improved = anneal(graph, child.genes, schedule, seed)
        assert valid_efficacy(ones, rules, improved) >= child.efficacy - 1e-12


def test_repair_removes_teams_with_no_task_and_places_by_efficacy():
    _, _, problem = prepare(matrix([[1, 1, 0], [0, 0, 1], [1, 1, 0], [0, 0, 1]]))
    genes = np.array([5, 2, 7, UNPLACED, 5, UNPLACED, 2])
    child = repair(problem.graph, genes, np.random.default_rng(0))
    assert (child.genes.tolist(), child.efficacy) == ([0, 1, 0, 1, 0, 0, 1], 1)


def test_a_lone_team_gains_a_second_from_the_unplaced():
    _, _, problem = prepare(matrix(np.ones((4, 3))), min_teams=2)
    genes = np.array([0, 0, UNPLACED, UNPLACED, 0, UNPLACED, UNPLACED])
    child = repair(problem.graph, genes, np.random.default_rng(0))
    assert child.genes.tolist() == [0, 0, 1, 1, 0, 1, 1]


@given(st.integers(0, 10**6))
def test_crossover_injects_whole_teams_and_leaves_the_rest(seed):
    rng = np.random.default_rng(seed)
    host, donor = rng.permutation(20) % 4, rng.permutation(20) % 5
    child = operators.inject(host, donor, rng)
    injected = child > host.max()
    assert injected.any()
    assert (child[~injected] == host[~injected]).all()
    for team in set(child[injected]):
        assert ((child == team) == (donor == donor[child == team][0])).all()


def test_mutation_eliminates_one_of_three_teams_and_divides_one_of_two():
    graph, rng = prepare(matrix(np.ones((6, 6))))[2].graph, np.random.default_rng(0)
    three = np.arange(12) % 3
    child = operators.mutate(graph, three, rng)
    (gone,) = set(three[child == UNPLACED])
    assert (child == np.where(three == gone, UNPLACED, three)).all()

    child = operators.mutate(graph, np.array([0, 1, 1, 1, 1, 1] * 2), rng)
    for section in (child[:6], child[6:]):
        assert Counter(section.tolist()) == {0: 1, 1: 1, 2: 1, UNPLACED: 3}


def test_a_different_second_parent_is_sought_in_30_percent_of_the_population():
    rng = np.random.default_rng(0)
    population = [Grouping(np.array([0, 1]), 0.5)] * 19 + [Grouping(np.array([0, 0]), 0.5)]
    draws = [operators.choose_parents(population, rng) for _ in range(4000)]
    differing = np.mean([first is not second for first, second in draws])
    assert differing == pytest.approx(0.05 + 0.95 * (1 - 0.95**6), abs=0.025)


def test_the_best_15_percent_survive_and_the_rest_are_drawn_by_rank():
    pool = [Grouping(np.array([i]), (i / 4000) ** 5) for i in range(4000)]
    chosen = operators.survivors(pool, 4000, Parameters().elite, np.random.default_rng(0))
    ranks = [int(one.genes[0]) for one in chosen]
    assert ranks[:600] == list(range(3999, 3399, -1))
    assert len(ranks) == 4000
    assert np.mean(ranks[600:]) == pytest.approx(4000 * 2 / 3, rel=0.02)

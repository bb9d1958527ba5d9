import numpy as np
import pytest
from support.allocations import brute_force, posed, random_scenario

from orgcast.optimizers.allocation import problem as problem_module
from orgcast.optimizers.allocation.limits import Effort, feasible_allocation, fittest_allocation
from orgcast.optimizers.allocation.local_search import local_search
from orgcast.optimizers.allocation.solve import allocate
from orgcast.optimizers.allocation.tree import BranchAndBound
from orgcast.optimizers.methods import method_names
from orgcast.optimizers.search import Stop, run_search
from orgcast.scenarios.errors import InfeasibleError
from orgcast.scenarios.files.loading import load_scenario

METHODS = method_names("allocation")


@pytest.mark.parametrize("seed", range(40))
def test_every_method_agrees_with_brute_force(seed):
    scenario, weights = random_scenario(seed), [(0.5, 0.5), (1, 0), (0, 1), (0.1, 0.9)][seed % 4]
    ideal, distances = brute_force(scenario, weights)
    problem = posed(scenario, weights)
    assert list(problem.ideal) == pytest.approx(ideal)
    for method in METHODS:
        if not distances:
            with pytest.raises(InfeasibleError, match="cannot be met"):
                allocate(problem, method=method)
            continue
        result = allocate(problem, method=method, stop=Stop(steps=5), seed=seed)
        # Only feasible allocations are in `distances`.
        assert result.score == pytest.approx(
            distances[tuple(result.best - problem.first)], abs=1e-9
        )
        assert list(result.history) == sorted(result.history, reverse=True)
        assert result.optimal == (method in ("auto", "exact"))
        if result.optimal:
            assert result.score == pytest.approx(min(distances.values()), abs=1e-9)


@pytest.mark.parametrize("seed", range(100, 130))
def test_each_exact_part_finds_the_optimum_unaided(seed):
    scenario = random_scenario(seed, most_tasks=9)
    for weights in ((0.3, 0.7), (1, 0)):
        _, distances = brute_force(scenario, weights)
        problem = posed(scenario, weights)
        if weights == (1, 0):
            found, proven = fittest_allocation(problem, Effort(5))
            assert proven
            assert (found is None) == (not distances)
            assert found is None or problem.score(found) == pytest.approx(min(distances.values()))
        if distances:
            tree = BranchAndBound(problem, problem.first + max(distances, key=distances.get))
            *_, (_, score) = tree
            assert tree.proven
            assert score == pytest.approx(min(distances.values()), abs=1e-9)


def test_local_search_alone_reaches_the_best_feasible_fitness():
    problem = posed(load_scenario("turbine"), (1, 0))
    steps = local_search(problem, feasible_allocation(problem), np.random.default_rng(0))
    assert problem.fitness[run_search(steps, Stop(), 10).best].sum() == pytest.approx(11.90)


def test_a_problem_too_large_for_the_tree_is_searched_and_not_called_optimal(monkeypatch, turbine):
    best = allocate(turbine)
    monkeypatch.setattr(problem_module, "MOST_TABLED", 0)
    monkeypatch.setattr("orgcast.optimizers.allocation.proving.MOST_TABLED", 0)
    searched = allocate(turbine, stop=Stop(steps=10))
    assert not searched.optimal
    assert searched.score == pytest.approx(best.score)

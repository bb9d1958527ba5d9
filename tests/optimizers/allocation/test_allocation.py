from itertools import product

import numpy as np
import pytest
from support.allocations import brute_force, posed, random_scenario

from orgcast.optimizers.allocation import problem as problem_module
from orgcast.optimizers.allocation.limits import Effort, feasible_allocation, fittest_allocation
from orgcast.optimizers.allocation.local_search import local_search
from orgcast.optimizers.allocation.methods.aga import adaptive_rate, decode, encode
from orgcast.optimizers.allocation.solve import allocate, settings_of
from orgcast.optimizers.allocation.tree import BranchAndBound
from orgcast.optimizers.methods import method_names
from orgcast.optimizers.search import Stop, run_search
from orgcast.scenarios.errors import InfeasibleError, InputError
from orgcast.scenarios.files.loading import load_scenario
from orgcast.scenarios.schema import Scenario

METHODS = method_names("allocation")


@pytest.fixture(scope="module")
def turbine():
    return posed(load_scenario("turbine"))


def pair(first, second, **more):
    tasks = [{"id": "i", "options": first}, {"id": "j", "options": second}]
    return Scenario.from_data({"teams": ["a", "b"], "tasks": tasks, **more})


def test_turbine_has_940_feasible_allocations_of_34560(turbine):
    everything = turbine.first + np.array(list(product(*map(range, turbine.counts))))
    assert len(everything) == 34_560
    assert turbine.feasible(everything).sum() == 940
    assert turbine.ideal.fitness == pytest.approx(12.00)


def test_efficiency_weighs_each_direction_by_its_own_task():
    coupling = [{"from": "a", "to": "b", "value": 0.9}, {"from": "b", "to": "a", "value": 0.1}]
    scenario = pair([{"by": "a", "duration": 10}], [{"by": "b", "duration": 30}], coupling=coupling)
    assert posed(scenario).ideal.coordination == pytest.approx(40 / (10 * 1.1 + 30 * 1.9))


@pytest.mark.parametrize(("by", "days", "d"), [("a", 3, 0.9), ("b", 3, 0.5), ("b", 0, 0.5)])
def test_default_coupling_even_of_tasks_that_take_no_time(by, days, d):
    scenario = pair([{"by": "a", "duration": days}], [{"by": by, "duration": 2 * days}])
    assert posed(scenario).ideal.coordination == pytest.approx(1 / (2 - d))


def test_coordination_of_many_tasks():
    tasks = [{"id": f"t{i}", "duration": 1 + i, "by": "ab"[i < 100]} for i in range(150)]
    problem = posed(Scenario.from_data({"teams": ["a", "b"], "tasks": tasks}))
    assert problem.ideal.coordination == pytest.approx((4950 + 1225) / 1.1 + 5000 / 1.5)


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


@pytest.mark.parametrize("method", ["aga", "sga", "pso"])
def test_a_seed_repeats_and_the_search_improves_on_its_start(turbine, method):
    one, again = (allocate(turbine, method=method, seed=3) for _ in range(2))
    assert one.history == again.history
    assert len(one.history) == 500
    assert one.history[-1] < one.history[0]
    assert turbine.feasible(one.best)


def test_the_binary_coding_is_the_papers():
    chromosome = "1000 10 01000 001 1000 100 01 010 10 10"
    problem = posed(load_scenario("turbine"))
    allocation = problem.first + [segment.index("1") for segment in chromosome.split()]
    bits = encode(problem, allocation[None])
    assert "".join(map(str, bits[0].astype(int))) == chromosome.replace(" ", "")
    assert (decode(problem, bits, np.random.default_rng(0)) == allocation).all()


def test_decoding_mends_any_bits(turbine):
    rng = np.random.default_rng(0)
    bits = rng.random((200, 30)) < 0.3
    decoded = decode(turbine, bits, rng)
    assert (turbine.task[decoded] == np.arange(10)).all()
    had_one = np.logical_or.reduceat(bits, turbine.first, axis=1)
    assert (np.take_along_axis(bits, decoded, axis=1) == had_one).all()


def test_rates_fall_from_the_average_to_the_best():
    population = np.array([0.0, 2, 4, 6, 8])
    rates = adaptive_rate(population, population, 0.45, 0.25)
    assert rates == pytest.approx([0.45, 0.45, 0.45, 0.35, 0.25])
    assert adaptive_rate(np.ones(2), np.ones(2), 0.45, 0.25) == pytest.approx([0.45, 0.45])


def test_the_defaults_are_the_papers_and_can_be_changed(turbine):
    assert len(allocate(turbine, method="sga", parameters={"generations": 7}).history) == 7
    aga, pso = settings_of("aga", None), settings_of("pso", None)
    assert (aga.population, aga.ceiling, aga.crossover_max, aga.crossover_min) == (
        50,
        100,
        0.45,
        0.25,
    )
    assert (aga.mutation_max, aga.mutation_min) == (0.004, 0.002)
    assert (pso.population, pso.inertia, pso.c1, pso.c2) == (50, 0.9, 2, 2)
    assert settings_of("sga", {"crossover": "0.8"}).as_adaptive().crossover_min == 0.8


@pytest.mark.parametrize(
    ("method", "parameters", "cause"),
    [
        ("aga", {"crossover_max": 0.1}, "crossover_min, 0.25, is above crossover_max"),
        ("aga", {"populaton": 9}, "did you mean 'population'"),
        ("sga", {"elite": 50}, "below population"),
        ("exact", {"population": 9}, "takes no parameters"),
        ("ga", None, "unknown method"),
    ],
)
def test_bad_parameters(method, parameters, cause):
    with pytest.raises(InputError, match=cause):
        settings_of(method, parameters)


def test_the_limits_that_clash_are_named():
    options = [{"by": "a", "duration": 1, "cost": 9}, {"by": "b", "duration": 9, "cost": 1}]
    limits = {"max_work": 9, "max_cost": 9, "min_quality": 0}
    with pytest.raises(InfeasibleError) as error:
        allocate(posed(pair(options, options, limits=limits)))
    assert (
        str(error.value) == "within max_work 9, the limit max_cost of 9 cannot be met: "
        "the least that any choice of owners gives is 18"
    )
    with pytest.raises(InfeasibleError, match=r"max_work of 1 cannot be met: .* gives is 2"):
        allocate(posed(pair(options, options, limits={"max_work": 1})))


def test_an_allocation_exactly_on_every_limit_is_found():
    options = [{"by": "a", "duration": 0.1, "cost": 0.2}, {"by": "b", "duration": 0.2, "cost": 0.1}]
    problem = posed(pair(options, options, limits={"max_work": 0.3, "max_cost": 0.3}))
    for method in METHODS:
        best = allocate(problem, method=method, stop=Stop(steps=2)).best
        assert sorted(best - problem.first) == [0, 1]


def test_rounding_error_in_large_sums_does_not_break_a_limit():
    costs, limit = (100_000_000.2, 200_000_000.08), 300_000_000.28
    first, second = ([{"by": "a", "duration": 1, "cost": cost}] for cost in costs)
    assert sum(costs) > limit + 1e-9
    assert allocate(posed(pair(first, second, limits={"max_cost": limit}))).optimal

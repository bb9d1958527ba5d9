import math
from statistics import median

import numpy as np
import pytest

from orgcast.optimizers.scheduling.methods.improved_ga import annealing_selection, crossover_chances
from orgcast.optimizers.scheduling.solve import plan_project
from orgcast.optimizers.search import Stop
from orgcast.scenarios.errors import InputError


@pytest.mark.parametrize("seeds", [5, pytest.param(30, marks=pytest.mark.slow)])
def test_the_improved_ga_matches_the_paper_on_phone(phone, seeds):
    plans = [plan_project(phone, method="improved-ga", seed=seed) for seed in range(seeds)]
    assert median(plan.objective for plan in plans) <= 75.46
    assert {len(plan.history) for plan in plans} == {800}


@pytest.mark.parametrize("method", ["improved-ga", "ga"])
def test_a_run_starts_from_random_plans_and_repeats(phone, method):
    settings = {"generations": "60", "population": 9}
    first, again, other = (
        plan_project(phone, method=method, seed=seed, parameters=settings) for seed in (1, 1, 2)
    )
    assert first == again != other
    assert len(first.history) == 60
    assert list(first.history) == sorted(first.history, reverse=True)
    assert first.history[0] > 85 and first.history[-1] == pytest.approx(first.objective)


def test_the_stall_stop(phone):
    history = plan_project(phone, method="improved-ga", stop=Stop(stall=7)).history
    assert history[-9] > history[-8] == history[-1]


def test_crossover_is_rarer_for_the_fit():
    chances = crossover_chances(np.array([10.0, 15, 20, 35]), 0.85, 0.65)
    assert chances == pytest.approx([0.65, 0.75, 0.85, 0.85])


def test_annealing_keeps_the_three_best_and_lets_the_worse_through_at_its_rate():
    rng, out = np.random.default_rng(0), math.inf
    scores = np.array([1, 5, out, out, 2, 7, out, out, 3, out, out, out])
    chosen = [annealing_selection(scores, 4.0, rng) for _ in range(3000)]
    assert {tuple(kept[:3]) for kept in chosen} == {(0, 4, 8)}
    assert np.mean([kept[3] == 5 for kept in chosen]) == pytest.approx(math.exp(-2 / 4), abs=0.03)
    assert annealing_selection(scores, 0.0, rng)[3] == 1


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"populaton": 9}, "did you mean 'population'"),
        ({"mutation": 2}, "from 0 to 1"),
        ({"crossover_min": 0.9}, "must not be above crossover_max"),
    ],
)
def test_bad_parameters_are_refused(phone, parameters, message):
    with pytest.raises(InputError, match=message):
        plan_project(phone, method="improved-ga", parameters=parameters)

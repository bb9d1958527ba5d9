import pytest
from support.scheduling import best_outcome, outcomes, random_project

from orgcast.optimizers.scheduling.front import pareto_front
from orgcast.optimizers.search import Stop


@pytest.mark.parametrize(
    "seed", [*range(10), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(10, 60))]
)
def test_the_front_agrees_with_brute_force(seed):
    project = random_project(seed, 6, limits=seed % 4 == 0)
    if not (points := {(round(days, 7), round(cost, 7)) for days, cost in outcomes(project)}):
        project = random_project(seed, 6, limits=False)
        points = {(round(days, 7), round(cost, 7)) for days, cost in outcomes(project)}
    beaten = {p for p in points for q in points if q != p and q[0] <= p[0] and q[1] <= p[1]}
    front = pareto_front(project)
    found = [(round(plan.duration, 7), round(plan.cost, 7)) for plan in front.plans]
    assert found == sorted(points - beaten)
    assert front.complete and front.best.status == "optimal"
    assert front.best.objective == pytest.approx(best_outcome(project)[0])


def test_a_front_cut_short_says_so_and_has_both_ends(phone):
    front = pareto_front(phone, stop=Stop(steps=2))
    assert front.to_frame().duration.iloc[[0, -1]].tolist() == pytest.approx(
        [45.5, 45.756], abs=5e-4
    )
    assert not front.complete and front.best.status == "feasible"
    assert "not proven" in front.warnings[-1]

import pytest
from support.scheduling import project_of

from orgcast.optimizers.methods import method_names
from orgcast.optimizers.scheduling.solve import plan_project
from orgcast.optimizers.search import Stop
from orgcast.scenarios.errors import InfeasibleError

METHODS = method_names("scheduling")


def three_tasks(**limits):
    options = [
        {"by": "quick", "duration": 1, "cost": 0.4, "quality": 0.1},
        {"by": "cheap", "duration": 3, "cost": 0.1, "quality": 0.2},
    ]
    tasks = [{"id": name, "options": options} for name in "abc"]
    return project_of(tasks=tasks, teams=[{"id": "quick"}, {"id": "cheap"}], limits=limits)


@pytest.mark.parametrize(
    ("limits", "message"),
    [
        ({"max_work": 2.5}, "max_work of 2.5 cannot be met: the least .* is 3$"),
        ({"max_cost": 0.3 - 1e-8}, "max_cost of 0.29999999 cannot be met: the least .* is 0.3$"),
        ({"min_quality": 1}, "min_quality of 1 cannot be met: the most .* is 0.6$"),
        ({"max_work": 2, "min_quality": 1}, "max_work of 2 .*; the limit min_quality of 1"),
        ({"max_work": 5, "max_cost": 0.7}, "^within max_work 5, the limit max_cost .* is 0.9$"),
        (
            {"max_work": 5, "max_cost": 1, "min_quality": 0.5},
            "^within max_work 5, the limit min_quality .* the most .* is 0.4$",
        ),
    ],
)
def test_unmeetable_limits_are_named_with_the_best_attainable(limits, message):
    with pytest.raises(InfeasibleError, match=message):
        plan_project(three_tasks(**limits))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("limits", "cheap"),
    [
        ({"max_cost": 0.3}, 3),
        ({"min_quality": 0.6 + 9e-10}, 3),
        ({"max_work": 5, "max_cost": 0.9}, 1),
    ],
)
def test_a_limit_that_is_just_met(method, limits, cheap):
    plan = plan_project(three_tasks(**limits), method=method, stop=Stop(steps=10))
    assert [slot.by for slot in plan.tasks].count("cheap") == cheap

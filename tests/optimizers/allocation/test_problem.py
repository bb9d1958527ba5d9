from itertools import product

import numpy as np
import pytest
from support.allocations import pair, posed

from orgcast.scenarios.schema import Scenario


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

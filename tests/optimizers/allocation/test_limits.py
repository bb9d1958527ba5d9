import pytest
from support.allocations import pair, posed

from orgcast.optimizers.allocation.solve import allocate
from orgcast.optimizers.methods import method_names
from orgcast.optimizers.search import Stop
from orgcast.scenarios.errors import InfeasibleError

METHODS = method_names("allocation")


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

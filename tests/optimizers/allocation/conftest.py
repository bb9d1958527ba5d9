import pytest
from support.allocations import posed

from orgcast.scenarios.files.loading import load_scenario


@pytest.fixture(scope="module")
def turbine():
    return posed(load_scenario("turbine"))

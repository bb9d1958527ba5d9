import numpy as np
import pytest
from support.grouping import few_tasks_each, matrix

from orgcast.optimizers.methods import method_names
from orgcast.optimizers.teams.limits import TeamLimits
from orgcast.optimizers.teams.solve import form_teams
from orgcast.scenarios.errors import InfeasibleError, InputError

SEVEN = matrix(np.eye(7))
RING = [[f"p{i}", f"p{(i + 1) % 5}"] for i in range(5)]


@pytest.mark.parametrize(
    ("limits", "message"),
    [
        ({"min_size": 8}, "min-size is 8, but the people with activity number 7"),
        ({"max_size": 2, "max_teams": 3}, "max-size 2 needs 4 or more .* max-teams is 3"),
        ({"min_size": 4, "max_size": 5}, "max-size 5 needs 2 .* min-size 4 allows at most 1"),
        ({"min_teams": 8}, "min-teams is 8, but the people with activity number 7"),
        ({"together": RING, "max_size": 4}, "5 people must stay together .* max-size is 4"),
        ({"together": RING[:2], "apart": [["p0", "p2"]]}, "'p0' and 'p2' must be both"),
        ({"apart": [["p0", "p1", "p2"]], "max_teams": 2}, "apart needs 3 .* max-teams is 2"),
        ({"apart": RING, "max_teams": 2}, r"no teams exist .* max-teams 2, apart \(p0, p1\)"),
    ],
)
def test_impossible_limits_are_named(limits, message):
    with pytest.raises(InfeasibleError, match=message):
        form_teams(SEVEN, limits=TeamLimits(**limits))


def test_too_few_tasks_for_the_teams_is_named():
    with pytest.raises(InfeasibleError, match="each team needs a task"):
        form_teams(matrix(np.ones((6, 2))), limits=TeamLimits(max_size=2))


@pytest.mark.parametrize(
    ("limits", "message"),
    [
        ({"min_size": -1}, "min-size must be a whole number"),
        ({"max_teams": 0}, "max-teams must be a whole number"),
        ({"max_size": 2.5}, "max-size must be a whole number"),
        ({"min_size": 4, "max_size": 3}, "min-size 4 is above max-size 3"),
        ({"together": ["p0", "p1"]}, "lists of two or more people"),
        ({"apart": [["p0", "p0"]]}, "lists of two or more people"),
        ({"apart": [["p0", "P1"]]}, "apart: unknown person 'P1'; did you mean 'p1'"),
    ],
)
def test_malformed_limits_are_refused(limits, message):
    with pytest.raises(InputError, match=message):
        form_teams(SEVEN, limits=TeamLimits(**limits))


@pytest.mark.parametrize("method", method_names("teams"))
def test_a_packing_that_greed_misses_is_found(method):
    # Bundles of 3, 3, 2, 2 and 2 make two teams of six in only one way.
    people = [f"p{i}" for i in range(12)]
    together = [people[:3], people[3:6], people[6:8], people[8:10], people[10:]]
    limits = TeamLimits(min_size=6, max_size=6, together=together)
    result = form_teams(
        few_tasks_each(12, 8, seed=0), limits=limits, method=method, parameters={"population": 8}
    )
    assert [list(team.members) for team in result.teams] == [people[:6], people[6:]]


def test_together_binds_through_somebody_who_is_set_aside():
    limits = TeamLimits(together=[["p0", "p2"], ["p2", "p1"]])
    result = form_teams(matrix([[1, 0], [0, 1], [0, 0]]), limits=limits)
    assert result.teams[0].members == ("p0", "p1")
    assert "cannot place people who are set aside: p2" in result.warnings[-1]

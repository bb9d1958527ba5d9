from datetime import date, datetime

import pytest
from support.files import noted, times


def test_a_team_column_limits_work_only_when_no_resources_do(load):
    staffed = "ID,Duration,Team,Resources\n1,2,Mech,Ann\n2,2,mech,Bo\n3,2,Mech,TBD\n"
    assert set(times(load(staffed)).values()) == {(0, 2)}
    bare = load(staffed, columns={"resources": ""})
    assert max(times(bare).values()) == (4, 6)
    assert noted(bare, "one task at a time", "'Mech'")
    on_links = load(staffed, columns={"resources": ""}, ignore_resources=True)
    assert set(times(on_links).values()) == {(0, 2)}


@pytest.mark.parametrize(
    ("cells", "last"),
    [
        (["Ann", "Bo", "Ann & Bo"], {"Ann": 1, "Bo": 1}),
        (["Ann", "R&D"], {"R&D": 1}),
        (["Ann,Bo[50%]"], {"Ann": 1, "Bo": 0.5}),
        (["Lee, Ann; Lee, Bo[0,5]"], {"Lee, Ann": 1, "Lee, Bo": 0.5}),
    ],
)
def test_resource_names(load, cells, last):
    rows = [[number, 1, cell] for number, cell in enumerate(cells)]
    assert load({"Tasks": [["ID", "Duration", "Resources"], *rows]}).tasks[-1].uses == last


def test_a_people_sheet_makes_engineers_of_resources(load):
    scenario = load(
        {
            "Tasks": [
                ["ID", "Duration", "Resource Names", "Topic"],
                [1, 2, "ann; Rig", "pump"],
                [2, 2, "CAD[2]"],
                [3, 2, "Cy"],
            ],
            "People": [
                ["Name", "Team", "Skills", "Cost/Hour", "Technical"],
                ["Ann", "Mech", "CAD: high, FEA", 50, "high"],
                ["Bo", "Mech", "CAD"],
                ["Cy", "Test"],
            ],
            "Holidays": [["From", "To"], [datetime(2027, 3, 1), datetime(2027, 3, 2)]],
            "Risks": [["Risk", "Owner"], ["Late parts", "Bo"]],
        }
    )
    assert [task.needs for task in scenario.tasks] == [{"CAD": 1}, {"CAD": 2}, {"Cy": 1}]
    assert scenario.resources == {"Rig": 1}
    ann = scenario.engineers[0]
    assert (ann.skills, ann.rate) == ({"CAD": "high", "FEA": "medium"}, 400)
    assert (ann.knows, ann.capabilities) == ({"pump": "very high"}, {"technical": "high"})
    assert scenario.calendar.holidays == (date(2027, 3, 1), date(2027, 3, 2))
    assert noted(scenario, "sheets were not read", "'Risks'")

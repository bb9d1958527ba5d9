import pytest
from openpyxl import load_workbook
from support.files import times, working_days

from orgcast.scenarios.files.loading import load_scenario


def test_the_ghent_workbook_gives_its_baseline(shared):
    path = next((shared / "benchmarks" / "plans").glob("C2011-09*"))
    scenario = load_scenario(path, ignore_resources=True)
    planned = times(scenario)
    sheet = load_workbook(path, data_only=True)["Baseline Schedule"]
    whole, *rows = sheet.iter_rows(min_row=3, values_only=True)
    assert len(rows) == len(planned) == 41
    for row in rows:
        task = scenario.task_by_id[str(row[0])]
        for days, stored in zip(planned[task.id], row[5:7], strict=True):
            assert days == pytest.approx(working_days(whole[5], stored), abs=1e-3)
        assert task.cost + task.rate * task.duration == pytest.approx(row[13], abs=0.01)
    assert max(finish for _, finish in planned.values()) == 56 + 5 / 8
    (spread,) = scenario.ranges
    assert (spread.duration.min, spread.duration.max, len(spread.tasks)) == (0.8, 1.2, 41)
    assert load_scenario(path).resources["Programmers"] == 3

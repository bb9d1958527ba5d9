import random
from datetime import date
from pathlib import Path

import pytest
from support.files import links

from orgcast.scenarios.examples import example_names
from orgcast.scenarios.files.draft import Reading
from orgcast.scenarios.files.loading import load_scenario, read_content
from orgcast.scenarios.files.saving import losses, scenario_bytes
from orgcast.scenarios.schema import Scenario

EVERY_KEY = Path(__file__).parents[2] / "compatibility" / "scenario-1.yaml"
AWKWARD = "010|10|no|null|1.10|1.1|3FS|3|a,b|a;b|a: b|-|Total|=1+1|'=x|[x]|{x|a[2]|李|<<|TBD|A|a|ID"
AWKWARD = [*AWKWARD.split("|"), '"x"', "a  b", "a & b", "2SS+1d", "5%", "é", "e\u0301", "🙂"]
LETTERS = "aA1 .,;:-+[]{}'\"%#\\\n\t\x01\xa0\u2028\U000e0001_x"


def random_scenario(seed, *, organised=True, any_text=True):
    luck = random.Random(seed)

    def name():
        typed = "".join(luck.choices(LETTERS, k=luck.randint(1, 5))).strip()
        return typed if any_text and typed and luck.random() < 0.3 else luck.choice(AWKWARD)

    def names(most):
        return list(dict.fromkeys(name() for _ in range(luck.randint(1, most))))

    def link(task):
        lag = luck.choice([0, 0, luck.randint(-20, 20) / 8, "50%", "-25%"])
        return {"task": task["id"], "type": luck.choice(["FS", "SS", "FF", "SF"]), "lag": lag}

    pools, topic, tasks = names(3), name(), []
    for task in names(7):
        days = luck.randint(1, 400) / 8
        tasks.append(
            {
                "id": task,
                "name": name(),
                "duration": luck.choice([0, days, {"min": days / 2, "likely": days, "max": 60}]),
                "after": [link(before) for before in tasks if luck.random() < 0.4],
                "uses": {pool: luck.choice([0.5, 1, 2]) for pool in pools if luck.random() < 0.5},
                "topic": luck.choice([None, topic]),
                "cost": luck.randint(0, 9999) / 8,
                "done": luck.choice([0, 0, 0.25, 1]),
            }
        )
    data = {"tasks": tasks, "resources": dict.fromkeys(pools, 2), "start": date(2027, 3, 1)}
    data["status_date"] = date(2027, 3, 8) if any(task["done"] for task in tasks) else None
    data["calendar"] = {"week": "mon-thu", "holidays": ["2027-03-02"], "hours_per_day": 10}
    if organised:
        team, *people = names(4)
        data["engineers"] = [
            {
                "id": p,
                "team": team,
                "skills": {s: luck.choice(["low", ("high", 0.25)]) for s in names(2)},
            }
            for p in people
        ]
        data |= {"teams": [team], "spaces": [[team, *people]], "name": name(), "notes": names(2)}
        tasks[0] |= {"tags": names(2), "options": [{"by": team}], "core": luck.random() < 0.5}
    return Scenario.from_data(data)


@pytest.fixture(params=[25, pytest.param(600, marks=pytest.mark.slow)])
def seeds(request):
    return range(request.param)


def there_and_back(scenario, suffix):
    return read_content(scenario_bytes(scenario, suffix), suffix, Reading()).scenario()


@pytest.mark.parametrize("suffix", [".yaml", ".json", ".xlsx"])
def test_whole_forms_keep_any_scenario(suffix, seeds):
    for scenario in map(random_scenario, seeds):
        assert there_and_back(scenario, suffix).model_dump() == scenario.model_dump()


@pytest.mark.parametrize("suffix", [".yaml", ".json", ".xlsx"])
@pytest.mark.parametrize("source", [EVERY_KEY, *example_names()], ids=lambda s: Path(s).stem)
def test_whole_forms_keep_every_key_and_what_was_assumed(suffix, source):
    scenario = load_scenario(source)
    back = there_and_back(scenario, suffix)
    assert back.model_dump() == scenario.model_dump()
    assert back.model_fields_set == scenario.model_fields_set
    assert [r.model_fields_set for r in back.ranges] == [
        r.model_fields_set for r in scenario.ranges
    ]


def test_a_task_list_keeps_the_tasks(seeds):
    for scenario in (random_scenario(seed, organised=False) for seed in seeds):
        back = there_and_back(scenario, ".csv")
        assert back.model_dump()["tasks"] == scenario.model_dump()["tasks"]


def test_ms_project_xml_keeps_a_plan(seeds):
    for scenario in (random_scenario(seed, organised=False, any_text=False) for seed in seeds):
        content = scenario_bytes(scenario, ".xml")
        back = read_content(content, ".xml", Reading()).scenario()
        assert (back.start, back.calendar) == (scenario.start, scenario.calendar)
        assert back.task_by_id.keys() == scenario.task_by_id.keys()
        for task in scenario.tasks:
            kept = back.task_by_id[task.id]
            assert (kept.name, kept.topic, kept.uses) == (task.name, task.topic, task.uses)
            assert (kept.duration, links(kept)) == (task.duration, links(task))
            assert (kept.cost, kept.done) == pytest.approx((task.cost, task.done))
        assert losses(scenario, content, ".xml") == ()

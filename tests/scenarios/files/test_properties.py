import io
import random
import re
import zipfile
from contextlib import suppress
from datetime import date
from pathlib import Path

import pytest
from support.files import written

from orgcast.scenarios.errors import OrgcastError
from orgcast.scenarios.examples import example_names
from orgcast.scenarios.files.draft import Reading
from orgcast.scenarios.files.loading import load_scenario, read_content
from orgcast.scenarios.files.matrix import load_activity
from orgcast.scenarios.files.saving import losses, scenario_bytes
from orgcast.scenarios.files.templates import template_bytes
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
        assert losses(scenario, scenario_bytes(scenario, ".xml"), ".xml") == ()


SCRAPS = [
    b"",
    b"-1",
    b"1e999",
    b"nan",
    b"0",
    b"99999999999999999999",
    b"[",
    b"{a: b}",
    b"[[1]]",
    b"x",
]
SCRAPS += [
    b'"',
    b",",
    b";",
    b"\n",
    b"\x00",
    b"\xff",
    b"%",
    b"*a",
    b"null",
    b"9999-12-31",
    b"\xc2\xb2",
]


def mangled(content, luck):
    """Swaps a few of the file's words for scraps, or for other words of it."""
    if content.startswith(b"PK"):
        source, out = zipfile.ZipFile(io.BytesIO(content)), io.BytesIO()
        victim = luck.choice(
            [
                name
                for name in source.namelist()
                if (name.startswith("xl/") and "heet" in name) or "Strings" in name
            ]
        )
        with zipfile.ZipFile(out, "w") as archive:
            for name in source.namelist():
                part = source.read(name)
                archive.writestr(name, mangled(part, luck) if name == victim else part)
        return out.getvalue()
    pattern = (
        rb"(?<=>)[^<\n]+(?=<)"
        if content.startswith(b"<") and luck.random() < 0.9
        else rb"[\w.%-]+|\S"
    )
    for _ in range(luck.randint(1, 3)):
        words = list(re.finditer(pattern, content)) or [re.match(b"", content)]
        word = luck.choice(words)
        scrap = luck.choice(SCRAPS) if luck.random() < 0.6 else luck.choice(words)[0]
        content = content[: word.start()] + scrap + content[word.end() :]
    return content[: luck.randrange(len(content))] if luck.random() < 0.05 else content


def sample(suffix):
    return (
        template_bytes(suffix)
        if suffix == ".csv"
        else scenario_bytes(load_scenario(EVERY_KEY), suffix)
    )


@pytest.mark.parametrize("rounds", [60, pytest.param(1500, marks=pytest.mark.slow)])
@pytest.mark.parametrize("suffix", [".yaml", ".json", ".csv", ".xlsx", ".xml"])
def test_mangled_scenarios_load_or_are_refused(tmp_path, suffix, rounds):
    content, luck, loaded = sample(suffix), random.Random(7), 0
    for _ in range(rounds):
        with suppress(OrgcastError):
            load_scenario(written(tmp_path / f"s{suffix}", mangled(content, luck)))
            loaded += 1
    assert loaded < rounds


@pytest.mark.parametrize(
    "content", [b"who,a,b\nAnn,1,0\nBo,0,2.5\n", b"person,task,hours\nAnn,a,1\nBo,b,2h\n"]
)
def test_mangled_activity_loads_or_is_refused(tmp_path, content):
    luck, loaded = random.Random(7), 0
    for _ in range(400):
        with suppress(OrgcastError):
            load_activity(written(tmp_path / "m.csv", mangled(content, luck)))
            loaded += 1
    assert 0 < loaded < 400

import json

import pandas as pd
from support.firms import chain, dear_but_quick

import orgcast


def test_a_sweep_is_printed_saved_and_resumed(cli, tmp_path):
    orgcast.save(chain(4, 6), "a.yaml")
    args = "sweep", "a.yaml", "--vary", "tasks.t0.duration=0..4", "--steps", 3, "--workers", 1
    assert "+40.0%" in cli(*args).stdout
    assert [path.name for path in tmp_path.iterdir()] == ["a.yaml"]
    data = json.loads(cli(*args, "--json", "--out", "o").stdout)
    assert [point["duration_mean"] for point in data["points"]] == [6, 8, 10]
    assert list(pd.read_csv("o/sweep.csv").duration_mean) == [6, 8, 10]
    assert (tmp_path / "o/sweep.html").exists()
    assert "Resumed: 3" in cli(*args, "--out", "o").stderr
    assert cli(*args, "--out", "o", "--seed", 1).exit_code == 2
    assert cli(*args, "--method", "sobol").exit_code == 2
    assert cli("sweep", "a.yaml").exit_code == 2


def test_break_even_and_sensitivity(cli, tmp_path):
    for name, scenario in zip(("a.yaml", "b.yaml"), dear_but_quick(), strict=True):
        orgcast.save(scenario, name)
    args = "sweep", "a.yaml", "--against", "b.yaml", "-n", 2, "--workers", 1
    flip = cli(*args, "--break-even", "objective.duration", "--out", "flip").stdout
    assert "flips at objective.duration = 15" in flip
    vary = "--sensitivity", "--vary", "objective.duration=1..50", "--out", "rank"
    assert "better at" in cli(*args, *vary).stdout
    assert json.loads(cli(*args, *vary, "--json").stdout)["influences"][0]["direct"] > 0
    assert (tmp_path / "rank/sensitivity.csv").exists()

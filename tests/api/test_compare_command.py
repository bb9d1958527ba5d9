import json

import pandas as pd
import pytest
from support.firms import chain, firm

import orgcast


def test_gains_are_printed_and_saved(cli, tmp_path):
    orgcast.save(chain(4, 6), "a.yaml")
    (tmp_path / "b.yaml").write_text("extends: a.yaml\ntasks: [{id: t0, duration: 3}]\n")
    data = json.loads(cli("compare", "a.yaml", "b.yaml", "-n", 5, "--json", "--out", "o").stdout)
    assert [result["duration"]["mean"] for result in data["results"]] == [10, 9]
    assert data["gains"][0]["mean"] == pytest.approx(0.1)
    assert list(pd.read_csv("o/compare.csv").scenario) == ["a.yaml", "b.yaml"]
    alone = cli("compare", "a.yaml", "--set", "tasks.t1.duration=8", "-n", 5).stdout
    assert "20.0% worse" in alone
    assert "simulation noise only" in alone
    both = cli("compare", "a.yaml", "b.yaml", "--set", "tasks.t1.duration=16", "-n", 5).stdout
    assert "5.0% better" in both


def test_ready_made_structures_are_offered(cli):
    orgcast.save(firm(), "a.yaml")
    args = "--structure", "by-topic", "--structure", "single-team", "-n", 3, "--workers", 1
    data = json.loads(cli("compare", "a.yaml", *args, "--json").stdout)
    assert data["labels"] == ["a.yaml", "by-topic", "single-team"]
    assert all(gain["mean"] for gain in data["gains"])


def test_a_small_chance_of_missing_the_deadline_is_not_rounded_away(cli, tmp_path):
    # Three runs in 10,000 are late.
    task = "{id: a, duration: {distribution: uniform, min: 0, max: 100}}"
    (tmp_path / "a.yaml").write_text(f"deadline: 99.97\ntasks: [{task}]\n")
    n = "-n", 100_000
    assert "over 99%" in cli("compare", "a.yaml", "--set", "deadline=50", *n).stdout
    assert "over 99%" in cli("sweep", "a.yaml", "--vary", "deadline=50,99.97", *n).stdout
    assert "over 99.9% (" in cli("stress", "a.yaml", *n).stdout

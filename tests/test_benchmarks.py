"""The benchmarks are run by hand, so a name that moves in the source would break one unseen."""

import runpy
import sys
from pathlib import Path

import pytest

FOLDER = Path(__file__).resolve().parents[1] / "benchmarks"
SCRIPTS = [path for path in sorted(FOLDER.glob("*.py")) if "import argparse" in path.read_text()]


@pytest.fixture(autouse=True)
def importable(monkeypatch):
    monkeypatch.syspath_prepend(FOLDER)


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda path: path.name)
def test_a_script_starts_and_offers_a_quick_run(script, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", [script.name, "--help"])
    with pytest.raises(SystemExit, match=r"^0$"):
        runpy.run_path(str(script), run_name="__main__")
    assert "[--quick]" in capsys.readouterr().out


def test_each_papers_experiment_loads():
    for name in runpy.run_path(str(FOLDER / "papers.py"))["EXPERIMENTS"]:
        assert "run" in runpy.run_path(str(FOLDER / "experiments" / f"{name}.py"))

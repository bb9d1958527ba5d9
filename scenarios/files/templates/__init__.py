"""The filled templates that `orgcast new` writes."""

from pathlib import Path

from orgcast.scenarios.files.loading import load_scenario
from orgcast.scenarios.files.saving import scenario_bytes

TEMPLATE_SUFFIXES = (".yaml", ".yml", ".json", ".xlsx", ".csv")

_FOLDER = Path(__file__).parent


def template_bytes(suffix: str) -> bytes:
    """A small organisation, or for .csv a task list, in one of `TEMPLATE_SUFFIXES`."""
    if suffix == ".csv":
        return (_FOLDER / "tasks.csv").read_bytes()
    if suffix in (".yaml", ".yml"):
        return (_FOLDER / "organisation.yaml").read_bytes()
    return scenario_bytes(load_scenario(_FOLDER / "organisation.yaml"), suffix)

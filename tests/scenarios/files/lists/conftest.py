import pytest
from support.files import written

from orgcast.scenarios.files.loading import load_scenario


@pytest.fixture
def load(tmp_path):
    def load(content, **options):
        name = "plan.xlsx" if isinstance(content, dict) else "plan.csv"
        return load_scenario(written(tmp_path / name, content), **options)

    return load

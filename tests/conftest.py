import gc
from contextlib import ExitStack

import pytest
from hypothesis import HealthCheck, settings

from tests.support import Result, write

settings.register_profile(
    "quick", max_examples=4, derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")
gc.set_threshold(100_000, 20, 100)


@pytest.fixture(autouse=True)
def _own_dagster_home(tmp_path, monkeypatch):
    monkeypatch.setenv("DAGSTER_HOME", str(tmp_path / "dagster"))
    monkeypatch.setenv("DAGSTER_DISABLE_TELEMETRY", "1")


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "inventory"


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def compute(tmp_path_factory):
    """Writes a new inventory and returns its result."""
    with ExitStack() as stack:

        def make(**inventory):
            folder = write(tmp_path_factory.mktemp("inventory"), **inventory)
            return stack.enter_context(Result(folder, tmp_path_factory.mktemp("out")))

        yield make

import dagster as dg
import pytest
from dagster._core.storage.defs_state.base import set_defs_state_storage

from nfr_metals.defs.home import dagster_home
from tests.defs.operator import Operator


@pytest.fixture(autouse=True)
def _no_instance_left_over():
    """Dagster's test contexts enter an instance twice. It then stays the current one after it is gone."""
    with set_defs_state_storage(None):
        yield


@pytest.fixture
def operator(folder, out):
    dagster_home()
    with dg.DagsterInstance.ephemeral() as instance:
        yield Operator(instance, folder, out)

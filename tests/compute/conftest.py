from contextlib import ExitStack

import pytest

from tests.support import Result, write


@pytest.fixture(scope="module")
def compute_once(tmp_path_factory):
    """As `compute`, for an inventory that several tests of a module share."""
    with ExitStack() as stack:
        yield lambda **inventory: stack.enter_context(Result(write(tmp_path_factory.mktemp("inventory"), **inventory)))

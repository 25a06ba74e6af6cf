from contextlib import ExitStack

import pytest

from tests.support import Result


@pytest.fixture
def calculate(tmp_path_factory):
    """Gives a generated inventory to the product."""
    with ExitStack() as stack:

        def result_of(inventory):
            folder = inventory.write(tmp_path_factory.mktemp("inventory"))
            return stack.enter_context(Result(folder, tmp_path_factory.mktemp("out")))

        yield result_of

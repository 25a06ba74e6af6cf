import pytest

from tests.laws.generator import generate
from tests.laws.model.figures import Model
from tests.laws.product import differences, figures, seeds


@pytest.mark.parametrize("seed", seeds(4))
def test_every_figure_key_and_tier_is_the_models(calculate, seed):
    inventory = generate(1 + seed)
    assert differences(Model(inventory).figures(), figures(calculate(inventory))) == {}

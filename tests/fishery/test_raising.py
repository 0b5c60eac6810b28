import pytest

from caleta.errors import MethodError
from caleta.fishery.raising import raise_to_landings


def test_the_raised_sample_weighs_the_landings():
    # The sample weighs 1 x 2 + 3 x 6 = 20, so the factor is 5.
    assert raise_to_landings([1, 3], [2, 6], 100) == pytest.approx([5, 15])


def test_an_empty_sample_is_refused():
    with pytest.raises(MethodError, match="weighs nothing"):
        raise_to_landings([0, 0], [2, 6], 100)

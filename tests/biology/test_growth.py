import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from caleta.biology.growth import VonBertalanffy
from caleta.errors import MethodError


def test_half_of_linf_is_reached_after_ln_2_over_k():
    assert VonBertalanffy(100, 0.2, t0=-1).age_at(50) == pytest.approx(np.log(2) / 0.2 - 1)


@given(st.floats(5, 500), st.floats(0.05, 1), st.floats(0, 10))
def test_age_and_length_are_inverse(linf, k, age):
    growth = VonBertalanffy(linf, k, -0.5)
    assert growth.age_at(growth.length_at(age)) == pytest.approx(age, abs=1e-8)


def test_a_plus_group_lasts_for_ever():
    assert VonBertalanffy(100, 0.5).years_between([0, 50], [50, np.nan]) == pytest.approx([2 * np.log(2), np.inf])


def test_a_length_beyond_linf_is_refused():
    with pytest.raises(MethodError, match=r"L∞ \(100\) must exceed the largest length \(101\)"):
        VonBertalanffy(100, 0.2).years_between([90], [101])

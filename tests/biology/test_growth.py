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


def test_derived_quantities_match_hand_arithmetic():
    curve = VonBertalanffy(100, np.log(2))
    assert curve.walford() == pytest.approx((50, 0.5))
    assert VonBertalanffy(100, 0.1).phi_prime == pytest.approx(3)
    assert curve.through(age=3, length=75).t0 == pytest.approx(1)
    # One year passes between 50 and 75, and nothing reaches L∞.
    assert curve.survival_between(50, [75, 120], 0.3) == pytest.approx([np.exp(-0.3), 0])


def test_the_length_key_has_the_curve_as_its_mean_and_loses_the_tail_outside_it():
    lengths = np.arange(0.0, 76, 2) + 1
    key = VonBertalanffy(100, np.log(2)).length_key(lengths, [1, 2], [4, 40 / np.sqrt(2 * np.pi)])
    assert lengths @ key[:, 0] == pytest.approx(50)
    assert key.sum(axis=0) == pytest.approx([1, 0.525], abs=1e-3)

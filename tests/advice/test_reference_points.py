import numpy as np
import pytest

from caleta.advice.reference_points import f_01, f_at_fraction, f_max
from caleta.errors import MethodError


def test_a_parabola_has_its_known_points():
    # The slope of F (2 - F) is 2 - 2F.
    assert f_max(lambda f: f * (2 - f)) == pytest.approx(1)
    assert f_01(lambda f: f * (2 - f)) == pytest.approx(0.9)


def test_a_yield_that_keeps_rising_has_no_fmax():
    # The slope of F / (F + 0.2) falls to a tenth at 0.2 (sqrt(10) - 1).
    assert f_max(lambda f: f / (f + 0.2)) is None
    assert f_01(lambda f: f / (f + 0.2)) == pytest.approx(0.2 * (np.sqrt(10) - 1))


def test_a_fraction_of_the_unfished_value():
    assert f_at_fraction(lambda f: 7 * np.exp(-2 * f), 2 / 3) == pytest.approx(np.log(1.5) / 2)


@pytest.mark.parametrize("collapse", [0.004, 0.03, 0.05, 0.09, 0.8])
def test_the_peak_is_found_however_soon_the_stock_collapses(collapse):
    # Schaefer's yield peaks half-way to collapse, and is zero from there on.
    assert f_max(lambda f: f * np.maximum(collapse - f, 0)) == pytest.approx(collapse / 2)


def test_a_curve_without_values_is_refused():
    with pytest.raises(MethodError, match="has a value at F = 0"):
        f_01(lambda f: f * np.nan)

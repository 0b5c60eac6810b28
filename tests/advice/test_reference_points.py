import numpy as np
import pytest

from caleta.advice.reference_points import f_01, f_at_fraction, f_max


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

import numpy as np
import pytest
from scipy.optimize import curve_fit

from caleta.biology.fecundity import fecundity_from_subsamples, fit_fecundity
from caleta.errors import MethodError


def test_a_subsample_is_raised_to_the_egg_mass():
    assert fecundity_from_subsamples([200, 150], [2.0, 3.0], [0.1, 0.05]) == pytest.approx([4000, 9000])
    with pytest.raises(MethodError, match="record 2 weighs more"):
        fecundity_from_subsamples([200, 150], [2.0, 0.01], [0.1, 0.05])


def test_the_weighted_fit_matches_scipy_and_recovers_the_truth():
    rng = np.random.default_rng(3)
    length, females = np.arange(19.0, 39), rng.integers(2, 80, 20)
    eggs = 1.2 * length**2.5 + rng.normal(0, 600 / np.sqrt(females))
    fit = fit_fecundity(length, eggs, females)
    peer, errors = curve_fit(lambda x, a, b: a * x**b, length, eggs, (1, 2.5), sigma=females**-0.5)
    assert (fit.a.value, fit.b.value) == pytest.approx(peer, rel=1e-5)
    assert (fit.a.standard_error, fit.b.standard_error) == pytest.approx(np.sqrt(np.diag(errors)), rel=1e-3)
    assert fit.b.lower < 2.5 < fit.b.upper
    assert fit.health.ok


def test_empty_classes_add_no_degrees_of_freedom():
    assert fit_fecundity([1, 2, 3, 4, 5], [0, 4, 9, 17, 0], [1, 1, 1, 1, 0]).anova.df_residual == 2

import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st

from caleta.biology.length_weight import fit_length_weight, fit_log_length_weight, group_mean_weight, mean_weight_at_age
from caleta.errors import MethodError
from caleta.fitting.regression import RegressionAnova

LENGTH = np.linspace(80, 140, 120)
WEIGHT = 3e-4 * LENGTH**3.1


def test_the_analysis_of_variance_gives_the_centolla_annex():
    anova = RegressionAnova(ss_residual=29866048, ss_total=178613580, df_regression=1, df_residual=5795)
    assert (anova.r_squared, anova.residual_error, anova.f) == pytest.approx((0.833, 71.789, 28861.9), rel=3e-4)


def test_the_weighted_log_fit_matches_statsmodels():
    rng = np.random.default_rng(1)
    weight, numbers = WEIGHT * rng.lognormal(0, 0.8, 120), rng.integers(1, 50, 120)
    fit = fit_log_length_weight(LENGTH, weight, numbers)
    peer = sm.WLS(np.log(weight), sm.add_constant(np.log(LENGTH)), numbers).fit()
    assert (np.log(fit.a.value), fit.b.value) == pytest.approx(peer.params)
    assert np.array([np.log([fit.a.lower, fit.a.upper]), [fit.b.lower, fit.b.upper]]) == pytest.approx(peer.conf_int())
    assert (fit.anova.r_squared, fit.anova.f, fit.anova.p_value) == pytest.approx(
        (peer.rsquared, peer.fvalue, peer.f_pvalue), abs=0, rel=1e-6
    )
    assert pytest.approx(peer.get_prediction().conf_int()) == np.log(fit.limits(LENGTH)).T


def test_the_limits_cover_the_true_exponent():
    rng = np.random.default_rng(2)
    additive = [fit_length_weight(LENGTH, WEIGHT + rng.normal(0, 40, 120)) for _ in range(300)]
    logged = [fit_log_length_weight(LENGTH, WEIGHT * rng.lognormal(0, 0.1, 120)) for _ in range(300)]
    for fits in (additive, logged):
        assert 0.92 < np.mean([fit.b.lower < 3.1 < fit.b.upper for fit in fits]) < 0.98
        assert all(fit.health.ok for fit in fits)
    assert np.mean([fit.anova.residual_error for fit in additive]) == pytest.approx(40, rel=0.02)
    assert np.mean([fit.bias_correction for fit in logged]) == pytest.approx(np.exp(0.005), rel=1e-4)


@given(st.floats(1e-7, 10), st.floats(1.5, 4))
def test_both_fits_return_an_exact_curve(a, b):
    for method in (fit_length_weight, fit_log_length_weight):
        fit = method(LENGTH, a * LENGTH**b)
        assert (fit.a.value, fit.b.value) == pytest.approx((a, b), rel=1e-6)


def test_mean_weights_follow_the_third_moment_of_a_normal():
    # E[L³] = mean³ + 3 mean sd²
    assert group_mean_weight(30, 2, 0.01, 3) == pytest.approx(273.6)
    weight = mean_weight_at_age([[30, 40, 50], [20, np.nan, 50]], 2, [[1, 5, 0], [3, 0, 0]], 0.01, 3)
    assert weight == pytest.approx([(273.6 + 3 * 82.4) / 4, 644.8, np.nan], nan_ok=True)


def test_unusable_records_are_refused():
    with pytest.raises(MethodError, match="'weight' must be above zero, but is 0 in record 2"):
        fit_log_length_weight([1, 2, 3], [1, 0, 2])
    with pytest.raises(MethodError, match="2 or more lengths"):
        fit_length_weight([2, 2, 2], [1, 3, 2])

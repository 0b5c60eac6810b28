import numpy as np
import pytest
import statsmodels.api as sm

from caleta.errors import MethodError
from caleta.models.seasonal_landings import SeasonalLandings, fit_seasonal_landings

TRUTH = SeasonalLandings(440, 13, 0.025, 300, 20, 0.03, 0.46)
MONTHS = np.arange(1, 181)


def test_a_simulated_curve_is_recovered_despite_gaps():
    landings = np.where(MONTHS % 17 == 0, np.nan, TRUTH(MONTHS))
    assert vars(fit_seasonal_landings(MONTHS, landings).curve) == pytest.approx(vars(TRUTH), rel=1e-5)


def test_statistics_and_limits_match_the_regression_of_observed_on_fitted():
    landings = TRUTH(MONTHS) + np.random.default_rng(1).uniform(-15, 15, MONTHS.size)
    fit, future = fit_seasonal_landings(MONTHS, landings), np.arange(181, 193)
    line = sm.OLS(landings, sm.add_constant(fit.curve(MONTHS))).fit()
    assert fit.r_squared == pytest.approx(line.rsquared, abs=1e-5)
    assert fit.durbin_watson == pytest.approx(sm.stats.durbin_watson(line.resid), abs=1e-3)
    for single in (False, True):
        ours = fit.forecast(future, single_month=single)
        theirs = line.get_prediction(sm.add_constant(fit.curve(future))).conf_int(obs=single)
        assert (ours["upper"] - ours["lower"]).tolist() == pytest.approx(np.ptp(theirs, axis=1), rel=1e-3)
    assert ((ours["lower"] < TRUTH(future)) & (TRUTH(future) < ours["upper"])).all()


def test_a_short_series_is_refused():
    with pytest.raises(MethodError, match="24 or more months"):
        fit_seasonal_landings(MONTHS[:10], TRUTH(MONTHS[:10]))

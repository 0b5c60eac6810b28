import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from caleta.biology.maturity import fit_maturity, length_at_maturity, maturity_ogive
from caleta.errors import MethodError
from support import reference


def simulated(rng, size=300):
    length = rng.uniform(15, 35, size).round()
    return length, rng.random(size) < 1 / (1 + np.exp(12 - 0.5 * length))


def test_the_fit_matches_r_on_the_sizemat_fish():
    case = reference("maturity_sizemat")
    fish = case.table("maturity")
    fit = fit_maturity(fish["total_length"], fish["stage_mat"] != "I")
    computed = {"n": fit.examined.sum(), "deviance": fit.deviance}
    for key, estimate in {"intercept": fit.intercept, "slope": fit.slope, "L50": fit.l50, "L95": fit.l95}.items():
        computed |= {key: estimate.value, f"{key}_se": estimate.standard_error}
    case.check(computed)
    assert fit.health.ok


@given(st.floats(-30, -1), st.floats(0.05, 3), st.floats(0.01, 0.99))
def test_length_at_maturity_inverts_the_ogive(intercept, slope, share):
    assert maturity_ogive(length_at_maturity(intercept, slope, share), intercept, slope) == pytest.approx(share)


def test_two_classes_are_fitted_exactly():
    fit = fit_maturity([10, 20], [10, 30], [40, 40])
    assert (fit.l50.value, fit.slope.value) == pytest.approx((15, np.log(9) / 10))


def test_the_limits_cover_the_true_l50_and_share():
    rng = np.random.default_rng(1)
    fits = [fit_maturity(*simulated(rng)) for _ in range(300)]
    assert 0.92 < np.mean([fit.l50.lower < 24 < fit.l50.upper for fit in fits]) < 0.98
    assert 0.92 < np.mean([fit.l50_profile[0] < 24 < fit.l50_profile[1] for fit in fits]) < 0.98
    assert 0.92 < np.mean([fit.limits(28)[0] < 1 / (1 + np.exp(-2)) < fit.limits(28)[1] for fit in fits]) < 0.98


def test_the_deviance_at_a_profile_limit_is_3_84_higher_in_statsmodels():
    import statsmodels.api as sm

    length, mature = simulated(np.random.default_rng(2), 60)
    fit = fit_maturity(length, mature)
    for limit in fit.l50_profile:
        held = sm.GLM(mature.astype(float), length - limit, sm.families.Binomial()).fit()
        assert held.deviance - fit.deviance == pytest.approx(3.841459, abs=1e-5)


def test_a_flat_ogive_is_flagged_and_has_open_limits():
    fit = fit_maturity([10, 20, 30], [4, 5, 6], [10, 10, 10])
    assert not fit.health.ok
    assert fit.l50_profile == (-np.inf, np.inf)


@pytest.mark.parametrize(
    ("mature", "message"),
    [
        ([0, 0, 1, 1], "do not overlap"),
        ([1, 1, 1, 1], "both mature and immature"),
        ([0, 2, 0, 1], "Record 2 has more"),
        ([0, 1, np.nan, 1], "is nan in record 3"),
        ([0, 1], "as long as"),
        (["I", "II", "I", "II"], "must hold numbers"),
    ],
)
def test_unusable_records_are_refused(mature, message):
    with pytest.raises(MethodError, match=message):
        fit_maturity([1, 2, 3, 4], mature)

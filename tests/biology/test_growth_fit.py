import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from caleta.biology.growth_fit import fit_von_bertalanffy, growth_from_modes
from caleta.errors import MethodError
from support import reference

AGE = np.repeat(np.arange(1.0, 11), 8)


def curve(age, linf=50, k=0.3, t0=-0.4):
    return linf * (1 - np.exp(-k * (age - t0)))


def test_the_fits_match_fishmethods():
    case = reference("classic_von_bertalanffy")
    pinfish = case.table("pinfish")
    fits = {
        f"pinfish.{error}": fit_von_bertalanffy(pinfish["age_years"], pinfish["standard_length_mm"], error=error)
        for error in ("additive", "lognormal")
    }
    for sex, hake in case.table("pacific_hake").groupby("sex"):
        fits[f"pacific_hake.{sex.lower()}"] = fit_von_bertalanffy(hake["age_years"], hake["mean_length_cm"])
    computed = {f"{key}.ssq": fit.sum_of_squares for key, fit in fits.items()}
    for key, fit in fits.items():
        for name in ("linf", "k", "t0"):
            estimate = getattr(fit, name)
            computed |= {f"{key}.{name}": estimate.value, f"{key}.{name}_se": estimate.standard_error}
    case.check(computed)


@pytest.mark.parametrize("hatching_length", [None, curve(0)])
def test_the_limits_cover_the_truth(hatching_length):
    rng = np.random.default_rng(1)
    fits = [fit_von_bertalanffy(AGE, rng.normal(curve(AGE), 2), hatching_length=hatching_length) for _ in range(200)]
    for name, truth in {"linf": 50, "k": 0.3, "t0": -0.4}.items():
        assert 0.91 < np.mean([getattr(fit, name).lower < truth < getattr(fit, name).upper for fit in fits]) < 0.99
    assert 0.91 < np.mean([fit.limits(4)[0] < curve(4) < fit.limits(4)[1] for fit in fits]) < 0.99


def test_a_forced_curve_passes_through_the_hatching_length():
    fit = fit_von_bertalanffy(AGE, curve(AGE), hatching_length=0.4)
    assert fit.curve.length_at(0) == pytest.approx(0.4)
    assert fit.degrees_of_freedom == 78


def test_growth_that_never_slows_is_flagged():
    assert not fit_von_bertalanffy(AGE, 5 + AGE**1.2).health.ok


@given(st.floats(10, 300), st.floats(0.1, 1), st.floats(-1, 0.5))
def test_exact_lengths_give_back_their_curve(linf, k, t0):
    for found in (
        growth_from_modes(*curve(np.array([2, 3, 4]), linf, k, t0), first_age=2),
        fit_von_bertalanffy(AGE, curve(AGE, linf, k, t0)).curve,
    ):
        assert (found.linf, found.k, found.t0) == pytest.approx((linf, k, t0), abs=1e-5)


def test_unusable_records_are_refused():
    with pytest.raises(MethodError, match="smaller step"):
        growth_from_modes(10, 12, 15)
    with pytest.raises(MethodError, match="3 or more ages"):
        fit_von_bertalanffy([1, 1, 2, 2], [5, 6, 8, 9])
    with pytest.raises(MethodError, match="hatching length"):
        fit_von_bertalanffy(AGE, curve(AGE), hatching_length=80)

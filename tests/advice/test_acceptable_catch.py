import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from caleta.advice.acceptable_catch import CatchDistribution, catch_at_target, less_discards, quota_range, ramp
from caleta.errors import MethodError


def test_catch_at_risk_by_arithmetic():
    catch = CatchDistribution(1000, 200)
    assert catch.at_risk(0.1) == pytest.approx(1000 - 1.28155 * 200, abs=0.01)
    assert catch.buffer(0.1) == pytest.approx(0.25631, abs=1e-5)
    # 1000 exp(-1.28155 sqrt(ln 1.04))
    assert catch.lognormal_at_risk(0.1) == pytest.approx(775.85, abs=0.02)


@given(st.floats(0, 1e6), st.floats(0, 1e6), st.floats(0.01, 0.49))
def test_less_risk_never_gives_more_catch_or_a_negative_one(estimate, error, risk):
    catch = CatchDistribution(estimate, error)
    assert 0 <= catch.at_risk(risk) <= catch.at_risk(risk + 0.01) <= estimate


def test_quota_rules():
    assert less_discards(1000, 0.02) == 980
    assert quota_range(1000) == (800, 1000)
    assert (ramp(0.4, 0.3, 0.6), ramp(0.4, 0.9, 0.6)) == (0.2, 0.4)


def test_no_error_gives_no_catch():
    with pytest.raises(MethodError, match="standard error"):
        CatchDistribution(1000, float("nan"))


def test_the_catch_matches_arithmetic():
    # F = ln 4 takes three quarters of the fully selected animals, and half of those half selected.
    assert catch_at_target([100, 40], [0.5, 1], np.log(4)) == pytest.approx(80)


@given(st.floats(0, 20), st.floats(0, 20))
def test_the_catch_rises_with_the_target_and_never_exceeds_the_stock(f, more):
    assert 0 <= catch_at_target([100, 40], [0.5, 1], f) <= catch_at_target([100, 40], [0.5, 1], f + more) <= 140


def test_a_negative_target_is_refused():
    with pytest.raises(MethodError, match="must not be negative"):
        catch_at_target([1], [1], -0.1)


@pytest.mark.parametrize("depletion", [np.nan, -0.1])
def test_the_ramp_gives_no_f_for_an_unknown_biomass(depletion):
    with pytest.raises(MethodError, match="ramp needs"):
        ramp(0.4, depletion, 0.6)

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from caleta.advice.critical_length import critical_length, simulate_critical_length, unfished_biomass
from caleta.biology.growth import VonBertalanffy


@given(st.floats(0.1, 1), st.floats(0.1, 1))
def test_a_simulated_cohort_peaks_at_the_critical_length(k, natural):
    age = np.linspace(0.01, 20, 40_000)
    length = 100 * (1 - np.exp(-k * age))
    biomass = np.exp(-natural * age) * length**3
    assert critical_length(100, k, natural, 3) == pytest.approx(length[biomass.argmax()], abs=0.05)
    assert unfished_biomass(length[4000], 100, k, natural, 3) == pytest.approx(biomass[4000] / biomass.max(), rel=1e-4)


def test_draws_carry_the_error_of_linf_and_the_spread_of_the_exponents():
    # With M = K the critical length is L∞ b / (b + 1).
    growth = VonBertalanffy(40, 0.2)
    draws = simulate_critical_length(growth, 2, 0.2, [3])
    assert (draws.mean(), draws.std()) == pytest.approx((30, 1.5), rel=0.02)
    assert set(simulate_critical_length(growth, 0, 0.2, [3, 4]).round(9)) == {30, 32}

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from caleta.advice.critical_length import critical_length, unfished_biomass


@given(st.floats(0.1, 1), st.floats(0.1, 1))
def test_a_simulated_cohort_peaks_at_the_critical_length(k, natural):
    age = np.linspace(0.01, 20, 40_000)
    length = 100 * (1 - np.exp(-k * age))
    biomass = np.exp(-natural * age) * length**3
    assert critical_length(100, k, natural, 3) == pytest.approx(length[biomass.argmax()], abs=0.05)
    assert unfished_biomass(length[4000], 100, k, natural, 3) == pytest.approx(biomass[4000] / biomass.max(), rel=1e-4)

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from caleta.biology.survival import abundance_before, baranov_catch, survivorship
from caleta.errors import MethodError


def test_baranov_catch_matches_arithmetic():
    # 1000 x (0.3 / 0.5) x (1 - exp(-0.5))
    assert baranov_catch(1000, 0.3, 0.2) == pytest.approx(236.08, abs=0.01)


def test_survivorship_multiplies_the_classes_before():
    assert survivorship([0.5, 0.2, 0.9]) == pytest.approx([1, 0.5, 0.1])


@given(st.floats(0, 6), st.floats(0.02, 2), st.floats(0.05, 3))
def test_the_exact_step_undoes_a_year_of_mortality(fishing, natural, years):
    survivors, catch = 1000 * np.exp(-(fishing + natural) * years), baranov_catch(1000, fishing, natural, years)
    assert abundance_before(survivors, catch, natural, years) == pytest.approx(1000, rel=1e-9)


def test_the_approximate_steps_match_arithmetic():
    # 500 e^0.2 + 200 e^0.1, and 500 e^0.2 + 200 x 0.2 / (1 - e^-0.2)
    assert abundance_before(500, 200, 0.2, step="pope") == pytest.approx(831.736, abs=0.001)
    assert abundance_before(500, 200, 0.2, step="maccall") == pytest.approx(831.368, abs=0.001)


def test_the_exact_step_refuses_a_catch_with_no_survivors():
    with pytest.raises(MethodError, match="no survivors"):
        abundance_before(0, 10, 0.2)

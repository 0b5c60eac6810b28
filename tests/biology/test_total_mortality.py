import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from caleta.biology.growth import VonBertalanffy
from caleta.biology.total_mortality import beverton_holt_z, jones_van_zalinge, length_converted_catch_curve
from caleta.errors import MethodError
from support import reference


def test_goatfish_meets_tropfishr():
    case = reference("classic_catch_curve_goatfish")
    given, (lower, upper, catch) = case.parameters, case.table("catch_at_length").to_numpy().T
    growth, fit_range = VonBertalanffy(given.linf_cm, given.k_per_year), (given.fit_from_cm, given.fit_to_cm)
    curve = length_converted_catch_curve(lower, upper, catch, growth, fit_range)
    cumulated = jones_van_zalinge(lower, upper, catch, growth, fit_range)
    mean_length = np.average((lower + upper) / 2, weights=catch * (lower >= given.fit_from_cm))
    case.check(
        {
            "lccc.z": curve.z,
            "lccc.z_se": curve.standard_error,
            "lccc.z_lo": curve.lower,
            "lccc.z_hi": curve.upper,
            "lccc.intercept": curve.intercept,
            "lccc.r2": curve.r_squared,
            "jones_van_zalinge.z": cumulated.z,
            "jones_van_zalinge.z_se": cumulated.standard_error,
            "beverton_holt.mean_length_cm": mean_length,
            "beverton_holt.z": beverton_holt_z(mean_length, given.fit_from_cm, growth),
        }
    )


@given(st.floats(0.3, 2))
def test_both_curves_recover_the_z_of_a_simulated_cohort(z):
    bounds = np.arange(20, 101.0)
    catch = -np.diff((1 - bounds / 100) ** (z / 0.3))
    arguments = bounds[:-1], bounds[1:], catch, VonBertalanffy(100, 0.3), (20, 70)
    assert jones_van_zalinge(*arguments).z == pytest.approx(z)
    assert length_converted_catch_curve(*arguments).z == pytest.approx(z, rel=1e-3)


def test_too_few_classes_are_refused():
    with pytest.raises(MethodError, match="at least 3 classes"):
        length_converted_catch_curve([1, 2, 3], [2, 3, 4], [9, 0, 1], VonBertalanffy(10, 0.3), (1, 4))

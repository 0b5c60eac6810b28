import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from caleta.biology.growth import VonBertalanffy
from caleta.errors import MethodError
from caleta.models.length_cohort import fit_selectivity, jones_cohort
from support import reference


def test_hake_meets_tropfishr_with_both_steps():
    case = reference("classic_jones_lca_hake")
    given, (lower, upper, catch) = case.parameters, case.table("catch_at_length").to_numpy().T
    duration = VonBertalanffy(given.linf_cm, given.k_per_year).years_between(lower, upper)
    weight = given.lw_a_kg * ((lower + np.nan_to_num(upper, nan=given.linf_cm)) / 2) ** given.lw_b
    computed = {"yield_t": catch @ weight}
    for name, step in {"jones": "pope", "baranov": "exact"}.items():
        cohort = jones_cohort(catch, duration, given.m_per_year, given.terminal_f_over_z, step)
        computed |= {f"{name}.n_thousands[{bound:g}]": n for bound, n in zip(lower, cohort.abundance, strict=True)}
        computed |= {f"{name}.f[{bound:g}]": f for bound, f in zip(lower, cohort.fishing_mortality, strict=True)}
        computed[f"{name}.mean_n_thousands"] = cohort.mean_abundance.sum()
        computed[f"{name}.mean_biomass_t"] = cohort.mean_abundance @ weight
    case.check(computed)


@settings(max_examples=10)
@given(st.floats(0.2, 1.2), st.floats(38, 52), st.booleans())
def test_the_fit_recovers_a_simulated_cohort(full_f, l50, plus_group):
    lower = np.arange(30.0, 80, 2)
    duration = np.log((100 - lower) / (98 - lower)) / 0.2
    duration[-1] = np.inf if plus_group else duration[-1]
    fishing = full_f / (1 + np.exp(-0.5 * (lower + 1 - l50)))
    alive = 1e6 * np.exp(-np.r_[0, np.cumsum((fishing + 0.3) * duration)])
    catch = -np.diff(alive) * fishing / (fishing + 0.3)

    fit = fit_selectivity(lower + 1, catch, duration, 0.3, "exact")
    assert (fit.full_f, fit.l50, fit.slope) == pytest.approx((full_f, l50, 0.5), rel=1e-4)
    assert fit.cohort.abundance == pytest.approx(alive[:-1], rel=1e-4)


def test_too_few_classes_are_refused():
    with pytest.raises(MethodError, match="at least 4 length classes"):
        fit_selectivity([1, 2, 3, 4], [0, 5, 3, 1], [1, 1, 1, 1], 0.2)

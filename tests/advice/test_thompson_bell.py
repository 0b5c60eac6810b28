import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from caleta.advice.reference_points import f_01, f_max
from caleta.advice.thompson_bell import ThompsonBell
from caleta.biology.growth import VonBertalanffy
from support import reference

MULTIPLIERS = 0, 0.2, 0.4, 0.6, 0.8, 1, 1.5, 2, 3


def totals(model, price, names):
    def curves(x):
        return model.catch(x).sum(), model.total_yield(x), model.mean_biomass(x), model.total_yield(x, price)

    return {f"{name}[{x:g}]": value for x in MULTIPLIERS for name, value in zip(names, curves(x), strict=True)}


def test_hake_by_length_meets_tropfishr():
    case = reference("classic_thompson_bell_hake")
    given, (lower, upper, fishing, price) = case.parameters, case.table("f_at_length").to_numpy().T
    weight = given.lw_a_kg * ((lower + np.nan_to_num(upper, nan=given.linf_cm)) / 2) ** given.lw_b
    duration = VonBertalanffy(given.linf_cm, given.k_per_year).years_between(lower, upper)
    model = ThompsonBell(
        fishing, weight, given.m_per_year, duration=duration, recruits=given.recruits_thousands, step="pope"
    )
    x_max, x_01 = f_max(model.total_yield), f_01(model.total_yield)
    case.check(
        totals(model, price, ["catch_thousands", "yield_t", "mean_biomass_t", "value_thousands"])
        | {"x_max": x_max, "max_yield_t": model.total_yield(x_max), "x_01": x_01, "yield_01_t": model.total_yield(x_01)}
    )


def test_shrimp_by_age_meets_tropfishr():
    case = reference("classic_thompson_bell_shrimp")
    given, (_, weight, price, fishing) = case.parameters, case.table("f_at_age").to_numpy().T
    model = ThompsonBell(fishing, weight, given.m_per_year, duration=1 / 12, recruits=given.recruits_n)
    case.check(totals(model, price, ["catch_n", "yield_g", "mean_biomass_g", "value"]))


@given(st.floats(0, 3), st.floats(0.1, 1))
def test_a_plus_group_equals_endless_identical_ages(f, natural):
    short = ThompsonBell([0.2, 1], [1, 3], natural, plus_group=True)
    endless = ThompsonBell([0.2] + [1] * 400, [1] + [3] * 400, natural)
    assert short.total_yield(f) == pytest.approx(endless.total_yield(f))
    assert short.spawning_biomass(f, [0, 1]) == pytest.approx(endless.spawning_biomass(f, [0] + [1] * 400))


@pytest.mark.parametrize("plus", [{"plus_group": True}, {"duration": [1, np.inf]}])
def test_the_spawners_of_a_plus_group_are_a_geometric_series(plus):
    # Half survive the first age, and a quarter each later year: (1/2) / (1 - 1/4) animals that weigh 3.
    model = ThompsonBell([0, 1], [1, 3], np.log(2), **plus)
    assert model.spawning_biomass(np.log(2), [0, 1]) == pytest.approx(2)

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from caleta.biology.survival import abundance_before
from caleta.errors import MethodError
from caleta.models.vpa.core import VpaModel, recent_pattern
from caleta.models.vpa.oldest_age import FixedF, MeanF, PlusGroup, PooledF
from simulated_ages import simulate
from support import reference

RULES = [MeanF([3, 4, 5]), MeanF([3, 4], geometric=True), PlusGroup()]


def cells(vpa):
    numbers, fishing = (vpa.labelled(values).stack() for values in (vpa.abundance, vpa.fishing_mortality))
    return [(year, age, numbers[year, age], fishing[year, age]) for year, age in numbers.index]


@given(st.integers(0, 10_000), st.integers(2, 20), st.sampled_from(RULES))
def test_a_simulated_stocks_catches_give_back_its_numbers(seed, years, rule):
    truth = simulate(seed, years, plus_group=rule == PlusGroup())
    vpa = VpaModel(truth.catch, truth.natural, rule).run(truth.fishing.iloc[-1])
    assert vpa.abundance == pytest.approx(truth.abundance.to_numpy(), rel=1e-8)
    assert vpa.fishing_mortality == pytest.approx(truth.fishing.to_numpy(), rel=1e-8)


@given(st.integers(0, 10_000), st.sampled_from(["pope", "maccall"]))
def test_the_approximate_steps_come_close(seed, step):
    truth = simulate(seed)
    vpa = VpaModel(truth.catch, truth.natural, RULES[0], step=step).run(truth.fishing.iloc[-1])
    assert vpa.abundance == pytest.approx(truth.abundance.to_numpy(), rel=0.05)


def test_the_pooled_rule_sets_the_two_oldest_ages_from_the_survival_of_younger_ones():
    truth = simulate()
    vpa = VpaModel(truth.catch, truth.natural, PooledF([3, 4], oldest=2)).run(truth.fishing.iloc[-1])
    assert vpa.abundance == pytest.approx(truth.abundance.to_numpy(), rel=1e-8)


def test_several_solutions_at_once_equal_each_alone():
    model = VpaModel(simulate().catch, 0.3, PlusGroup())
    assert model.run([[0.2], [0.9]]).abundance[1] == pytest.approx(model.run(0.9).abundance)


@pytest.mark.parametrize(("name", "step"), [("baranov", "exact"), ("pope", "pope")])
def test_whiting_matches_tropfishr(name, step):
    case = reference("classic_vpa_whiting")
    catch = case.table("catch_at_age").pivot(index="year", columns="age", values="catch_millions")
    natural, terminal = case.parameters[["m_per_year", "terminal_f"]]
    computed = {}
    for year, age, n, f in cells(VpaModel(catch.loc[:, :6], natural, FixedF(terminal), step=step).run(terminal)):
        computed |= {f"{name}.n_millions[{year},{age}]": n, f"{name}.f[{year},{age}]": f}
    case.check(computed, name)

    # One year's column read as a cohort, whose plus group dies out.
    pseudo = f"pseudo1974.{name}"
    later = computed[f"{pseudo}.n_millions[7]"] = catch.loc[1974, 7] * (terminal + natural) / terminal
    for age in range(6, -1, -1):
        numbers = float(abundance_before(later, catch.loc[1974, age], natural, step=step))
        computed |= {f"{pseudo}.n_millions[{age}]": numbers, f"{pseudo}.f[{age}]": np.log(numbers / later) - natural}
        later = numbers
    case.check(computed, pseudo)


def test_plaice_matches_flr():
    case = reference("vpa_north_sea_plaice")
    catch, natural = (
        case.table(name).set_index("year").rename(columns=int) for name in ("catch_at_age", "natural_mortality")
    )
    computed = {}
    for year, age, n, f in cells(VpaModel(catch, natural, PlusGroup()).run(1.0)):
        computed |= {f"vpa.n.{year}.age{age}": n, f"vpa.f.{year}.age{age}": f}
    case.check(computed, "vpa.")


def test_a_zero_catch_inside_a_cohort_is_a_year_without_fishing():
    catch = simulate().catch
    catch.loc[2005, 2] = 0
    vpa = VpaModel(catch, 0.3, RULES[0]).run(0.5)
    assert vpa.fishing_mortality[4, 1] == 0
    assert vpa.abundance[4, 1] == pytest.approx(vpa.abundance[5, 2] * np.exp(0.3))


@pytest.mark.parametrize(("year", "age"), [(2005, 6), (2015, 2)])
def test_a_zero_catch_that_starts_a_cohort_is_refused_by_year_and_age(year, age):
    catch = simulate().catch
    catch.loc[year, age] = 0
    with pytest.raises(MethodError, match=f"age {age} in {year} is zero"):
        VpaModel(catch, 0.3, RULES[0])


def test_gaps_are_refused():
    catch = simulate().catch
    with pytest.raises(MethodError, match="consecutive years"):
        VpaModel(catch.drop(2004), 0.3, PlusGroup())
    with pytest.raises(MethodError, match="natural mortality of age 2 in 2001"):
        VpaModel(catch, pd.Series({1: 0.3}), PlusGroup())


def test_the_recent_pattern_of_a_separable_fishery_is_its_selectivity():
    truth = simulate(plus_group=True)
    model = VpaModel(truth.catch, truth.natural, PlusGroup())
    pattern = recent_pattern(model, highest_f=truth.fishing.iloc[-1].max())
    assert pattern.to_numpy() == pytest.approx([1 / 3, 2 / 3, 1, 1, 1, 1], abs=1e-4)

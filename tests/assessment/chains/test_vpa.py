"""The standard VPA chain, driven by data files and settings alone."""

from functools import partial

import numpy as np
import pytest

from caleta import InputError, open_run
from caleta.assessment._record import record
from caleta.assessment.chains.vpa import tuned
from caleta.display._language import speaking
from caleta.display._svg import draw_svg
from caleta.display.exhibits import vpa_figures, vpa_tables
from simulated_ages import simulate
from support import reference

ASSESSMENT = (
    "from caleta import Assessment\nfrom caleta.assessment.chains import vpa\n\nassessment = Assessment(vpa.chain)\n"
)
TABLES = [
    (vpa_tables, "catch_at_age weight_at_age stock_summary fishing_mortality abundance survivors catchability"),
    (vpa_tables, "uncertainty retrospective_errors"),
    (vpa_tables, "key_figures projection_inputs reference_points projection_at_age catch_options risk"),
]
FIGURES = [
    (vpa_figures, "catch_bubbles stock_history index_fits index_residuals profile retrospective exploitation"),
    (vpa_figures, "per_recruit stock_recruit status_history short_term risk_curves equilibrium"),
]


def long(table, column, **constants):
    return table.rename_axis(index="year", columns="age").stack().rename(column).reset_index().assign(**constants)


def start(sandbox, tables, **parameters):
    parameters = {"risk_seed": 2} | parameters
    for folder in ("reports", "data"):
        (sandbox.root / folder / "stock").mkdir(parents=True)
    sandbox.write("reports/stock/assessment.py", ASSESSMENT)
    sandbox.write("reports/stock/informe.qmd", "---\ntitle: Stock\nlang: en\n---\n")
    sandbox.write("data/stock/parameters.csv", "name,value\n" + "".join(f"{k},{v}\n" for k, v in parameters.items()))
    for name, table in tables.items():
        table.to_csv(sandbox.root / "data" / "stock" / f"{name}.csv", index=False)
    return open_run("stock", project=sandbox.root)


def simulated_tables(truth):
    ages = truth.catch.columns.to_frame(index=False)
    return {
        "catch_at_age": long(truth.catch, "catch_thousands"),
        "weight_at_age": ages.assign(weight_g=300.0 * ages["age"]),
        "maturity_at_age": ages.assign(maturity=np.minimum(ages["age"] / 3, 1)),
        "natural_mortality_at_age": ages.assign(m_per_year=truth.natural.to_numpy()),
        "indices_at_age": long(0.01 * truth.abundance, "value", index="survey"),
    }


@pytest.fixture
def cod(sandbox):
    case = reference("vpa_adapt_north_sea_cod")
    names = "catch_at_age", "stock_weight", "maturity", "natural_mortality", "survey_q1"
    catch, weight, maturity, natural, survey = (case.table(name).set_index("year") for name in names)
    tables = {
        "catch_at_age": long(catch, "catch_thousands"),
        "weight_at_age": long(1000 * weight, "weight_g"),
        "maturity_at_age": long(maturity, "maturity"),
        "natural_mortality_at_age": long(natural, "m_per_year"),
        "indices_at_age": long(survey, "value", index="ibts_q1"),
    }
    settings = {"cohort_step": "pope", "terminal_step": "pope", "fbar_min_age": 2, "fbar_max_age": 4}
    return case, start(sandbox, tables, bootstrap_replicates=100, risk_draws=1000, **settings)


def test_north_sea_cod_matches_frasyr(cod):
    case, run = cod
    computed = {"adapt.rss": run["vpa.sum_of_squares"]}
    computed |= {f"adapt.q.age{age}": np.exp(run[f"vpa.log_q[{age}]"]) for age in range(1, 6)}
    computed |= {f"adapt.terminal_f.age{age}": run[f"vpa.f[2014,{age}]"] for age in range(1, 7)}
    for theirs, ours in (("ssb", "ssb_t"), ("recruits", "recruits_thousands"), ("fbar", "fbar")):
        computed |= {f"adapt.{theirs}.{year}": run[f"vpa.{ours}[{year}]"] for year in range(1983, 2015)}
    case.check(computed)
    assert run["vpa.health"] == 1
    assert run["profile.lower_thousands"] < run["profile.survivors_thousands"] < run["profile.upper_thousands"]
    assert run["bootstrap.ssb_t.lower"] < run["stock.ssb_t"] < run["bootstrap.ssb_t.upper"]


def test_every_exhibit_serves_another_stock_in_english(cod):
    run = cod[1].vary(virgin_ssb=1e6, retrospective_peels=2, bootstrap_replicates=20)
    with speaking("en"):
        tables = {name: getattr(module, name)(run)._markdown() for module, names in TABLES for name in names.split()}
        figures = [draw_svg(partial(getattr(module, name), run)) for module, names in FIGURES for name in names.split()]
    assert "Catch in 2016 at $F_{0.1}$" in tables["key_figures"]
    assert r"| 6\+ |" in tables["survivors"]
    for text in (*tables.values(), *figures):
        assert not any(word in text for word in ("Año", "Edad", "Captura", "Biomasa", "millones", ">nan<", " nan "))


def test_a_simulated_stock_is_recovered_and_projected(sandbox):
    truth = simulate(plus_group=True)
    start(sandbox, simulated_tables(truth), bootstrap_replicates=20, risk_draws=1000, retrospective_peels=2)
    results = sandbox.results("stock")
    weight, fishing = 0.3 * np.arange(1, 7), truth.fishing.tail(3).mean().to_numpy()
    assert results["stock.biomass_t"] == pytest.approx(truth.abundance.iloc[-1] @ weight)
    assert results["retrospective.rho.ssb_t"] == pytest.approx(0, abs=1e-6)
    assert results["msy.yield_t"] is None

    numbers, total = truth.abundance.iloc[-1].to_numpy(), fishing + truth.natural.to_numpy()
    for mortality in (truth.fishing.iloc[-1].to_numpy() + truth.natural.to_numpy(), total):
        left = numbers * np.exp(-mortality)
        numbers = np.array([truth.abundance[1].mean(), *left[:-2], left[-2:].sum()])
    assert results["advice.year"] == 2017
    assert results["advice.catch_status_quo_t"] == pytest.approx(numbers * fishing / total * -np.expm1(-total) @ weight)


def test_a_biomass_index_alone_tunes_one_age(sandbox):
    truth = simulate()
    tables = simulated_tables(truth)
    biomass = truth.abundance @ (0.3 * np.arange(1, 7))
    del tables["indices_at_age"]
    tables["abundance_indices"] = biomass.drop(2010).rename("value").reset_index().assign(index="acoustic")
    tables["index_settings"] = tables["abundance_indices"][["index"]][:1].assign(timing=0)
    run = start(sandbox, tables, plus_group="no")
    assert len(tuned(run).problem.estimated_ages) == 1
    assert run["stock.biomass_t"] == pytest.approx(biomass[2015], rel=0.02)


def test_a_missing_cell_is_named(sandbox):
    tables = simulated_tables(simulate())
    tables["catch_at_age"] = tables["catch_at_age"].drop(8)
    with pytest.raises(InputError, match=r"catch_at_age\.csv: expected a row for age 3 in 2002"):
        start(sandbox, tables)["status.code"]


def test_a_zero_at_the_oldest_age_is_refused_until_a_floor_is_set(sandbox):
    truth = simulate()
    truth.catch.loc[2002, 6] = 0
    run = start(sandbox, simulated_tables(truth), plus_group="no")
    with pytest.raises(InputError, match="age 6 in 2002 is zero"):
        run["stock.biomass_t"]
    assert run.vary(catch_floor=1)["stock.biomass_t"] > 0


def test_a_cohort_that_no_survey_has_seen_is_not_estimated(sandbox):
    truth = simulate(plus_group=True)
    tables = simulated_tables(truth)
    tables["indices_at_age"] = tables["indices_at_age"].query("year < 2015")
    run = start(sandbox, tables, plus_group="Sí")
    assert list(tuned(run).problem.estimated_ages) == [2, 3, 4, 5]
    assert run["stock.biomass_t"] == pytest.approx(truth.abundance.iloc[-1] @ (0.3 * np.arange(1, 7)), rel=0.01)
    assert run["stock.ssb_t.upper"] is not None


def test_a_series_shorter_than_the_age_of_recruitment_still_gives_advice(sandbox):
    tables = simulated_tables(simulate(years=5, plus_group=True))
    run = start(sandbox, {name: table.assign(age=table["age"] + 5) for name, table in tables.items()})
    assert run["ref.f_med"] is None
    assert run["advice.tac_f01_t"] > 0


def test_results_tells_of_an_unhealthy_fit(sandbox):
    tables = simulated_tables(simulate(plus_group=True))
    tables["indices_at_age"]["value"] *= np.random.default_rng(1).lognormal(0, 0.2, 90)
    run = start(sandbox, tables, largest_cv=0.01)
    assert any("The VPA fails a check (poorly determined" in line for line in record(run, ["vpa.health"])["warnings"])

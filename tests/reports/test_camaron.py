import numpy as np
import pandas as pd
import pytest

from caleta import open_run
from caleta.biology.growth import VonBertalanffy
from caleta.models.sequential_cohort import CohortParameters, SequentialCohort
from support import ROOT, expected, pdf_pages

DATA = ROOT / "data" / "camaron"


@pytest.fixture(scope="module")
def run():
    return open_run("camaron", project=ROOT)


@pytest.fixture
def project(sandbox):
    return sandbox.add("camaron")


def rows(name):
    return expected("camaron", name).itertuples()


def test_every_published_target_is_met(project):
    outcome = project.run("verify", "camaron")
    assert outcome.status == 0
    assert "105 of 105 targets met" in outcome.output


def test_projections_match_the_separate_implementation(run):
    targets = pd.read_csv(ROOT / "reports/camaron/published.csv").query("key.str.startswith('projection.')")
    for row in targets.itertuples():
        assert run[row.key] == pytest.approx(row.reproduced, rel=0.04), row.key


def test_the_factors_match_table_6(run):
    for row in rows("glm_factors"):
        key = "glm.constant_kg_h" if row.term == "intercept" else f"glm.{row.term}_factor[{row.level:.0f}]"
        assert run[key] == pytest.approx(row.corrected_factor, rel=0.002), key


def test_ratio_densities_match_table_8(run):
    # The report sums hauls, and we its rounded totals.
    for row in expected("camaron", "cpua_by_zone_1997").query("estimator == 'ratio'").itertuples():
        assert run[f"logbook.ratio_cpua_t_km2[1997,{row.zone}]"] == pytest.approx(row.cpua_t_km2, rel=0.01)


def test_natural_mortality_matches_table_19(run):
    for row in expected("camaron", "natural_mortality").query("method != 'roff'").itertuples():
        assert run[f"mortality.m[{row.method},{row.sex}]"] == pytest.approx(row.m_per_year, abs=0.005)
    assert run["mortality.m[roff,both]"] is None
    assert run.vary(full_maturity_age=10.8)["mortality.m[roff,both]"] == pytest.approx(0.12, abs=0.005)


def test_maturity_matches_tables_24_and_33(run):
    for row in rows("maturity_l50"):
        assert run[f"maturity.l50_mm[{row.year}]"] == pytest.approx(row.l50_table24_mm, abs=0.006)
        if row.l50_table33_mm == row.l50_table24_mm:
            excess = run[f"maturity.mean_length_excess_pct[{row.year}]"]
            assert excess == pytest.approx(row.mean_length_excess_pct, abs=0.05)


def test_swept_area_matches_tables_25_and_26(run):
    for row in rows("swept_area_focus_biomass"):
        biomass = run[f"swept.focus_biomass_t[{row.year},{row.focus},{row.estimator}]"]
        assert biomass == pytest.approx(row.biomass_t, rel=0.003)
    for row in rows("swept_area_annual"):
        label = f"[{row.year},{row.estimator}]"
        assert run[f"swept.biomass_t{label}"] == pytest.approx(row.biomass_t, rel=0.002)
        # SOURCES.csv lists two errors of the 1996 median as damaged.
        if label != "[1996,median]":
            computed = [run[f"swept.{name}_t{label}"] for name in ("se", "lower", "upper")]
            assert computed == pytest.approx([row.std_error_t, row.lower_t, row.upper_t], rel=0.002)
    assert run["swept.independent_se_t[1997,ratio]"] == pytest.approx(809, abs=0.5)


def test_the_structure_matches_table_29(run):
    for row in rows("stock_by_focus_sex_1997"):
        computed = [run[f"structure.{name}[{row.focus},{row.sex}]"] for name in ("abundance_millions", "biomass_t")]
        assert computed == pytest.approx([row.abundance_millions, row.biomass_t], abs=1)


def test_the_status_flips_on_the_ages_of_the_model(run):
    points = [run[f"ypr_short.{name}"] for name in ("f_two_thirds", "f01", "fmax")]
    assert points == pytest.approx([0.72, 1.15, 2.45], abs=0.005)
    assert (run["status.code"], run["ypr_short.status_code"], run["status.depends_on_ages"]) == (2, 1, 1)


def test_the_replay_says_what_it_is(project):
    pages = pdf_pages(project.build("camaron", "--final", "--to", "pdf") / "informe.pdf")
    assert "El modelo no se ajustó" in pages[1]
    assert "se encuentra en plena explotación" in pages[1]
    assert "no pudieron recuperarse" in pages[1]
    assert "El esfuerzo de 1973–1977, 1979, 1981–1992, 1994 y 1996 es interpolado" in " ".join(pages)


def test_effort_decides_the_status_and_a_missing_fmax_is_null(project):
    project.edit("data/camaron/landings_effort.csv", "1997,,46000", "1997,,138000")
    results = project.results("camaron")
    assert results["status.f"] == pytest.approx(138000 * 8.47e-6)
    assert (results["status.code"], results["status.above_fmax"]) == (3, 1)

    results = project.results("camaron", "--set", "natural_mortality=0.6")
    assert (results["ypr.fmax"], results["projection.long_term_catch_t[fmax]"]) == (None, None)
    assert results["status.above_fmax"] == 0


def simulate_files(folder, noise):
    """Write simulated catches from the printed parameters, with a CPUE and a swept area that agree with them."""
    years, lengths = np.arange(1972, 1998), np.arange(10, 46)
    numbers = pd.read_csv(DATA / "asct_numbers.csv")["abundance_n"].to_numpy(float)
    catchability = pd.read_csv(DATA / "asct_catchability.csv")["q_per_std_h"].to_numpy()
    truth = CohortParameters(numbers[:5], numbers[5:], catchability, 51.0008 / 2.1868, 2.1868, -2.48224, 2.21875)
    weight = (np.exp(-11.7086) * (10 * lengths) ** 2.8864 + np.exp(-12.6943) * (10 * lengths) ** 3.0828) / 2e7
    effort = np.interp(years, [1972, 1978, 1980, 1993, 1997], [13e3, 35e3, 17e3, 65e3, 46e3])
    periods = np.searchsorted([1978, 1986, 1994], years)
    growth = VonBertalanffy(46.33, 0.138, 0.374)
    history = SequentialCohort(np.arange(3.0, 8), lengths, growth, weight, 0.28, effort, periods).run(truth)

    catch = history.catch_at_length * np.random.default_rng(1).lognormal(0, noise, history.catch_at_length.shape)
    catch = pd.DataFrame(catch, years, lengths).drop([1982, 1983, 1988, 1991]).stack()
    catch.rename_axis(["year", "length_mm"]).rename("catch_n").to_csv(folder / "catch_at_length.csv")
    landings = pd.DataFrame({"year": years, "landings_t": history.landings, "effort_std_h": None})
    landings.to_csv(folder / "landings_effort.csv", index=False)

    coefficients = pd.read_csv(DATA / "glm_coefficients.csv")
    year_effects = np.log(1000 * history.landings / effort) - 5.267 - 43.04 / 167 / 2
    coefficients.loc[coefficients["level"].isin(years), "log_coefficient"] = year_effects
    coefficients.to_csv(folder / "glm_coefficients.csv", index=False)

    grounds = pd.read_csv(DATA / "swept_area_by_focus.csv").assign(north_edge_deg_s=30)
    area = grounds.groupby(["year", "estimator"])["area_km2"].transform("sum")
    grounds["cpua_t_km2"] = history.vulnerable_biomass[grounds["year"] - 1972] / area
    grounds.to_csv(folder / "swept_area_by_focus.csv", index=False)
    (folder / "asct_numbers.csv").unlink()
    return history


def test_noise_free_files_give_back_the_simulated_stock(project):
    truth = simulate_files(project.root / "data/camaron", noise=0)
    results = project.results("camaron")
    assert (results["asct.fitted"], results["asct.n_interpolated"], results["asct.health"]) == (1, 0, 1)
    recruits = [results[f"asct.fitted_recruits[{year}]"] for year in range(1972, 1998)]
    assert recruits == pytest.approx(truth.abundance[:, 0], rel=1e-3)
    assert results["asct.biomass_t[1997]"] == pytest.approx(truth.biomass[-1], rel=1e-4)


def test_the_same_report_fits_the_model_and_warns_of_the_last_recruitments(project):
    simulate_files(project.root / "data/camaron", noise=0.1)
    pages = pdf_pages(project.build("camaron", "--to", "pdf") / "informe.pdf")
    assert "El modelo se ajustó a la captura a la talla" in pages[1]
    assert "reclutamiento de 1996 y reclutamiento de 1997" in pages[1]
    text = " ".join(pages)
    assert "Captura a la talla observada y predicha" in text
    assert "Reconstrucción" not in text
    assert "Esfuerzo interpolado" not in text


@pytest.mark.parametrize(
    ("catch", "message"),
    [
        ("1997,25,100", "needs landings in every year from 1972 to 1997; found none for 1972, 1973"),
        ("1997,46,100", "catch_at_length.csv, row 2, column length_mm: expected a length from"),
        ("1998,25,100", "catch_at_length.csv, row 2, column year: expected a year up to 1997"),
    ],
)
def test_a_catch_that_cannot_be_fitted_gets_one_clear_message(project, catch, message):
    project.write("data/camaron/catch_at_length.csv", f"year,length_mm,catch_n\n{catch}\n")
    outcome = project.run("results", "camaron")
    assert outcome.status == 2
    assert message in outcome.errors


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        (
            "asct_numbers.csv",
            "1980,3,7818215358\n",
            "",
            "asct_numbers.csv, row 14, column year: expected the year after",
        ),
        ("asct_numbers.csv", "1980,3,", "1980,4,", "asct_numbers.csv, row 14, column age"),
        ("asct_catchability.csv", "1987,1994", "1988,1994", "asct_catchability.csv, row 4, column first_year"),
        ("growth_parameters.csv", "this_report", "ours", "expected a row with source this_report and sex both"),
        ("parameters.csv", "-2.48224", "-4", "(key_sd_a): expected a number above -3.84"),
        ("swept_area_by_focus.csv", "553,delta", "-553,delta", "swept_area_by_focus.csv, row 2, column area_km2"),
        ("natural_mortality_weights.csv", "0.007,0", "0.007,1", "roff enters the mean only with a full_maturity_age"),
    ],
)
def test_bad_data_get_one_clear_message(project, file, old, new, message):
    project.edit(f"data/camaron/{file}", old, new)
    outcome = project.run("results", "camaron")
    assert outcome.status == 2
    assert message in outcome.errors

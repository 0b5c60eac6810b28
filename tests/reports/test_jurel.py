import shutil

import numpy as np
import pandas as pd
import pytest

from caleta import InputError, open_run
from caleta.assessment.chains._vpa.diagnostics import peeled
from caleta.assessment.chains._vpa.forecast import projection
from caleta.models.seasonal_landings import SeasonalLandings
from support import ROOT, Sandbox, expected, pdf_pages

RUNS = ["ls_pooled_fip", "ls_pooled_own", "ls_fleet_fip", "ls_fleet_own", "adapt_cpue", "adapt_multi", "adapt_age"]


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """One copy, whose cache the tests share. None of them changes it."""
    return Sandbox(tmp_path_factory.mktemp("jurel") / "evaluación").add("jurel")


@pytest.fixture(scope="module")
def results(project):
    return project.results("jurel")


@pytest.fixture
def altered(project, tmp_path):
    """Opens the report on a copy of the data, with some tables passed through a function."""

    def open_altered(**changes):
        shutil.copytree(ROOT / "data" / "jurel", tmp_path / "data")
        for name, change in changes.items():
            path = tmp_path / "data" / f"{name}.csv"
            change(pd.read_csv(path)).to_csv(path, index=False)
        return open_run("jurel", project=project.root, data=tmp_path / "data")

    return open_altered


def looked_up(results, table, key):
    return np.array([results[key.format(**row)] for row in table.to_dict("records")], dtype=float)


def test_every_published_target_is_met(project):
    outcome = project.run("verify", "jurel")
    assert outcome.status == 0
    assert "112 of 112 targets met" in outcome.output


@pytest.mark.parametrize("name", RUNS)
def test_f_at_age_matches_the_printed_tables(results, name):
    table = expected("jurel", "f_at_age").query("run == @name and year >= 1982")
    gap = np.abs(looked_up(results, table, "{run}.f[{year},{age}]") - table["f_per_year"])
    close = gap <= 0.02 * table["f_per_year"] + 0.001
    assert close[table["year"] >= 1992].all()
    # The printed multi-index run used yet other catches for 1986.
    assert round(close.mean(), 2) >= (0.81 if name == "adapt_multi" else 0.97)


def test_partial_f_and_catchability_match(results):
    table = expected("jurel", "partial_f_at_age").query("year >= 1992")
    ours = looked_up(results, table, "{run}.partial_f[{year},{age}]")
    assert np.allclose(ours, table["f_per_year"], rtol=0.02, atol=0.001)
    table = expected("jurel", "catchability")
    # The CV is 100 SD / |ln q|, with ln q near -11, so 0.001 in the SD is 0.009 in it.
    for column, slack in {"q_1e5": 0.001, "sd_log_q": 0.001, "cv_pct": 0.009}.items():
        ours = looked_up(results, table, f"{{run}}.{column}[{{age}}]")
        assert np.allclose(ours, table[column], rtol=0.02, atol=slack)


@pytest.mark.parametrize(
    "column", ["biomass_t", "ssb_t", "recruits_thousands", "abundance_thousands", "adult_abundance_thousands"]
)
def test_the_stock_summaries_match(results, column):
    table = expected("jurel", "stock_summary").query("year <= 1996").dropna(subset=column)
    if column.endswith("_t"):
        table = table[(table["year"] >= 1982) & ~table["run"].str.startswith("ls_fleet")]
    if column.startswith("adult"):
        # The oldest cohorts of 1975 start from cells with no catch, and what the printed runs put there is unknown.
        table = table[table["year"] > 1975]
    # The widest tolerance that published.csv gives to any of these series.
    assert looked_up(results, table, f"{{run}}.{column}[{{year}}]") == pytest.approx(
        table[column].to_numpy(), rel=0.035
    )


def test_survivors_and_their_errors_match(results):
    table = expected("jurel", "survivors").query("year == 1997")
    numbers = looked_up(results, table, "{run}.survivors_thousands[{age}]")
    assert numbers == pytest.approx(table["abundance_thousands"].to_numpy(), rel=0.03)
    errors = numbers * looked_up(results, table, "{run}.survivors_cv[{age}]")
    assert errors == pytest.approx(table["se_thousands"].to_numpy(), rel=0.04)
    table = table.dropna()
    bias = looked_up(results, table, "{run}.survivors_bias_thousands[{age}]")
    assert bias == pytest.approx(table["bias_thousands"].to_numpy(), rel=0.04)


def test_the_projection_matches_at_every_age(project):
    run, table = open_run("jurel", project=project.root), expected("jurel", "projection")
    path = projection(run, run["ref.f_status_quo"])
    assert path.abundance.ravel() == pytest.approx(table["abundance_thousands"].to_numpy(), rel=0.03)
    assert path.catch.ravel() == pytest.approx(table["catch_thousands"].to_numpy(), rel=0.03)


def test_shot_and_the_surveys_match(results):
    table = expected("jurel", "shot")
    for column in table.filter(like="million_t"):
        rows = table.dropna(subset=column).query("year < 1996" if column.startswith("landings") else "year > 0")
        assert looked_up(results, rows, f"shot.{column}[{{year}}]") == pytest.approx(rows[column].to_numpy(), abs=0.002)
    table = expected("jurel", "swept_area")
    ours = looked_up(results, table, "swept.reference_biomass_thousand_t[{zone},{year},{start_month}]")
    assert ours == pytest.approx(table["biomass_reference_area_thousand_t"].to_numpy(), abs=0.01)
    table = expected("jurel", "fishing_intensity")
    agree = (
        np.abs(looked_up(results, table, "intensity.biomass_million_t[{zone},{year}]") - table["biomass_million_t"])
        < 0.1
    )
    assert agree.sum() >= 20  # SOURCES.csv lists the six rows whose printed values do not follow from their inputs.


def test_the_soviet_totals_and_the_pooled_key_match(results):
    table = expected("jurel", "soviet_annual_cpue").query("zone == 'total'")
    ours = looked_up(results, table, "soviet.{effort_type}_cpue_t_per_hour[{year}]")
    assert ours == pytest.approx(table["cpue_t_per_hour"].to_numpy(), abs=0.01)
    table = expected("jurel", "soviet_effort_totals")
    days = looked_up(results, table, "soviet.vessel_days[{zone},{year},{vessel_type}]")
    assert (
        days == table["effort_vessel_days"]
    ).sum() >= 51  # The other printed totals are not the sum of their months.
    fish = expected("jurel", "pooled_age_length_key").groupby("age")["n_fish"].sum()
    assert [results[f"alk.pooled_pct[{age}]"] for age in fish.index] == pytest.approx(list(100 * fish / fish.sum()))


def test_the_seasonal_forecast_matches_with_the_digits_that_the_printed_equation_drops(project):
    run = open_run("jurel", project=project.root)
    exact = run.vary(seasonal_level_rate=0.019410, seasonal_amplitude_rate=0.021450, seasonal_frequency=24.16678)
    table = expected("jurel", "seasonal_forecast")
    # Those digits are themselves rounded: the last one of the frequency moves a month by about 1,000 t.
    assert looked_up(exact, table, "seasonal.forecast_t[{month}]") == pytest.approx(
        table["forecast_t"].to_numpy(), abs=1000
    )


def test_earlier_months_give_a_new_seasonal_fit(altered):
    months, simulated = np.arange(180), SeasonalLandings(440, 13, 0.025, 300, 20, 0.03, 0.46)
    past = pd.DataFrame(
        {"year": 1981 + months // 12, "month": 1 + months % 12, "landings_t": 1000 * simulated(months + 1)}
    )
    run = altered(monthly_landings=lambda table: pd.concat([past, table]))
    assert run["seasonal.r2"] == pytest.approx(1)
    assert run["seasonal.refit.forecast_t[5]"] == pytest.approx(1000 * simulated(185), rel=1e-4)


def test_one_year_less_moves_the_advice_year_and_equals_the_first_peel(altered, project):
    run = altered(
        **dict.fromkeys(["catch_age_composition", "catch_numbers_by_zone"], lambda table: table.query("year < 1996"))
    )
    assert run["advice.year"] == 1997
    assert run["ls_fleet_fip.health"] == 0  # That fleet caught no fish of age 2 in 1995.
    assert run["stock.ssb_t"] == pytest.approx(
        peeled(open_run("jurel", project=project.root)).peels[1995].loc[1995, "ssb_t"]
    )


def test_missing_effort_in_the_last_year_is_refused_with_its_cause(altered):
    with pytest.raises(InputError, match=r"No fleet can tune.* 1996"):
        altered(standard_effort=lambda table: table.query("year < 1996"))["status.code"]


def test_the_final_report_states_the_advice_and_what_was_inferred(project):
    pages = pdf_pages(project.build("jurel", "--final", "--to", "pdf", "--chapter", "resumen") / "resumen.pdf")
    for words in ("plena explotación", "no supere los 2,85 millones de t", "serían 3,43 millones de t", "Tres insumos"):
        assert words in " ".join(pages)


def test_a_solution_on_a_bound_is_flagged_beside_the_advice(project):
    output = project.build("jurel", "--to", "html", "--chapter", "conclusiones", "--set", "index_weights=equal")
    text = " ".join((output / "conclusiones.html").read_text(encoding="utf-8").split())
    assert "La solución quedó sobre un límite de búsqueda: sobrevivientes de edad 6" in text
    assert "sobreexplotación" in text


def test_the_whole_report_passes_the_checks(project):
    outcome = project.run("check", "jurel")
    assert outcome.status == 0, outcome.output

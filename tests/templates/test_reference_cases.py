"""Other people's assessments, from their own files to a PDF. Only the data folder changes."""

import json
import math
import shutil

import pytest

from support import pdf_pages, reference


def assess(sandbox, method, case, files, settings, parameters, language="es", **tables):
    """The results and the text of the PDF. The sample's description stays, as it would for a user."""
    assert sandbox.run("new", "case", "--method", method, "--lang", language).status == 0
    data = sandbox.root / "data" / "case"
    for path in data.glob("*.csv"):
        path.unlink()
    for name in files:
        shutil.copyfile(case.folder / name, data / name)
    tables["parameters"] = "name,value\n" + "".join(f"{name},{value}\n" for name, value in parameters.items())
    for name, text in tables.items():
        sandbox.write(f"data/case/{name}.csv", text)
    sandbox.write("data/case/inputs.toml", settings)
    output = sandbox.build("case", "--to", "pdf")
    content = json.loads((output / "results.json").read_text())
    results = {key: result["value"] for key, result in content["results"].items()}
    assert results["sample.in_use"] == 0
    return results, " ".join(pdf_pages(output / "informe.pdf"))


@pytest.mark.parametrize(("step", "prefix"), [("pope", "jones"), ("exact", "baranov")])
def test_senegal_hake(sandbox, step, prefix):
    case = reference("classic_jones_lca_hake")
    given = case.parameters
    parameters = {
        "linf_mm": 10 * given["linf_cm"],
        "k_per_year": given["k_per_year"],
        "natural_mortality": given["m_per_year"],
        "lw_a": 1000 * given["lw_a_kg"] / 10 ** given["lw_b"],
        "lw_b": given["lw_b"],
        "terminal_f_over_z": given["terminal_f_over_z"],
        "cohort_method": "jones",
        "cohort_step": step,
        "class_weight": "midpoint",
        "catch_basis": "total",
    }
    results, text = assess(sandbox, "length-cohort", case, ["catch_at_length.csv"], "", parameters)
    lengths = case.table("catch_at_length")["length_lower_cm"]
    computed = {f"{prefix}.n_thousands[{cm}]": results[f"lca.n[{10 * cm}]"] / 1000 for cm in lengths}
    computed |= {f"{prefix}.f[{cm}]": results[f"lca.f[{10 * cm}]"] for cm in lengths}
    computed[f"{prefix}.mean_n_thousands"] = results["lca.mean_n"] / 1000
    case.check(computed | {f"{prefix}.mean_biomass_t": results["lca.mean_biomass_t"]}, prefix)
    case.check({"yield_t": results["lca.catch_t"]}, "yield_t")
    assert results["tb.equilibrium_gap_pct"] == pytest.approx(0, abs=1e-6)
    assert results["advice.short_term_t"] < results["lca.catch_t"] < results["tb.cba_f01_t"]
    assert "Mientras el stock no se recupere" in text
    assert "La última clase es un grupo plus" in text
    assert "logística" not in text


def test_ocean_perch(sandbox):
    case = reference("survey_ocean_perch")
    settings = """
        [hauls]
        columns.stratum = "grouping_code"
        columns.catch_kg = "catch_weight"
        columns.spread_m = "doorspread_m"
        columns.distance_km = "tow_length_m"
        [strata]
        columns = { stratum = "grouping_code" }
    """
    results, text = assess(
        sandbox, "swept-area", case, ["hauls.csv", "strata.csv"], settings, {"catchability": 1}, "en"
    )
    computed = {"biomass_t": results["stock.biomass_t"], "cv": results["stock.cv"]}
    computed["biomass_variance_t2"] = results["survey.variance_t2[2015]"]
    for theirs, ours in {"mean_density_kg_km2": "density_t_km2", "mean_density_se": "density_se_t_km2"}.items():
        computed[theirs] = 1000 * results[f"survey.{ours}[2015]"]
        for name in case.table("strata")["grouping_code"]:
            computed[f"{theirs}.stratum{name}"] = 1000 * results[f"survey.stratum.{ours}[2015,{name}]"]
    case.check(computed)
    assert "gives a biomass of 14,492 t" in text
    assert "The status of the stock is undetermined" in text


def test_north_sea_cod(sandbox):
    case = reference("vpa_adapt_north_sea_cod")
    files = [f"{name}.csv" for name in ("catch_at_age", "stock_weight", "maturity", "natural_mortality", "survey_q1")]
    settings = """
        weight_at_age = { file = "stock_weight.csv", units = { weight_g = "kg" } }
        maturity_at_age = { file = "maturity.csv" }
        natural_mortality_at_age = { file = "natural_mortality.csv" }
        indices_at_age = { file = "survey_q1.csv", constants = { index = "IBTS Q1" } }
    """
    parameters = {"cohort_step": "pope", "terminal_step": "pope", "fbar_min_age": 2, "fbar_max_age": 4}
    results, text = assess(sandbox, "vpa", case, files, settings, parameters | {"bootstrap_replicates": 50}, "en")
    computed = {"adapt.rss": results["vpa.sum_of_squares"]}
    computed |= {f"adapt.q.age{age}": math.exp(results[f"vpa.log_q[{age}]"]) for age in range(1, 6)}
    computed |= {f"adapt.terminal_f.age{age}": results[f"vpa.f[2014,{age}]"] for age in range(1, 7)}
    for theirs, ours in {"ssb": "ssb_t", "recruits": "recruits_thousands", "fbar": "fbar"}.items():
        computed |= {f"adapt.{theirs}.{year}": results[f"vpa.{ours}[{year}]"] for year in range(1983, 2015)}
    case.check(computed)
    assert "from 1983 to 2014" in text


def test_ifop_sardine(sandbox):
    case = reference("ifop_sardina_austral_2021")
    by_length = 'row_labels = "Ind"\ncolumn_labels = "Tallas"'
    blocks = {
        "biology_at_length": 'block = ["Tallas", "Pesos_medios", "Madurez"]',
        "model_catch": 'block = "Ind"\ncolumns = { year = 1, catch_t = 2, cv = 3 }',
        "cpue_index": 'block = "Ind"\ncolumns = { year = 1, cpue_t_per_trip = 4, cv = 5 }\nmissing = [0]',
        "acoustic_biomass": 'block = "Ind"\ncolumns = { year = 1, biomass_t = 6, cv = 7, time = 12 }\nmissing = [0]',
        "sample_sizes": 'block = "Ind"\ncolumns = { year = 1, fleet = 8, survey = 9 }',
        "catch_length_composition": f'block = "Frecuencia_flota"\n{by_length}',
        "survey_length_composition": f'block = "Frecuencia_cruceros"\n{by_length}',
    }
    settings = "".join(f'[{name}]\nfile = "MTT0621.dat"\n{block}\n' for name, block in blocks.items())
    parameters = {
        "linf": 17.7, "k": 0.78, "natural_mortality": 0.83, "spawning_time": 0.58, "growth_matrix": "density",
        "recruitment": "beverton_holt", "steepness": 0.99, "raise_recruitment_curve": "yes", "initial_cohorts": 4,
        "proportion_offset": 1e-10, "selectivity_fleet": "half_normal", "selectivity_survey": "half_normal",
        "q_prior_mean": 0.65, "q_prior_sd": 0.15, "jitter_starts": 1, "retrospective_peels": 1, "hindcast_years": 1,
    }  # fmt: skip
    results, text = assess(
        *(sandbox, "length-model", case, ["MTT0621.dat"], settings, parameters),
        selectivity_blocks="gear,first_year\nfleet,2010\nfleet,2013\nsurvey,2013\n",
        model_parameters="parameter,value,estimated,prior_mean,prior_sd\nbeta,0.15,no,,\nrecruit_length,,,7,0.1\n"
        "q_cpue,,,1,10.1\npeak_fleet,,,12,0.4\nrise_fleet,,,4,0.4\n",
    )
    keys = {
        "ssb": "ssb_t",
        "ssb_se": "sd.ssb_t",
        "total_biomass": "total_biomass_t",
        "recruits": "recruits_millions",
        "f": "f",
    }
    computed = {
        f"{name}.{year}": results[f"fit.{key}[{year}]"] for name, key in keys.items() for year in range(2002, 2022)
    }
    case.check(computed | {"objective": results["fit.objective"], "ssb0": results["fit.ssb0_equilibrium_t"]})
    assert "cambia en 2010 y 2013" in text

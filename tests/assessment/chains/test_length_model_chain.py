import numpy as np
import pandas as pd
import pytest

from caleta import InputError, open_run
from caleta.display._language import speaking
from caleta.display._svg import draw_svg
from caleta.display.exhibits import length_model_figures, length_model_tables
from length_stock import simulate
from support import reference

PLAIN = "from caleta import Assessment\nfrom caleta.assessment.chains.length_model import chain\n"
PLAIN += "assessment = Assessment(chain)\n"
SIMULATED = {"linf": 62, "k": 0.3, "natural_mortality": 0.45, "spawning_time": 0.25, "survey_time": 0.4}


def project(sandbox, parameters, tables, assessment=PLAIN):
    for folder in ("reports", "data"):
        (sandbox.root / folder / "stock").mkdir(parents=True, exist_ok=True)
    sandbox.write("reports/stock/informe.qmd", "---\ntitle: Stock\nlang: es\n---\n")
    sandbox.write("reports/stock/assessment.py", assessment)
    rows = pd.DataFrame({"name": list(parameters), "value": list(parameters.values())})
    for name, table in (tables | {"parameters": rows}).items():
        table.to_csv(sandbox.root / "data" / "stock" / f"{name}.csv", index=False)
    return open_run("stock", project=sandbox.root, cache=False)


def long(frequencies):
    return frequencies.rename_axis(index="year", columns="length_cm").stack().rename("proportion").reset_index()


def simulated_tables(seed=1):
    data = simulate(seed, years=10).data
    survey = data.indices["survey"].table
    return {
        "biology_at_length": data.biology.set_axis(["weight_g", "proportion_mature"], axis=1).reset_index(
            names="length_cm"
        ),
        "model_catch": data.catch.rename(columns={"value": "catch_t"}).reset_index(names="year"),
        "acoustic_biomass": survey.rename(columns={"value": "biomass_t"}).reset_index(names="year"),
        "catch_length_composition": long(data.compositions["fleet"].frequencies),
        "survey_length_composition": long(data.compositions["survey"].frequencies),
    }


def ifop_tables(folder):
    """IFOP's data file as the chain's tables. Its zeros are gaps."""
    sections = {}
    for line in (folder / "MTT0621.dat").read_text(encoding="latin-1").splitlines():
        if line.startswith("#"):
            rows = sections[line.strip("# \t")] = []
        elif line.split():
            rows.append([float(cell) for cell in line.split()])
    series, (lengths,) = np.array(sections["Ind"]), sections["Tallas"]
    years = series[:, 0].astype(int)

    def index(name, column):
        return pd.DataFrame({"year": years, name: series[:, column], "cv": series[:, column + 1]}).replace(0, np.nan)

    priors = {"recruit_length": (7, 0.1), "q_cpue": (1, 10.1), "peak_fleet": (12, 0.4), "rise_fleet": (4, 0.4)}
    controls = [{"parameter": name, "prior_mean": mean, "prior_sd": sd} for name, (mean, sd) in priors.items()]
    biology = {
        "length_cm": lengths,
        "weight_g": sections["Pesos_medios"][0],
        "proportion_mature": sections["Madurez"][0],
    }
    return {
        "biology_at_length": pd.DataFrame(biology),
        "model_catch": index("catch_t", 1),
        "cpue_index": index("cpue_t_per_trip", 3),
        "acoustic_biomass": index("biomass_t", 5).assign(time=series[:, 11]),
        "sample_sizes": pd.DataFrame({"year": years, "fleet": series[:, 7], "survey": series[:, 8]}),
        "catch_length_composition": long(pd.DataFrame(sections["Frecuencia_flota"], years, lengths)),
        "survey_length_composition": long(pd.DataFrame(sections["Frecuencia_cruceros"], years, lengths)),
        "selectivity_blocks": pd.DataFrame({"gear": ["fleet", "fleet", "survey"], "first_year": [2010, 2013, 2013]}),
        "model_parameters": pd.DataFrame([*controls, {"parameter": "beta", "value": 0.15, "estimated": "no"}]),
    }


IFOP_2021 = {
    "linf": 17.7, "k": 0.78, "natural_mortality": 0.83, "spawning_time": 0.58, "cpue_time": 0.5, "sigma_r": 0.6,
    "growth_matrix": "density", "recruitment": "beverton_holt", "steepness": 0.99, "raise_recruitment_curve": "yes",
    "initial_cohorts": 4, "proportion_offset": 1e-10, "selectivity_fleet": "half_normal",
    "selectivity_survey": "half_normal", "q_prior_mean": 0.65, "q_prior_sd": 0.15,
}  # fmt: skip


def test_ifops_2021_assessment_is_refitted_from_files_alone(sandbox):
    case = reference("ifop_sardina_austral_2021")
    run = project(sandbox, IFOP_2021, ifop_tables(case.folder))
    keys = {
        "ssb": "ssb_t",
        "ssb_se": "sd.ssb_t",
        "total_biomass": "total_biomass_t",
        "recruits": "recruits_millions",
        "f": "f",
    }
    computed = {f"{name}.{year}": run[f"fit.{key}[{year}]"] for name, key in keys.items() for year in range(2002, 2022)}
    case.check(computed | {"objective": run["fit.objective"], "ssb0": run["fit.ssb0_equilibrium_t"]})
    assert (run["fit.n_parameters"], run["fit.health"]) == (59, 1)
    assert run["cba.low.recommended_t"] < run["cba.recommended_t"] < run["cba.high.recommended_t"]


def test_other_steps_can_supply_the_data(sandbox):
    source = (
        "from caleta.assessment.chains.length_model import LengthModelAssessment\nfrom length_stock import simulate\n"
        "assessment = LengthModelAssessment(data=lambda run: simulate(run.integer('seed')).data)\n"
    )
    run = project(sandbox, SIMULATED | {"seed": 4}, {}, source)
    assert run["advice.total_biomass_t"] == pytest.approx(simulate(4).biomass[-1], rel=0.25)


def other_index(name="egg", selectivity="all", years=range(1990, 2000)):
    """A fiftieth of the true biomass at the start of each year."""
    values = simulate(1, years=10).biomass[: len(years)] / 50
    return pd.DataFrame(
        {"index": name, "year": years, "value": values, "cv": 0.05, "time": 0, "selectivity": selectivity}
    )


def test_other_indices_are_fitted_each_with_its_own_catchability(sandbox):
    indices = pd.concat([other_index(), other_index("short", years=range(1990, 1996)).eval("value = 3 * value")])
    run = project(sandbox, SIMULATED, simulated_tables() | {"other_indices": indices})
    assert [run[f"model.n_observations[{name}]"] for name in ("survey", "egg", "short")] == [10, 10, 6]
    assert run["fit.q_egg"] == pytest.approx(1 / 50, rel=0.15)
    assert run["fit.q_short"] == pytest.approx(3 * run["fit.q_egg"], rel=0.03)
    assert run["fit.health"] == 1


def test_a_supplied_growth_curve_serves_where_the_parameters_are_not_given(sandbox):
    source = (
        "from caleta.assessment.chains.length_model import LengthModelAssessment\n"
        "from caleta.biology.growth import VonBertalanffy\n"
        "assessment = LengthModelAssessment(growth=lambda run: VonBertalanffy(70, 0.31))\n"
    )
    given = {name: value for name, value in SIMULATED.items() if name != "k"}
    run = project(sandbox, given, simulated_tables(), source)
    assert (run["fit.linf"], run["fit.k"]) == pytest.approx((62, 0.31))


def test_discards_come_off_the_recommendation_and_its_range(sandbox):
    run = project(sandbox, SIMULATED | {"discard_fraction": 0.1, "risk_adopted": 0.3}, simulated_tables())
    assert run["cba.range_lower_t"] == pytest.approx(0.8 * 0.9 * run["cba.catch_t[30]"])
    assert run["cba.ramp.catch_t[50]"] == pytest.approx(run["projection.ramp.catch_t[2000]"])


def test_the_first_year_of_a_block_is_not_hindcast(sandbox):
    tables = simulated_tables()
    predicted = project(sandbox, SIMULATED, tables)["hindcast.n_years[survey]"]
    blocks = pd.DataFrame({"gear": ["survey"], "first_year": [tables["acoustic_biomass"]["year"].max()]})
    run = project(sandbox, SIMULATED, tables | {"selectivity_blocks": blocks})
    assert run["hindcast.n_years[survey]"] == predicted - 1


def test_exhibits_speak_english_for_a_stock_with_lengths_and_no_index(sandbox):
    tables = {name: table for name, table in simulated_tables().items() if not name.startswith(("acoustic", "survey"))}
    run = project(sandbox, SIMULATED | {"retrospective_peels": 1}, tables)
    with speaking("en"):
        for name in ("key_figures", "fitted_parameters", "population", "catch_at_risk", "sensitivity", "retrospective"):
            assert "ó" not in getattr(length_model_tables, name)(run)._markdown()
        assert "Full exploitation" in draw_svg(lambda: length_model_figures.phase_diagram(run))
        assert "Mean recruitment" in draw_svg(lambda: length_model_figures.profile(run))


@pytest.mark.parametrize("fault", ["noise", "one_class", "catch_in_kilograms_once"])
def test_data_that_cannot_be_fitted_give_no_confident_quota(sandbox, fault):
    tables = simulated_tables()
    lengths = tables["catch_length_composition"]
    if fault == "noise":
        lengths["proportion"] = np.random.default_rng(0).random(len(lengths)) ** 30
    elif fault == "one_class":
        lengths["proportion"] = (lengths["length_cm"] == 12) * 1.0
    else:
        tables["model_catch"].loc[5, "catch_t"] *= 1000
    run = project(sandbox, SIMULATED, tables)
    try:
        assert run["fit.health"] == 0
    except InputError as error:
        assert "do not determine" in str(error)


@pytest.mark.parametrize(
    ("name", "change", "message"),
    [
        ("model_catch", lambda table: table.drop(3), "row 5, column year: expected the year after"),
        ("catch_length_composition", lambda table: table.drop(1), "none for 15 in 1990"),
        ("survey_length_composition", lambda table: table.replace({"length_cm": {15: 16}}), "row 3, column length_cm"),
        ("acoustic_biomass", lambda table: table.assign(cv=np.nan), "row 2, column cv"),
        ("other_indices", lambda _: other_index("cpue"), "row 2, column index"),
        ("other_indices", lambda _: other_index(selectivity="adults"), "row 2, column selectivity"),
        ("other_indices", lambda _: other_index(selectivity=["all", "mature"] * 5), "row 3.*the same in every row"),
        ("model_parameters", lambda _: pd.DataFrame({"parameter": ["betta"]}), "row 2, column parameter"),
        ("model_parameters", lambda _: pd.DataFrame({"parameter": ["k"], "prior_sd": [1]}), "prior_mean is given"),
    ],
)
def test_bad_tables_are_refused_by_row(sandbox, name, change, message):
    tables = simulated_tables()
    run = project(sandbox, SIMULATED, tables | {name: change(tables.get(name))})
    with pytest.raises(InputError, match=f"{name}.csv.*{message}"):
        run["cba.recommended_t"]

"""The hauls, and the biomass that each survey gives."""

from dataclasses import replace
from typing import Any

import pandas as pd

from caleta.assessment import Assessment, Results, Run, step
from caleta.assessment.chains._zones import ZONES
from caleta.errors import InputError
from caleta.fishery.gear import swept_area
from caleta.fishery.trawl_survey import Estimator, SurveyBiomass, stratified_biomass
from caleta.inputs import Column, Rule, Schema

ESTIMATORS: tuple[Estimator, ...] = ("mean", "ratio", "delta")
UNDETERMINED = -1
_KG_PER_TONNE = 1000
# Herding by the sweeps can take it somewhat above 1.
_LARGEST_CATCHABILITY = 3
_YEAR, _STRATUM = Column("year", "integer"), Column("stratum", "text")
_GEOMETRY = ["swept_area_km2", "spread_m", "distance_km"]


def _is_measured(hauls: pd.DataFrame) -> Any:
    area, spread, distance = (hauls.reindex(columns=_GEOMETRY)[name].notna() for name in _GEOMETRY)
    return area | (spread & distance)


HAULS = Schema(
    "hauls.csv",
    [
        *(_YEAR, _STRATUM, Column("catch_kg", at_least=0)),
        *(Column(name, above=0, blank=True, optional=True) for name in _GEOMETRY),
    ],
    rules=[Rule("swept_area_km2", "a number above 0, or else both spread_m and distance_km", _is_measured)],
)
STRATA = Schema(
    "strata.csv",
    [Column("year", "integer", optional=True), _STRATUM, Column("area_km2", above=0)],
    rules=[Rule("stratum", "each stratum only once", lambda table: ~table.drop(columns="area_km2").duplicated())],
)
LANDINGS = Schema("landings.csv", [_YEAR, Column("landings_t", at_least=0, blank=True)], key=["year"])

chain = Assessment(
    settings={
        "estimator": "mean",
        "catchability": 1.0,
        "interval_level": 0.95,
        "reference_biomass_t": "",
        "reference_first_year": "",
        "reference_last_year": "",
        "reference_fewest_surveys": 3,
        "ratio_collapse": 0.5,
        "ratio_over_exploited": 0.875,
        "ratio_under_exploited": 1.25,
        "harvest_rate": 0.1,
        "risk_adopted": 0.3,
    },
    headline=["advice.status_code", "cba.recommended_t"],
    codes={"advice.status_code": {UNDETERMINED: "undetermined"} | ZONES},
)


@step
def hauls(run: Run) -> pd.DataFrame:
    """Year, stratum, catch [t] and swept area [km²] of each haul."""
    strata = run.table(STRATA)
    labels = [name for name in ("year", "stratum") if name in strata]
    listed = pd.MultiIndex.from_frame(strata[labels])
    expected = f"a stratum of {STRATA.file}" + " for that year" * ("year" in labels)
    known = Rule("stratum", expected, lambda table: pd.MultiIndex.from_frame(table[labels]).isin(listed))
    table = run.table(replace(HAULS, rules=[*HAULS.rules, known]))
    geometry = table.reindex(columns=_GEOMETRY).astype(float)
    area, towed = geometry["swept_area_km2"].copy(), geometry[geometry["swept_area_km2"].isna()]
    if len(towed):
        area[towed.index] = swept_area(towed["spread_m"], towed["distance_km"])
    return table[["year", "stratum"]].assign(catch=table["catch_kg"] / _KG_PER_TONNE, swept_area=area)


@step
def surveys(run: Run) -> dict[int, SurveyBiomass]:
    """Each year's survey, in order. Biomass is in t, and density in t/km²."""
    strata, estimator = run.table(STRATA), run.choice("estimator", ESTIMATORS)
    catchability, level = run.parameter("catchability", above=0), run.parameter("interval_level", above=0, below=1)
    if catchability > _LARGEST_CATCHABILITY:
        run.warn(f"catchability is {catchability:g}, and divides the biomass. It is a fraction, not a percentage.")
    found = {}
    for year, made in hauls(run).groupby("year"):
        areas = (strata[strata["year"] == year] if "year" in strata else strata).set_index("stratum")["area_km2"]
        counts = made["stratum"].value_counts().reindex(areas.index, fill_value=0)
        if counts.min() < 2:
            raise InputError(
                f"{HAULS.file}, column stratum: expected at least 2 hauls in {counts.idxmin()} in {year}, found "
                f"{counts.min()}. Merge it with a neighbour, or list each year's strata in {STRATA.file}."
            )
        found[int(year)] = stratified_biomass(made, areas, estimator, catchability=catchability, level=level)
    return found


def last_survey(run: Run) -> SurveyBiomass:
    return surveys(run)[max(surveys(run))]


@step
def series(run: Run) -> pd.DataFrame:
    """One row for each survey. Landings are NaN where they are not given."""
    names = ["biomass", "lower", "upper", "cv", "density", "density_se", "variance"]
    rows = {
        year: {name: getattr(survey, name) for name in names} | {**survey.strata[["area", "hauls"]].sum()}
        for year, survey in surveys(run).items()
    }
    table = pd.DataFrame.from_dict(rows, orient="index")
    return table.assign(landings=landings(run), harvest_rate=landings(run) / table["biomass"])


@step
def landings(run: Run) -> pd.Series:
    if not run.has(LANDINGS):
        return pd.Series(dtype=float)
    return run.table(LANDINGS).set_index("year")["landings_t"].dropna()


@chain.results("survey")
def survey_results(run: Run) -> Results:
    table, years = series(run), list(surveys(run))
    strata = pd.concat({year: survey.strata for year, survey in surveys(run).items()})
    if table["area"].max() > 1.05 * table["area"].min():
        run.warn(f"The area of {STRATA.file} differs by over 5% between surveys, so their biomasses may not compare.")
    return {
        "survey.first_year": (years[0], "calendar year"),
        "survey.last_year": (years[-1], "calendar year"),
        "survey.n_surveys": (len(years), "count"),
        "survey.n_hauls": (table["hauls"].astype(int), "count"),
        "survey.area_km2": (table["area"], "km2"),
        "survey.biomass_t": (table["biomass"], "t"),
        "survey.lower_t": (table["lower"], "t"),
        "survey.upper_t": (table["upper"], "t"),
        "survey.variance_t2": (table["variance"], "t^2"),
        "survey.cv": (table["cv"], ""),
        "survey.density_t_km2": (table["density"], "t/km2"),
        "survey.density_se_t_km2": (table["density_se"], "t/km2"),
        "survey.stratum.density_t_km2": (strata["density"], "t/km2"),
        "survey.stratum.density_se_t_km2": (strata["density_se"], "t/km2"),
        "survey.stratum.biomass_t": (strata["biomass"], "t"),
    }


@chain.results("stock")
def current_state(run: Run) -> Results:
    """The last survey, under keys that do not change when a year is added."""
    survey, (*earlier, _) = last_survey(run), series(run)["biomass"].items()
    year, before = earlier[-1] if earlier else (None, None)
    return {
        "stock.biomass_t": (survey.biomass, "t"),
        "stock.lower_t": (survey.lower, "t"),
        "stock.upper_t": (survey.upper, "t"),
        "stock.cv": (survey.cv, ""),
        "stock.area_km2": (survey.strata["area"].sum(), "km2"),
        "stock.n_hauls": (survey.strata["hauls"].sum(), "count"),
        "stock.n_positive_hauls": (survey.strata["positive_hauls"].sum(), "count"),
        "stock.main_stratum": (str(survey.strata["biomass"].idxmax()), ""),
        "stock.main_stratum_pct": (
            100 * survey.strata["biomass"].max() / survey.biomass if survey.biomass else None,
            "%",
        ),
        "stock.previous_year": (year, "calendar year"),
        "stock.change_pct": (100 * (survey.biomass / before - 1) if before else None, "%"),
    }


@chain.results("landings")
def last_landings(run: Run) -> Results:
    year, tonnes = [(None, None), *landings(run).items()][-1]
    return {
        "landings.last_year": (year, "calendar year"),
        "landings.last_t": (tonnes, "t"),
        "landings.harvest_rate": (series(run)["harvest_rate"].dropna(), ""),
    }

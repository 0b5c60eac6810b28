"""The fleets' effort and catch rates, the surveys and the abundance indices."""

import pandas as pd

from caleta import Assessment, Results, Run, step
from caleta.fishery.effort import pooled_cpue
from caleta.fishery.indices import fishing_intensity, standardise_surveys, summarise_indices

from . import schemas
from .runs import indices

chain = Assessment()


@step
def soviet_hours(run: Run, *by: str) -> pd.DataFrame:
    """Catch [thousand t], effort [thousand h] and their ratio, by type of effort and the columns named."""
    rows = run.table(schemas.SOVIET_ANNUAL)
    groups = [rows[name] for name in ("effort_type", *by)]
    # The published totals count the few tonnes whose hours were too few to print.
    return pooled_cpue(rows["catch_thousand_t"], rows["effort_thousand_hours"].fillna(0), groups)


@step
def soviet_days(run: Run, *by: str) -> pd.DataFrame:
    """Catch [t], effort [vessel-days] and their ratio, by the columns named."""
    rows = run.table(schemas.SOVIET_MONTHLY)
    days = rows["effort_vessel_days"]
    return pooled_cpue(days * rows["cpue_t_per_vessel_day"], days, [rows[name] for name in by])


@chain.results("soviet")
def soviet_hourly_results(run: Run) -> Results:
    results: Results = {}
    for kind, totals in soviet_hours(run, "year").groupby("effort_type"):
        results[f"soviet.{kind}_effort_thousand_hours"] = (totals.loc[kind, "effort"], "thousand h")
        results[f"soviet.{kind}_cpue_t_per_hour"] = (totals.loc[kind, "cpue"], "t/h")
    return results


@chain.results("soviet.vessel_days", "soviet.cpue_t_per_vessel_day")
def soviet_daily_results(run: Run) -> Results:
    totals = soviet_days(run, "zone", "year", "vessel_type")
    return {
        "soviet.vessel_days": (totals["effort"], "vessel-days"),
        "soviet.cpue_t_per_vessel_day": (totals["cpue"], "t/vessel-day"),
    }


@chain.results("fleet")
def vessel_size(run: Run) -> Results:
    """With a correlation matrix, a component's share of the variance is its mean squared loading."""
    first = run.table(schemas.LOADINGS).query("component == 1")
    return {"fleet.pc1_variance_pct": (100 * (first["loading"] ** 2).groupby(first["zone"]).mean(), "%")}


@step
def intensity(run: Run) -> pd.DataFrame:
    rows = run.table(schemas.INTENSITY).set_index(["zone", "year"])
    share = fishing_intensity(rows["filtered_volume_thousand_km3"], rows["volume_thousand_km3"])
    thousand_t = rows["catch_thousand_t"] / share
    return rows.assign(pct=100 * share, biomass=thousand_t / 1000, density=thousand_t / rows["area_thousand_km2"])


@chain.results("intensity")
def intensity_results(run: Run) -> Results:
    table = intensity(run)
    return {
        "intensity.pct": (table["pct"], "%"),
        "intensity.biomass_million_t": (table["biomass"], "million t"),
        "intensity.density_t_per_km2": (table["density"], "t/km2"),
        "intensity.total_biomass_million_t": (table["biomass"].groupby("year").sum(), "million t"),
    }


@step
def swept(run: Run) -> pd.DataFrame:
    rows = run.table(schemas.SWEPT)
    estimates = standardise_surveys(
        rows["biomass_q1_thousand_t"],
        rows["area_nmi2"],
        catchability=run.parameter("swept_area_catchability", above=0, at_most=1),
        reference_area=run.parameter("swept_area_reference_area", above=0),
    )
    return rows.join(estimates.assign(density=1000 * estimates["density"]))


@chain.results("swept")
def swept_results(run: Run) -> Results:
    table = swept(run).set_index(["zone", "year", "start_month"])
    return {
        "swept.biomass_thousand_t": (table["biomass"], "thousand t"),
        "swept.reference_biomass_thousand_t": (table["reference_biomass"], "thousand t"),
    }


def _with_density(rows: pd.DataFrame, million_t: pd.Series) -> pd.DataFrame:
    density = standardise_surveys(1e6 * million_t, rows["area_nmi2"])["density"]
    return rows.assign(biomass=million_t, density=density).set_index("survey")


def acoustic(run: Run) -> pd.DataFrame:
    rows = run.table(schemas.ACOUSTIC)
    return _with_density(rows, rows["biomass_million_t"])


def eggs(run: Run) -> pd.DataFrame:
    rows = run.table(schemas.EGGS)
    return _with_density(rows, rows.filter(like="spawning_biomass").mean(axis=1))


@chain.results("acoustic")
def acoustic_results(run: Run) -> Results:
    return {"acoustic.density_t_per_nmi2": (acoustic(run)["density"], "t/nmi2")}


@chain.results("eggs")
def egg_results(run: Run) -> Results:
    return {"eggs.density_t_per_nmi2": (eggs(run)["density"], "t/nmi2")}


def index_summary(run: Run) -> pd.DataFrame:
    return summarise_indices(indices(run)).assign(unit=run.table(schemas.INDICES).groupby("index")["unit"].first())


@chain.results("index")
def index_results(run: Run) -> Results:
    table = index_summary(run)
    means: Results = {f"index.mean[{name}]": (row["mean"], row["unit"]) for name, row in table.iterrows()}
    return means | {"index.cv_pct": (100 * table["cv"], "%")}

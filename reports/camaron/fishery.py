"""The fleet, the CPUE index from its printed coefficients, the logbook totals and the bycatch."""

import numpy as np
import pandas as pd

from caleta import Assessment, Results, Run, step
from caleta.fishery.effort import standard_effort
from caleta.fitting.regression import RegressionAnova

from . import inputs

KILOGRAMS_PER_TONNE = 1e3
EFFORT_TOLERANCE = 0.05

chain = Assessment(settings={"effort_source": "landings"})


@step
def fleet(run: Run) -> pd.DataFrame:
    """A cubic number that is given comes from unrounded dimensions, so it is kept."""
    table = run.table(inputs.FLEET)
    product = table["length_m"] * table["beam_m"] * table["depth_m"]
    return table.assign(cubic_number_m3=table.get("cubic_number_m3", product).fillna(product))


@chain.results("fleet")
def fleet_summary(run: Run) -> Results:
    table = fleet(run)
    size, power = np.log(table["cubic_number_m3"]), table["power_hp"]
    slope = size.cov(power) / size.var() if size.nunique() > 1 else np.nan
    return {
        "fleet.n_vessels": (len(table), ""),
        "fleet.n_with_headrope": (table["headrope_m"].count(), ""),
        "fleet.mean_length_m": (table["length_m"].mean(), "m"),
        "fleet.mean_power_hp": (power.mean(), "hp"),
        "fleet.mean_headrope_m": (table["headrope_m"].mean(), "m"),
        "fleet.median_year_built": (table["year_built"].median(), "calendar year"),
        "fleet.power_size_intercept_hp": (power.mean() - slope * size.mean(), "hp"),
        "fleet.power_size_slope_hp": (slope, "hp"),
        "fleet.power_size_r2": (slope**2 * size.var() / power.var() if power.nunique() > 1 else None, ""),
    }


@chain.results("gear.n_trials", "fleet.power_class_vessels")
def fleet_samples(run: Run) -> Results:
    vessels = run.table(inputs.POWER_CLASSES).set_index("power_class")["n_vessels"]
    return {"gear.n_trials": (len(run.table(inputs.GEAR_TRIALS)), ""), "fleet.power_class_vessels": (vessels, "")}


@chain.results("anova")
def regressions(run: Run) -> Results:
    tables = {
        row.model: RegressionAnova(row.ss_residual, row.ss_residual + row.ss_model, row.df_model, row.df_residual)
        for row in run.table(inputs.ANOVA).itertuples()
    }
    return {
        f"anova.{key}": ({model: getattr(table, name) for model, table in tables.items()}, "")
        for key, name in {"f": "f", "r2": "r_squared", "p": "p_value"}.items()
    }


@step
def factors(run: Run, term: str) -> pd.DataFrame:
    """The coefficients of a term by level, with their factors, each corrected for the bias of the logarithm."""
    anova = inputs.rows_of(run.table(inputs.ANOVA), inputs.ANOVA, model="cpue_glm").iloc[0]
    table = inputs.rows_of(run.table(inputs.COEFFICIENTS), inputs.COEFFICIENTS, term=term)
    factor = np.exp(table["log_coefficient"] + anova["ss_residual"] / anova["df_residual"] / 2)
    return table.assign(factor=factor).set_index(table["level"].fillna(0).astype(int))


@step
def cpue(run: Run) -> pd.Series:
    """Tonnes an hour at the reference class and zone. The bias correction enters once, with the year's factor."""
    intercept = factors(run, "intercept")["log_coefficient"].iloc[0]
    return np.exp(intercept) * factors(run, "year")["factor"] / KILOGRAMS_PER_TONNE


@chain.results("glm")
def index(run: Run) -> Results:
    return {
        "glm.constant_kg_h": (factors(run, "intercept")["factor"].iloc[0], "kg/h"),
        **{f"glm.{term}_factor": (factors(run, term)["factor"], "") for term in ("power_class", "zone", "year")},
        "glm.cpue_t_h": (cpue(run), "t/h"),
    }


@step
def landings(run: Run) -> pd.Series:
    return run.table(inputs.LANDINGS).set_index("year")["landings_t"].dropna()


@step
def known_effort(run: Run) -> pd.Series:
    """Landings over CPUE, or else the effort given; ``effort_source = given`` reverses that preference."""
    given = run.table(inputs.LANDINGS).set_index("year")["effort_std_h"].dropna()
    derived = standard_effort(landings(run), cpue(run))["effort"].dropna()
    if run.choice("effort_source", ["landings", "given"]) == "given":
        return given.combine_first(derived).sort_index()
    apart = (derived / given - 1).abs() > EFFORT_TOLERANCE
    if apart.any():
        run.warn(
            f"{inputs.LANDINGS.file}: effort_std_h is over {EFFORT_TOLERANCE:.0%} from landings over CPUE, which "
            f"replaces it, in {', '.join(map(str, apart.index[apart]))}. Set effort_source=given to keep it."
        )
    return derived.combine_first(given).sort_index()


@chain.results("glm.effort_h")
def effort(run: Run) -> Results:
    return {"glm.effort_h": (known_effort(run), "h")}


def depth_limit(strata: pd.Index | pd.Series) -> pd.Series:
    """The shallower limit of each stratum, by which they sort. [m]"""
    names = pd.Series(list(strata), index=getattr(strata, "index", None))
    return names.str.extract(r"(\d+)")[0].astype(float).mask(names.str.startswith("<"), 0)


@step
def logbook(run: Run, *by: str) -> pd.DataFrame:
    """Totals by year and further columns, with their share of the year's catch and the ratio estimate of density."""
    table = run.table(inputs.LOGBOOK_DEPTHS if "depth_m" in by else inputs.LOGBOOK_MONTHS)
    totals = table.groupby(["year", *by])[["catch_t", "trawl_h", "swept_area_km2"]].sum()
    totals["share_pct"] = 100 * totals["catch_t"] / totals.groupby("year")["catch_t"].transform("sum")
    totals["cpua_t_km2"] = totals["catch_t"] / totals["swept_area_km2"].where(totals["swept_area_km2"] > 0)
    return totals.sort_index(key=lambda level: depth_limit(level) if level.name == "depth_m" else level)


@chain.results("logbook")
def logbook_totals(run: Run) -> Results:
    years, zones, months = logbook(run), logbook(run, "zone"), logbook(run, "month")["share_pct"]
    first_half = months.where(months.index.get_level_values("month") <= 6, 0).groupby("year").sum()
    return {
        "logbook.main_year": (years["catch_t"].idxmax(), "calendar year"),
        "logbook.catch_t": (years["catch_t"], "t"),
        "logbook.trawl_h": (years["trawl_h"], "h"),
        "logbook.swept_area_km2": (years["swept_area_km2"], "km2"),
        "logbook.first_half_pct": (first_half, "%"),
        "logbook.zone_pct": (zones["share_pct"], "%"),
        "logbook.depth_pct": (logbook(run, "depth_m")["share_pct"], "%"),
        "logbook.ratio_cpua_t_km2": (zones["cpua_t_km2"], "t/km2"),
    }


@step
def bycatch(run: Run, by: str) -> pd.Series:
    return run.table(inputs.BYCATCH).groupby(by)["catch_t"].sum()


@chain.results("bycatch")
def bycatch_totals(run: Run) -> Results:
    total = bycatch(run, "zone").sum()
    results: Results = {"bycatch.total_t": (total, "t")}
    for name, column in {"species": "species", "zone": "zone", "depth": "depth_m"}.items():
        results[f"bycatch.{name}_t"] = (bycatch(run, column), "t")
        results[f"bycatch.{name}_pct"] = (100 * bycatch(run, column) / total, "%")
    return results


@step
def occurrence(run: Run) -> pd.DataFrame:
    return run.table(inputs.OCCURRENCE).sort_values("occurrence_pct", ascending=False, kind="stable")


@chain.results("bycatch.occurrence_pct")
def occurrence_ranking(run: Run) -> Results:
    return {"bycatch.occurrence_pct": (occurrence(run).set_index("common_name")["occurrence_pct"], "%")}

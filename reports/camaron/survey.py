"""Swept-area biomass by ground and estimator, its raising to the whole coast, and the structure of the stock."""

import pandas as pd

from caleta import Assessment, Results, Run, step
from caleta.fishery.ground_biomass import GroundBiomass, ground_biomass, share_most_precise

from . import inputs

chain = Assessment(settings={"swept_area_errors": 1.64, "north_limit_deg_s": 27, "north_covered_deg_s": 26})


def biomass_of(run: Run, rows: pd.DataFrame) -> GroundBiomass:
    vulnerability = run.parameter("swept_area_vulnerability", above=0)
    return ground_biomass(rows["area_km2"], rows["cpua_t_km2"], rows["std_error_t_km2"], vulnerability)


def totals(run: Run, biomass: GroundBiomass) -> dict[str, float]:
    """With the report's limits, which add the errors of the grounds, and those for independent errors."""
    errors = run.parameter("swept_area_errors", above=0)
    summary = {"biomass_t": biomass.total}
    for prefix, correlated in {"": True, "independent_": False}.items():
        summary[f"{prefix}se_t"] = biomass.total_error(correlated=correlated)
        summary[f"{prefix}lower_t"], summary[f"{prefix}upper_t"] = biomass.limits(errors, correlated=correlated)
    return summary


@step
def grounds(run: Run) -> pd.DataFrame:
    table = run.table(inputs.GROUNDS)
    return table.assign(biomass_t=biomass_of(run, table).biomass)


@step
def annual(run: Run) -> pd.DataFrame:
    """Totals over the grounds fished, by year and estimator."""

    def summarise(rows: pd.DataFrame) -> pd.Series:
        biomass = biomass_of(run, rows)
        return pd.Series(totals(run, biomass) | {"area_km2": biomass.area.sum(), "cpua_t_km2": biomass.density})

    return grounds(run).groupby(["year", "estimator"]).apply(summarise)


@step
def most_precise(run: Run) -> pd.Series:
    """Per cent of the grounds, over all years, in which each estimator has the lowest relative error."""
    table = grounds(run).pivot(index=["year", "focus"], columns="estimator")
    density = table["cpua_t_km2"]
    return 100 * pd.Series(share_most_precise(density, table["std_error_t_km2"]), index=density.columns)


def adopted_by_year(run: Run) -> dict[int, pd.DataFrame]:
    table = grounds(run)
    return dict(list(table[table["estimator"] == most_precise(run).idxmax()].groupby("year")))


def in_north(run: Run, rows: pd.DataFrame) -> pd.Series:
    return rows["north_edge_deg_s"] < run.parameter("north_limit_deg_s")


@step
def north_ratios(run: Run) -> pd.Series:
    """Biomass of the north over that of the rest, in the years in which the fleet covered it."""
    ratios = {
        year: biomass_of(run, rows).part_to_rest(in_north(run, rows))
        for year, rows in adopted_by_year(run).items()
        if rows["north_edge_deg_s"].min() < run.parameter("north_covered_deg_s")
    }
    return pd.Series(ratios, dtype=float)


@step
def raised(run: Run) -> pd.DataFrame:
    """The adopted estimator for the whole coast. Nothing can be raised where no year covered the north."""
    ratios, years = north_ratios(run), {}
    for year, rows in adopted_by_year(run).items():
        biomass, is_raised = biomass_of(run, rows), year not in ratios and not ratios.empty
        whole = biomass.raised(in_north(run, rows), ratios.mean()) if is_raised else biomass
        years[year] = totals(run, whole) | {"is_raised": is_raised}
    return pd.DataFrame.from_dict(years, orient="index")


@chain.results("swept")
def swept_area(run: Run) -> Results:
    table, whole, shares = annual(run), raised(run), most_precise(run)
    units = {"area_km2": "km2", "cpua_t_km2": "t/km2"}
    return {
        **{f"swept.{name}": (values, units.get(name, "t")) for name, values in table.items()},
        "swept.focus_biomass_t": (grounds(run).set_index(["year", "focus", "estimator"])["biomass_t"], "t"),
        **{f"swept.{estimator}_lowest_cv_pct": (share, "%") for estimator, share in shares.items()},
        "swept.estimator": (shares.idxmax(), ""),
        "swept.last_year": (whole.index[-1], "calendar year"),
        "swept.north_to_south_ratio": (north_ratios(run).mean(), ""),
        **{f"swept.raised_{name}": (values, "t") for name, values in whole.drop(columns="is_raised").items()},
    }


@step
def structure(run: Run, *by: str) -> pd.DataFrame:
    """The vulnerable stock summed by some columns, with shares of its numbers and its biomass."""
    table = run.table(inputs.STRUCTURE).groupby(list(by))[["abundance_millions", "biomass_t"]].sum()
    return table.join((100 * table / table.sum()).set_axis(["abundance_pct", "biomass_pct"], axis=1))


@chain.results("structure")
def stock_structure(run: Run) -> Results:
    sexes = structure(run, "sex").reindex(["male", "female"], fill_value=0)
    results: Results = {
        "structure.abundance_millions": (sexes["abundance_millions"].sum(), "millions"),
        "structure.biomass_t": (sexes["biomass_t"].sum(), "t"),
    }
    for name, unit in {"abundance_millions": "millions", "biomass_t": "t"}.items():
        cells = structure(run, "focus", "sex")[name]
        results |= {f"structure.{name}[{focus},{sex}]": (value, unit) for (focus, sex), value in cells.items()}
    for share in ("abundance_pct", "biomass_pct"):
        results[f"structure.female_{share}"] = (sexes.at["female", share], "%")
        results |= {f"structure.{by}_{share}": (structure(run, by)[share], "%") for by in ("age", "focus")}
    return results

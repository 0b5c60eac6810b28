"""Catch at age of the five zones, with the patches that the published VPAs applied to it."""

import pandas as pd

from caleta import Assessment, InputError, Results, Run, Schema, step
from caleta.assessment.chains.vpa import AgeStock, complete
from caleta.errors import suggest
from caleta.fishery.raising import catch_at_age_by_zone

from . import schemas

GRAMS_PER_KG = 1000

chain = Assessment(settings={"catch_floor": 1, "working_cells": "yes"})


def part(table: pd.DataFrame | pd.Series, name: str, schema: Schema) -> pd.DataFrame:
    """The rows of one zone, series or method, which is the first level of the table's index."""
    names = table.index.unique(0)
    if name not in names:
        raise InputError(f"{schema.file}, column {names.name}: expected rows for {name}.{suggest(name, names)}")
    return table.loc[name]


def zone_totals(run: Run) -> pd.Series:
    return run.table(schemas.ZONE_TOTALS).set_index(["zone", "year"])["catch_thousands"]


@step
def printed_catch(run: Run) -> pd.DataFrame:
    """Every age, by zone and year, from the printed percentages."""
    percent = run.table(schemas.COMPOSITION).pivot(index=["zone", "year"], columns="age", values="catch_pct")
    return catch_at_age_by_zone(percent, zone_totals(run))


def by_method(run: Run) -> pd.DataFrame:
    return run.table(schemas.BY_METHOD).pivot(index=["method", "year"], columns="age", values="catch_thousands")


@step
def biology(run: Run) -> pd.DataFrame:
    return run.table(schemas.BIOLOGY).set_index("age")


@step
def zone_catch(run: Run, zone: str) -> pd.DataFrame:
    """One zone at the assessed ages. The centre-south's unrounded numbers replace its percentages where they exist."""
    ages = biology(run).index
    catch = part(printed_catch(run), zone, schemas.COMPOSITION).reindex(columns=ages, fill_value=0.0)
    if zone == schemas.CENTRE_SOUTH:
        catch.update(part(by_method(run), "mix", schemas.BY_METHOD).astype(float))
    return catch


@step
def summed_catch(run: Run) -> pd.DataFrame:
    zones = [zone_catch(run, zone) for zone in printed_catch(run).index.unique("zone")]
    total = pd.concat(zones).groupby("year").sum()
    return complete(total, schemas.COMPOSITION, range(total.index[0], total.index[-1] + 1), total.columns)


def raising_factors(run: Run) -> pd.Series:
    factors = run.table(schemas.RAISING).set_index("year")["raising_factor"]
    return factors.reindex(summed_catch(run).index, fill_value=1.0)


@step
def working_catch(run: Run) -> pd.DataFrame:
    """The sum of the zones, raised in the years without the centre-south, with a floor and the inferred cells."""
    catch = summed_catch(run).mul(raising_factors(run), axis=0).clip(lower=run.parameter("catch_floor", at_least=0))
    if run.choice("working_cells", ("yes", "no")) == "yes":
        catch.update(run.table(schemas.WORKING_CELLS).pivot(index="year", columns="age", values="catch_thousands"))
    return catch


@step
def stock(run: Run) -> AgeStock:
    catch, by_age = working_catch(run), biology(run)
    grams = run.table(schemas.WEIGHTS).pivot(index="year", columns="age", values="weight_g")
    weight = (
        complete(grams.reindex(grams.index.union(catch.index)).ffill(), schemas.WEIGHTS, *catch.axes) / GRAMS_PER_KG
    )
    constant, natural = by_age["projection_weight_g"] / GRAMS_PER_KG, run.parameter("natural_mortality", above=0)
    future = {"weight": constant, "catch_weight": constant, "maturity": by_age["maturity"]}
    maturity, mortality = 0 * catch + by_age["maturity"], 0 * catch + natural
    return AgeStock(catch, weight, weight, maturity, mortality, pd.DataFrame(future | {"natural_mortality": natural}))


@chain.results("catch")
def mean_catches(run: Run) -> Results:
    totals = zone_totals(run)
    percent = 100 * printed_catch(run).groupby("zone").sum().div(totals.groupby("zone").sum(), axis=0)
    return {
        "catch.mean_pct": (percent.stack(), "%"),
        "catch.mean_thousands": (totals.groupby("zone").mean(), "thousands"),
        "catch.mean_total_thousands": (totals.groupby("year").sum().mean(), "thousands"),
    }


@chain.results("inferred")
def inferred_inputs(run: Run) -> Results:
    factors = run.table(schemas.RAISING)
    return {
        "inferred.cells": (len(run.table(schemas.WORKING_CELLS)), "count"),
        "inferred.first_raised_year": (factors["year"].min(), "calendar year"),
        "inferred.last_raised_year": (factors["year"].max(), "calendar year"),
        "inferred.lowest_raising_pct": (100 * (factors["raising_factor"].min() - 1), "%"),
        "inferred.highest_raising_pct": (100 * (factors["raising_factor"].max() - 1), "%"),
    }

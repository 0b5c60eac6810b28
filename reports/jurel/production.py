"""Surplus production and the seasonal forecast of landings."""

from dataclasses import fields

import numpy as np
import pandas as pd

from caleta import Assessment, Results, Run, step
from caleta.models.seasonal_landings import SeasonalFit, SeasonalLandings, fit_seasonal_landings
from caleta.models.shot import blind_response, shot

from . import schemas

MONTHS = range(1, 13)
MONTHS_TO_FIT = 36

chain = Assessment(settings={"shot_window": 3})


def landings_and_biomass(run: Run) -> tuple[pd.Series, pd.Series]:
    table = run.table(schemas.PRODUCTION).set_index("year")
    return table["landings_million_t"], table["exploitable_biomass_million_t"]


@step
def shot_table(run: Run) -> pd.DataFrame:
    landings, biomass = landings_and_biomass(run)
    return shot(landings, biomass, run.integer("shot_window", at_least=1, at_most=len(biomass) - 1))


@chain.results("shot")
def shot_results(run: Run) -> Results:
    amounts = shot_table(run).drop(columns="harvest_ratio")
    return {f"shot.{name}_million_t": (values.dropna(), "million t") for name, values in amounts.items()}


def surplus(run: Run) -> pd.DataFrame:
    return blind_response(*landings_and_biomass(run))


@chain.results("blind")
def blind_results(run: Run) -> Results:
    table = surplus(run)
    return {
        "blind.surplus_million_t": (table["surplus"], "million t"),
        "blind.surplus_ratio": (table["surplus_ratio"], ""),
        "blind.exceeded": (table["exceeded"], "flag"),
    }


def monthly_landings(run: Run) -> pd.DataFrame:
    """Indexed by the model's time, in months."""
    rows = run.table(schemas.MONTHLY)
    return rows.set_index(12 * (rows["year"] - run.integer("seasonal_first_year")) + rows["month"])


@step
def seasonal_fit(run: Run) -> SeasonalFit | None:
    """A new fit, where the file holds enough months before the year to forecast."""
    rows = monthly_landings(run)
    past = rows.loc[rows["year"] < rows["year"].max(), "landings_t"]
    return fit_seasonal_landings(past.index, past / 1000) if len(past) >= MONTHS_TO_FIT else None


def seasonal_curve(run: Run) -> SeasonalLandings:
    """The curve of the parameters. [thousand t]"""
    return SeasonalLandings(*(run.parameter(f"seasonal_{field.name}") for field in fields(SeasonalLandings)))


def forecast_months(run: Run) -> np.ndarray:
    return 12 * (monthly_landings(run)["year"].max() - run.integer("seasonal_first_year")) + np.array(MONTHS)


@chain.results("seasonal")
def seasonal_results(run: Run) -> Results:
    rows, forecast = monthly_landings(run), pd.Series(1000 * seasonal_curve(run)(forecast_months(run)), MONTHS)
    observed = rows[rows["year"] == rows["year"].max()].set_index("month")["landings_t"]
    return {
        "seasonal.year": (rows["year"].max(), "calendar year"),
        "seasonal.forecast_t": (forecast, "t"),
        "seasonal.annual_forecast_t": (forecast.sum(), "t"),
        "seasonal.months_observed": (len(observed), "count"),
        "seasonal.observed_t": (observed.sum(), "t"),
        "seasonal.forecast_to_date_t": (forecast[observed.index].sum(), "t"),
    }


@chain.results("seasonal.r2", "seasonal.durbin_watson", "seasonal.refit")
def seasonal_refit(run: Run) -> Results:
    fit = seasonal_fit(run)
    results: Results = {
        "seasonal.r2": (fit and fit.r_squared, ""),
        "seasonal.durbin_watson": (fit and fit.durbin_watson, ""),
    }
    if fit:
        limits = 1000 * fit.forecast(forecast_months(run)).set_axis(MONTHS)
        results |= {f"seasonal.refit.{name}_t": (values, "t") for name, values in limits.items()}
    return results

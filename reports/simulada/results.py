"""The named results of the steps that come before the model."""

import numpy as np
import pandas as pd

from caleta import Results, Run
from caleta.fishery import spatial
from caleta.fishery.length_frequency import category_shares
from caleta.fitting.estimate import Estimate

from . import biology, catch_rates, compositions, inputs, survey
from .model import assessment

YEAR = "calendar year"


def _estimate(key: str, estimate: Estimate, unit: str) -> Results:
    family, _, name = key.partition(".")
    parts = {"sd": estimate.standard_error, "lower": estimate.lower, "upper": estimate.upper}
    return {key: (estimate.value, unit)} | {f"{family}.{part}.{name}": (value, unit) for part, value in parts.items()}


def _change(series: pd.Series) -> tuple[float, str]:
    return series.iloc[-1] / series.iloc[0] - 1, "fraction"


@assessment.results("logbook")
def logbook(run: Run) -> Results:
    table, landed = catch_rates.nominal(run), inputs.landings(run).sum()
    return {
        "logbook.n_trips": (table["records"].sum(), "count"),
        "logbook.trips": (table["records"], "count"),
        "logbook.first_year": (table.index[0], YEAR),
        "logbook.last_year": (table.index[-1], YEAR),
        "logbook.coverage": (table["catch"].sum() / landed, "fraction"),
        "logbook.empty_share": (np.average(table["empty_share"], weights=table["records"]), "fraction"),
    }


@assessment.results("centres")
def fleet_centres(run: Run) -> Results:
    centres = catch_rates.centres(run)
    net = spatial.displacement(centres.iloc[[0, -1]], 365.25 * np.ptp(centres.index)).steps.iloc[0]
    return {
        "centres.latitude": (centres["latitude"], "degrees"),
        "centres.longitude": (centres["longitude"], "degrees"),
        "centres.displacement_km": (net["distance"], "km"),
        "centres.southward": (90 < net["bearing"] < 270, "flag"),
    }


@assessment.results("cpue")
def catch_rate_index(run: Run) -> Results:
    fit, table = catch_rates.adopted(run), catch_rates.index(run)
    return {
        "cpue.family": (fit.family, ""),
        "cpue.index": (table["relative"], ""),
        "cpue.sd.index": (table["relative"] * table["relative_log_se"], ""),
        "cpue.first_year": (table.index[0], YEAR),
        "cpue.last_year": (table.index[-1], YEAR),
        "cpue.change": _change(table["index"]),
        "cpue.nominal_change": _change(table["nominal"]),
        "cpue.explained_pct": (fit.summary["explained_pct"], "%"),
        "cpue.most_influential": (np.log(fit.influence()).abs().mean().idxmax(), ""),
        "cpue.standard_effort_h": (catch_rates.standard_effort(run), "h"),
        "cpue.health": (fit.health, "flag"),
    }


@assessment.results("cpue.families")
def catch_rate_families(run: Run) -> Results:
    fits = {family: catch_rates.fit(run, family) for family in catch_rates.families(run)}
    adopted = catch_rates.index(run)["relative"]
    gaps = {family: (fit.index["relative"] / adopted - 1).abs().max() for family, fit in fits.items()}
    return {
        "cpue.families.largest_gap": (gaps, "fraction"),
        "cpue.families.widest": (max(gaps, key=gaps.__getitem__), ""),
        "cpue.families.tweedie_power": (fits["tweedie"].power, ""),
    }


@assessment.results("survey")
def survey_biomass(run: Run) -> Results:
    table = survey.series(run)
    over_adopted = {
        name: np.mean([one.biomass / table.at[year, "biomass"] for year, one in survey.biomass(run, name).items()])
        for name in survey.ESTIMATORS
    }
    return {
        "survey.estimator": (run.choice("survey_estimator", survey.ESTIMATORS), ""),
        "survey.n_surveys": (len(table), "count"),
        "survey.n_hauls": (len(inputs.hauls(run)), "count"),
        "survey.n_zones": (len(inputs.zones(run)), "count"),
        "survey.area_km2": (inputs.zones(run).sum(), "km2"),
        "survey.first_year": (table.index[0], YEAR),
        "survey.last_year": (table.index[-1], YEAR),
        "survey.biomass_t": (table["biomass"], "t"),
        "survey.sd.biomass_t": (table["biomass"] * table["cv"], "t"),
        "survey.mean_cv": (table["cv"].mean(), "fraction"),
        "survey.over_adopted": (over_adopted, "ratio"),
    }


@assessment.results("lengths")
def length_samples(run: Run) -> Results:
    results: Results = {}
    for gear in compositions.GEARS:
        table = compositions.summary(run, gear)
        results |= {
            f"lengths.{gear}.n_fish": (int(table["fish"].sum()), "count"),
            f"lengths.{gear}.n_units": (table["units"].sum(), "count"),
            f"lengths.{gear}.first_year": (table.index[0], YEAR),
            f"lengths.{gear}.last_year": (table.index[-1], YEAR),
            f"lengths.{gear}.millions": (table["millions"], "millions"),
            f"lengths.{gear}.mean_cm": (table["mean"], "cm"),
            f"lengths.{gear}.sd.mean_cm": (table["mean_se"], "cm"),
            f"lengths.{gear}.sample_size": (table["sample_size"], ""),
            f"lengths.{gear}.efficiency": (table["sample_size"].sum() / table["fish"].sum(), "fraction"),
        }
    return results


@assessment.results("specimens")
def specimens(run: Run) -> Results:
    shares = category_shares(biology.having(run, "sex"), "sex")
    parts = shares.share, shares.standard_error, shares.lower, shares.upper
    # Categories are sorted, so females come first wherever there are any.
    females = (
        [float(part[0, 0]) for part in parts] if "female" in shares.categories else [0, 0, 0, 1 - shares.lower[0, 0]]
    )
    count: Results = {"specimens.n_fish": (len(inputs.specimens(run)), "count")}
    return count | _estimate("specimens.female_share", Estimate(*females), "fraction")


@assessment.results("weight")
def length_weight(run: Run) -> Results:
    fit = biology.length_weight(run)
    quality: Results = {"weight.r_squared": (fit.anova.r_squared, ""), "weight.n_fish": (fit.x.size, "count")}
    return _estimate("weight.a", fit.a, "") | _estimate("weight.b", fit.b, "") | quality


@assessment.results("growth")
def growth(run: Run) -> Results:
    fit = biology.growth(run)
    results = _estimate("growth.linf_cm", fit.linf, "cm") | _estimate("growth.k", fit.k, "1/year")
    results |= _estimate("growth.t0", fit.t0, "year")
    return results | {"growth.n_fish": (fit.age.size, "count"), "growth.health": (fit.health, "flag")}


@assessment.results("maturity")
def maturity(run: Run) -> Results:
    fit = biology.maturity(run)
    results = _estimate("maturity.l50_cm", fit.l50, "cm") | _estimate("maturity.l95_cm", fit.l95, "cm")
    return results | {"maturity.n_fish": (int(fit.examined.sum()), "count"), "maturity.health": (fit.health, "flag")}


@assessment.results("mixture")
def age_groups(run: Run) -> Results:
    mixture = compositions.age_groups(run)
    return {
        "mixture.n_groups": (len(mixture.means), "count"),
        "mixture.mean_cm": ({number: mean.value for number, mean in enumerate(mixture.means, 1)}, "cm"),
        "mixture.share": ({number: share.value for number, share in enumerate(mixture.proportions, 1)}, "fraction"),
        "mixture.p_value": (mixture.p_value, "probability"),
    }

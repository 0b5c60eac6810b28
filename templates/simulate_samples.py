"""Simulate the templates' sample tables. Run ``python templates/simulate_samples.py`` to write them again.

The life histories are invented, and are those of each template's parameters.csv.
"""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.stats import norm

from caleta.advice.thompson_bell import ThompsonBell
from caleta.biology.growth import VonBertalanffy
from caleta.biology.length_weight import class_mean_weight
from caleta.biology.survival import baranov_catch, next_year_abundance
from caleta.fishery.selectivity import logistic

FOLDER = Path(__file__).parent
Tables = dict[str, pd.DataFrame]


def parameters(method: str) -> pd.Series:
    table = pd.read_csv(FOLDER / method / "data" / "parameters.csv", index_col="name")
    return pd.to_numeric(table["value"], errors="coerce")


def long(values: np.ndarray, name: str, **labels: np.ndarray) -> pd.DataFrame:
    index = pd.MultiIndex.from_product(list(labels.values()), names=list(labels))
    return pd.Series(values.ravel(), index, name=name).reset_index()


def length_cohort(random: np.random.Generator) -> Tables:
    """An equilibrium stock fished at F = 0.36, with half selection at 265 mm."""
    given, lower = parameters("length-cohort"), np.arange(180, 520, 20)
    weight = class_mean_weight(lower, lower + 20, given["lw_a"], given["lw_b"])
    duration = VonBertalanffy(given["linf_mm"], given["k_per_year"]).years_between(lower, lower + 20)
    model = ThompsonBell(logistic(lower + 10, 265, 0.06), weight, given["natural_mortality"], duration=duration)
    catch = model.catch(0.36) * random.lognormal(0, 0.04, lower.size)
    catch *= 1e6 * given["landings_t"] / (catch @ weight)
    columns = {"length_lower_mm": lower, "length_upper_mm": lower + 20, "catch_n": catch.round()}
    return {"catch_at_length": pd.DataFrame(columns)}


def swept_area(random: np.random.Generator) -> Tables:
    """Three strata whose lognormal densities rise and fall together."""
    years, trend = np.arange(2019, 2026), np.array([1.25, 1.1, 0.85, 0.75, 0.85, 0.95, 1.05])
    strata = pd.DataFrame({"stratum": list("ABC"), "area_km2": [412.5, 687.3, 298.4]})
    density = np.repeat(np.outer(trend, [3200, 5400, 1900])[..., None], 8, axis=-1)
    hauls = long(density, "density", year=years, stratum=strata["stratum"], haul=np.arange(8))
    size = len(hauls)
    spread, distance = random.uniform(11, 14, size).round(1), random.uniform(1.6, 2.1, size).round(2)
    catch = hauls["density"] * spread * distance / 1000 * random.lognormal(0, 0.5, size) * (random.random(size) < 0.95)
    return {
        "hauls": hauls[["year", "stratum"]].assign(catch_kg=catch.round(1), spread_m=spread, distance_km=distance),
        "strata": strata,
        "landings": pd.DataFrame({"year": years, "landings_t": [912, 874, 731, 508, 466, 493, 527]}),
    }


def vpa(random: np.random.Generator, span: int = 15) -> Tables:
    """Seven ages, the last a plus group, with a survey of the first six on 1 January."""
    years, ages, natural = np.arange(2026 - span, 2026), np.arange(1, 8), parameters("vpa")["natural_mortality"]
    fishing = np.outer(0.34 + 0.14 * np.sin(np.arange(years.size) / 3), logistic(ages, 2.6, 2))
    recruits = 52_000 * random.lognormal(0, 0.35, years.size)
    numbers = [recruits[0] * np.exp(-0.42 * (ages - 1))]
    for entering, rates in zip(recruits[1:], fishing, strict=False):
        numbers.append(next_year_abundance(numbers[-1], rates + natural, plus_group=True))
        numbers[-1][0] = entering
    stock = np.array(numbers)
    catch = baranov_catch(stock, fishing, natural) * random.lognormal(0, 0.03, stock.shape)
    index = 0.02 * stock[:, :-1] * random.lognormal(0, 0.2, (years.size, ages.size - 1))
    return {
        "catch_at_age": long(catch.round(), "catch_thousands", year=years, age=ages),
        "weight_at_age": pd.DataFrame(
            {"age": ages, "weight_g": (1900 * (1 - np.exp(-0.33 * (ages + 0.6))) ** 3).round()}
        ),
        "maturity_at_age": pd.DataFrame({"age": ages, "maturity": logistic(ages, 2.7, 1.6).round(3)}),
        "indices_at_age": long(index.round(1), "value", index=np.array(["A"]), year=years, age=ages[:-1]),
    }


def length_model(random: np.random.Generator, span: int = 12) -> Tables:
    """Growth between classes as the model has it, with a survey at mid-year whose catchability is 0.8."""
    given, years, lengths = parameters("length-model"), np.arange(2026 - span, 2026), np.arange(12, 51, 3)
    weight, natural = 0.009 * lengths**3, given["natural_mortality"]
    increment = ((given["linf"] - lengths) * (1 - np.exp(-given["k"])))[:, None]
    edges = np.r_[-np.inf, lengths[:-1] + 1.5, np.inf]
    growth = np.diff(norm.cdf(edges, lengths[:, None] + increment, 0.3 * increment))
    entry = 30 * np.diff(norm.cdf(edges, 21, 3))
    fishing = np.outer(0.36 + 0.2 * np.sin(np.arange(years.size) / 2.2 - 0.9), logistic(lengths, 27, 0.45))
    stock, numbers = entry, []
    for rates in [*[fishing[0]] * 9, *fishing[:-1]]:
        stock = (stock * np.exp(-rates - natural)) @ growth + entry * random.lognormal(0, 0.35)
        numbers.append(stock)
    caught = baranov_catch(np.array(numbers[-years.size :]), fishing, natural)
    seen = numbers[-years.size :] * logistic(lengths, 21, 0.5) * np.exp(-(fishing + natural) / 2)

    def sampled(fish: np.ndarray) -> pd.DataFrame:
        counts = random.multinomial(400, fish / fish.sum(axis=1, keepdims=True))
        return long(counts / 400, "proportion", year=years, length_cm=lengths)

    biomass = 0.8 * seen @ weight * random.lognormal(0, 0.12, years.size)
    biology = {
        "length_cm": lengths,
        "weight_g": weight.round(1),
        "proportion_mature": logistic(lengths, 30, 0.4).round(3),
    }
    return {
        "biology_at_length": pd.DataFrame(biology),
        "model_catch": pd.DataFrame({"year": years, "catch_t": (caught @ weight).round(), "cv": 0.05}),
        "acoustic_biomass": pd.DataFrame({"year": years, "biomass_t": biomass.round(), "cv": 0.15}),
        "catch_length_composition": sampled(caught),
        "survey_length_composition": sampled(seen),
    }


if __name__ == "__main__":
    for simulate in (length_cohort, swept_area, vpa, length_model):
        folder = FOLDER / simulate.__name__.replace("_", "-") / "data"
        for name, table in simulate(np.random.default_rng(1)).items():
            labelled = table.assign(source="<<simulado||simulated>>")
            labelled.to_csv(folder / f"{name}.csv", index=False, float_format="%.10g", lineterminator="\n")

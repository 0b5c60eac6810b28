"""A simulated length-structured stock, computed in plain NumPy and apart from the model that is fitted to it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.stats import norm

from caleta.models.length_model import Composition, Index, LengthData, Options

LENGTHS = np.arange(12.0, 62.0, 3.0)
OPTIONS = Options(62.0, 0.3, 0.45, spawning_time=0.25, sigma_r=0.4, initial_cohorts=7)
TRUTH = {
    "l50_fleet": 33.0, "d_fleet": 8.0, "l50_survey": 22.0, "d_survey": 6.0, "r_mean": 40.0, "q_survey": 0.7,
    "recruit_length": 20.0, "recruit_sd": 3.5, "beta": 0.3,
}  # fmt: skip


@dataclass(frozen=True)
class Simulated:
    data: LengthData
    biomass: np.ndarray
    f: np.ndarray


def simulate(seed, years=15, cv=0.1, sample=300, fleet=None, steepness=None):
    """``fleet`` replaces the logistic selectivity, by class or by year and class; ``steepness`` is Beverton-Holt's."""
    random, labels = np.random.default_rng(seed), pd.RangeIndex(1990, 1990 + years)
    weight, maturity = 0.01 * LENGTHS**3, 1 / (1 + np.exp(-0.4 * (LENGTHS - 35)))
    increment = (OPTIONS.linf - LENGTHS) * (1 - np.exp(-OPTIONS.k))
    growth = np.zeros((LENGTHS.size, LENGTHS.size))
    for row, (length, mean) in enumerate(zip(LENGTHS, increment, strict=True)):
        edges = [-np.inf, *(LENGTHS[row:-1] + 1.5), np.inf]
        growth[row, row:] = np.diff(norm.cdf(edges, length + mean, TRUTH["beta"] * mean))
    entry = norm.pdf(LENGTHS, TRUTH["recruit_length"], TRUTH["recruit_sd"])
    entry *= TRUTH["r_mean"] / entry.sum()
    logistic, survey = (1 / (1 + 19 ** ((TRUTH[f"l50_{g}"] - LENGTHS) / TRUTH[f"d_{g}"])) for g in ("fleet", "survey"))
    f = 0.45 - 0.3 * np.cos(np.arange(years) / 2.5)
    fishing = f[:, None] * (logistic if fleet is None else fleet)
    mortality = OPTIONS.natural_mortality + fishing
    deviations = random.normal(0, OPTIONS.sigma_r, years)
    luck = np.exp(deviations - deviations.mean())

    stock = luck[0] * entry
    for cohort in np.exp(random.normal(0, OPTIONS.sigma_r, OPTIONS.initial_cohorts)):
        stock = (stock * np.exp(-mortality[0])) @ growth + cohort * entry

    def spawners(numbers, mortality):
        return (numbers * np.exp(-OPTIONS.spawning_time * mortality)) @ (weight * maturity)

    history, unfished = [stock], entry
    for _ in range(100):
        unfished = (unfished * np.exp(-OPTIONS.natural_mortality)) @ growth + entry
    for year in range(1, years):
        if steepness:
            left = spawners(history[-1], mortality[year - 1]) / spawners(unfished, OPTIONS.natural_mortality)
            luck[year] *= 0.8 * steepness * left / (0.2 * (1 - steepness) + (steepness - 0.2) * left)
        history.append((history[-1] * np.exp(-mortality[year - 1])) @ growth + luck[year] * entry)
    numbers = np.array(history)
    caught = numbers * fishing / mortality * (1 - np.exp(-mortality))
    seen = numbers * survey * np.exp(-0.4 * mortality)

    def series(values):
        return pd.DataFrame({"value": values * random.lognormal(0, cv, years), "cv": cv, "time": 0.4}, labels)

    def lengths(values):
        counts = random.multinomial(sample, values / values.sum(axis=1, keepdims=True))
        return Composition(pd.DataFrame(counts, labels, LENGTHS), sample, 0.4)

    data = LengthData(
        pd.DataFrame({"weight": weight, "maturity": maturity}, LENGTHS),
        series(caught @ weight),
        {"survey": Index(series(TRUTH["q_survey"] * seen @ weight), "survey")},
        {"fleet": lengths(caught), "survey": lengths(seen)},
    )
    return Simulated(data, numbers @ weight, f)

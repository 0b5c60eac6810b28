"""Lengths, age-length keys and the comparison of ageing methods."""

import numpy as np
import pandas as pd

from caleta import Assessment, Results, Run, step
from caleta.biology.age_length_key import forward_key, hoenig_heisey, kimura_chikuni, mean_length_at_age
from caleta.biology.ageing_comparison import ageing_anova, agreement

from . import schemas

HALF_CLASS_CM = 0.5
KEY_METHODS = {"forward": forward_key, "iterated": kimura_chikuni, "hoenig_heisey": hoenig_heisey}

chain = Assessment(settings={"pooled_key_years": 4})


@step
def keys(run: Run) -> pd.DataFrame:
    """Aged fish by year and length (rows) and age."""
    return run.table(schemas.KEYS).pivot(index=["year", "length_cm"], columns="age", values="n_fish").fillna(0)


@step
def lengths(run: Run) -> pd.DataFrame:
    """Measured fish by length (rows) and year."""
    return run.table(schemas.LENGTHS).pivot(index="length_cm", columns="year", values="n_fish").fillna(0)


def pooled_years(run: Run) -> pd.Index:
    return keys(run).index.unique("year")[-run.integer("pooled_key_years", at_least=1) :]


def pooled_key(run: Run) -> pd.DataFrame:
    key = keys(run).loc[pooled_years(run)].groupby("length_cm").sum()
    return key.loc[:, key.sum() > 0]


@step
def compositions(run: Run, method: str) -> pd.DataFrame:
    """Per cent by year and age: with each year's own key going forward, and otherwise with the pooled key."""
    samples, own = lengths(run), method == "forward"
    years = samples.columns.intersection(keys(run).index.unique("year") if own else pooled_years(run))
    aged = {year: KEY_METHODS[method](keys(run).loc[year] if own else pooled_key(run), samples[year]) for year in years}
    return 100 * pd.DataFrame({year: result.proportions for year, result in aged.items()}).T


@chain.results("length")
def mean_lengths(run: Run) -> Results:
    return {"length.mean_cm": (mean_length_at_age(lengths(run)), "cm")}


def yearly_mean_lengths(run: Run) -> pd.Series:
    years = keys(run).groupby("year")
    return pd.concat({year: mean_length_at_age(key.loc[year], HALF_CLASS_CM) for year, key in years}).dropna()


@chain.results("alk")
def key_summaries(run: Run) -> Results:
    pooled = pooled_key(run)
    return {
        "alk.mean_length_cm": (yearly_mean_lengths(run), "cm"),
        "alk.pooled_mean_length_cm": (mean_length_at_age(pooled, HALF_CLASS_CM), "cm"),
        "alk.pooled_pct": (100 * pooled.sum() / pooled.sum().sum(), "%"),
        "alk.pooled_fish": (int(pooled.sum().sum()), "count"),
    }


@chain.results(*(f"alk.{method}_pct" for method in KEY_METHODS))
def age_compositions(run: Run) -> Results:
    return {f"alk.{method}_pct": (compositions(run, method).stack(), "%") for method in KEY_METHODS}


@step
def key_agreement(run: Run) -> pd.DataFrame:
    iterated = compositions(run, "iterated")
    forward = compositions(run, "forward").reindex_like(iterated)
    tests = {year: agreement(forward.loc[year], iterated.loc[year]) for year in iterated.index}
    table = pd.DataFrame([vars(test) | {"accepted": test.accepted()} for test in tests.values()], index=list(tests))
    return table.assign(largest_gap=np.abs(iterated - forward).max(axis=1))


@chain.results("alk.slope", "alk.years_in_agreement", "alk.largest_gap_pct")
def agreement_of_keys(run: Run) -> Results:
    tests = key_agreement(run)
    return {
        "alk.slope": (tests["slope"], ""),
        "alk.years_in_agreement": (tests["accepted"].sum(), "years"),
        "alk.largest_gap_pct": (tests["largest_gap"].max(), "%"),
    }


@step
def anova(run: Run) -> pd.DataFrame:
    rows = run.table(schemas.BY_METHOD)
    return ageing_anova(rows["catch_thousands"], rows["age"], rows["method"])


@chain.results("anova")
def anova_results(run: Run) -> Results:
    table = anova(run)
    columns = {"ss": "sum_of_squares", "f": "f", "p": "p_value"}
    return {
        f"anova.{short}_{source}": (value, "")
        for short, column in columns.items()
        for source, value in table[column].dropna().items()
    }

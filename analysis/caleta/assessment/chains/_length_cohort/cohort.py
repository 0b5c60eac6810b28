"""The length classes, and the cohort analysis of their catch."""

from typing import get_args

import numpy as np
import pandas as pd

from caleta._arrays import Array
from caleta.assessment import Assessment, Results, Run, step
from caleta.biology.growth import VonBertalanffy
from caleta.biology.length_weight import class_mean_weight, weight_at_length
from caleta.biology.survival import CohortStep, exploitation_rate
from caleta.fishery.raising import raise_to_landings
from caleta.inputs import Column, Schema, adjacent_classes
from caleta.models.length_cohort import JonesFit, SelectivityFit, fit_jones, fit_selectivity

GRAMS_PER_TONNE = 1e6
_LANDINGS_TOLERANCE = 1.25

CATCH_AT_LENGTH = Schema(
    "catch_at_length.csv",
    [
        Column("length_lower_mm", at_least=0),
        Column("length_upper_mm", above=0, blank=True),
        Column("catch_n", at_least=0),
        Column("mean_weight_g", above=0, optional=True),
    ],
    key=["length_lower_mm"],
    rules=adjacent_classes("length_lower_mm", "length_upper_mm"),
)

_STATES = {1: "under-exploited", 2: "fully exploited", 3: "growth overfishing"}
chain = Assessment(
    settings={
        "cohort_step": "maccall",
        "cohort_method": "selectivity",
        "terminal_f_over_z": 0.5,
        "class_weight": "mean",
        "catch_basis": "raised",
        "k_low_factor": 0.7,
        "k_high_factor": 1.4,
        "equilibrium_tolerance": 0.05,
        "exploitation_rate_limit": 0.10,
    },
    headline=["tb.status_code", "tb.cba_f01_t"],
    codes=dict.fromkeys(("tb.status_code", "tb_*.status_code", "sens.*.status_code"), _STATES),
)


@step
def growth(run: Run, prefix: str = "") -> VonBertalanffy:
    """The adopted curve or, with a prefix to its parameters' names, another."""
    largest = run.table(CATCH_AT_LENGTH)[["length_lower_mm", "length_upper_mm"]].max(axis=None)
    linf = run.parameter(
        f"{prefix}linf_mm", above=largest, because=f"L∞ must exceed every length in {CATCH_AT_LENGTH.file}"
    )
    return VonBertalanffy(linf, run.parameter(f"{prefix}k_per_year", above=0))


@step
def classes(run: Run) -> pd.DataFrame:
    """Bounds, midpoint, mean weight and raised catch of each class. A plus group ends at L∞."""
    table = run.table(CATCH_AT_LENGTH)
    if is_classical(run) and table["catch_n"].any() and not table["catch_n"].iloc[-1]:
        run.warn(f"{CATCH_AT_LENGTH.file}: its last classes are empty, and Jones's analysis leaves them out.")
        table = table.iloc[: np.flatnonzero(table["catch_n"])[-1] + 1]
    lower, upper = table["length_lower_mm"], table["length_upper_mm"]
    plus_group = upper.isna()
    if plus_group.any():
        upper = upper.fillna(growth(run).linf)
    weight = table["mean_weight_g"] if "mean_weight_g" in table else _formula_weight(run, lower, upper)
    catch = table["catch_n"]
    if catch_basis(run) != "total":
        catch = raise_to_landings(catch, weight, run.parameter("landings_t", above=0) * GRAMS_PER_TONNE)
        _compare_with_landings(run, float(table["catch_n"] @ weight) / GRAMS_PER_TONNE)
    columns = {"lower": lower, "upper": upper, "midpoint": (lower + upper) / 2, "plus_group": plus_group}
    return pd.DataFrame(columns | {"weight": weight, "sample": table["catch_n"], "catch": catch})


def catch_basis(run: Run) -> str:
    """``total`` is the whole catch, used as given. The others are scaled to the landings."""
    return run.choice("catch_basis", ("raised", "sample", "total"))


def _formula_weight(run: Run, lower: pd.Series, upper: pd.Series) -> Array:
    a, b = length_weight(run)
    if run.choice("class_weight", ("mean", "midpoint")) == "midpoint":
        return weight_at_length((lower + upper) / 2, a, b)
    return class_mean_weight(lower, upper, a, b)


def _compare_with_landings(run: Run, tonnes: float) -> None:
    """Raising hides a mistake of units, so say how far it went. A sample may weigh less than the landings, not more."""
    landings = run.parameter("landings_t", above=0)
    is_sample = catch_basis(run) == "sample"
    is_light = not is_sample and tonnes < landings / _LANDINGS_TOLERANCE
    if is_light or tonnes > landings * _LANDINGS_TOLERANCE:
        run.warn(
            f"Catch times mean weight gives {tonnes:.4g} t, but landings_t is {landings:g}. Check the units of catch, "
            "weight and landings."
            + (" If catch_n is a sample to be raised, set the parameter catch_basis to sample." if is_light else "")
        )


def length_weight(run: Run) -> tuple[float, float]:
    return run.parameter("lw_a", above=0), run.parameter("lw_b", above=0)


def natural_mortality(run: Run) -> float:
    return run.parameter("natural_mortality", above=0)


def cohort_step(run: Run) -> CohortStep:
    return run.choice("cohort_step", get_args(CohortStep))


@step
def durations(run: Run, prefix: str = "") -> Array:
    table = classes(run)
    return growth(run, prefix).years_between(table["lower"], table["upper"].mask(table["plus_group"]))


def is_classical(run: Run) -> bool:
    """Whether F is free in each class, as in Jones's own analysis."""
    return run.choice("cohort_method", ("selectivity", "jones")) == "jones"


@step
def cohort_fit(run: Run) -> SelectivityFit | JonesFit:
    table = classes(run)
    if is_classical(run):
        terminal = run.parameter("terminal_f_over_z", above=0, below=1)
        return fit_jones(table["catch"], durations(run), natural_mortality(run), terminal, cohort_step(run))
    return fit_selectivity(table["midpoint"], table["catch"], durations(run), natural_mortality(run), cohort_step(run))


def by_class(run: Run, values: Array) -> pd.Series:
    """Values labelled by the lower bound of their class, as result keys are."""
    return pd.Series(values, index=classes(run)["lower"])


def stock_totals(run: Run, prefix: str, table: pd.DataFrame) -> Results:
    """Abundance, biomass, catch and overall fishing pressure of some classes."""
    numbers = cohort_fit(run).cohort.mean_abundance[table.index]
    tonnes = table["weight"] / GRAMS_PER_TONNE
    mean_n, biomass = numbers.sum(), (numbers * tonnes).sum()
    catch_n, catch_t = table["catch"].sum(), (table["catch"] * tonnes).sum()
    f_n, f_y = (catch_n / mean_n, catch_t / biomass) if mean_n > 0 else (np.nan, np.nan)
    return {
        f"{prefix}.mean_n": (mean_n, "n"),
        f"{prefix}.mean_biomass_t": (biomass, "t"),
        f"{prefix}.catch_n": (catch_n, "n"),
        f"{prefix}.catch_t": (catch_t, "t"),
        f"{prefix}.f_n": (f_n, "1/year"),
        f"{prefix}.f_y": (f_y, "1/year"),
        f"{prefix}.u_n": (exploitation_rate(f_n, natural_mortality(run)), ""),
        f"{prefix}.u_y": (exploitation_rate(f_y, natural_mortality(run)), ""),
    }


@chain.results("lw")
def formula_weights(run: Run) -> Results:
    table = classes(run)
    weights = _formula_weight(run, table["lower"], table["upper"])
    return {"lw.mean_weight_g": (by_class(run, weights), "g")}


@chain.results("lca")
def cohort_results(run: Run) -> Results:
    fit, table = cohort_fit(run), classes(run)
    curve = fit if isinstance(fit, SelectivityFit) else None
    return stock_totals(run, "lca", table) | {
        "lca.m_used": (natural_mortality(run), "1/year"),
        "lca.raising_factor": (table["catch"].sum() / table["sample"].sum(), ""),
        "lca.l50_mm": (curve and curve.l50, "mm"),
        "lca.slope_per_mm": (curve and curve.slope, "1/mm"),
        "lca.f_cr": (fit.full_f, "1/year"),
        "lca.ssq": (curve and curve.fit.sum_of_squares, "n^2"),
        "lca.recruits_n": (fit.cohort.abundance[0], "n"),
        "lca.n": (by_class(run, fit.cohort.abundance), "n"),
        "lca.f": (by_class(run, fit.cohort.fishing_mortality), "1/year"),
        "lca.predicted_catch_t": (fit.cohort.predicted_catch @ table["weight"] / GRAMS_PER_TONNE, "t"),
    }


@chain.results("lca.legal")
def legal_stock(run: Run) -> Results:
    table = classes(run)
    because = "some class must be of legal size"
    legal_size = run.parameter("min_legal_size_mm", at_least=0, below=table["midpoint"].max(), because=because)
    return stock_totals(run, "lca.legal", table[table["midpoint"] > legal_size])

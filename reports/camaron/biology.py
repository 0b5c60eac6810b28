"""Growth, weight, natural mortality, maturity, fecundity and the critical length."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from caleta import Assessment, InputError, Results, Run, step
from caleta.advice.critical_length import critical_length
from caleta.biology import natural_mortality as estimators
from caleta.biology.fecundity import fit_fecundity
from caleta.biology.growth import VonBertalanffy
from caleta.biology.length_weight import weight_at_length
from caleta.biology.maturity import length_at_maturity, maturity_ogive
from caleta.fitting.power_curve import PowerFit

from . import inputs

ADOPTED, BY_SEX = "this_report", "roa_ernst_1996"

chain = Assessment(settings={"full_maturity_age": ""})


def natural_mortality(run: Run) -> float:
    return run.parameter("natural_mortality", above=0)


@step
def growth(run: Run, sex: str = "both") -> VonBertalanffy:
    """The adopted curve or, for one sex, that of the literature."""
    source = ADOPTED if sex == "both" else BY_SEX
    row = inputs.rows_of(run.table(inputs.GROWTH), inputs.GROWTH, source=source, sex=sex).iloc[0]
    return VonBertalanffy(row["linf_mm"], row["k_per_year"], row["t0_years"])


def max_age(curve: VonBertalanffy) -> int:
    return round(curve.longevity())


@step
def modal_growth(run: Run) -> VonBertalanffy:
    """The adopted curve, moved to pass through the first mode."""
    first = run.table(inputs.MODES).iloc[0]
    return growth(run).through(first["age"], first["mean_length_mm"])


@chain.results("growth")
def growth_summary(run: Run) -> Results:
    curve = growth(run)
    ages, (intercept, slope) = np.arange(1, max_age(curve) + 1), curve.walford()
    return {
        "growth.phi_prime": (curve.phi_prime, ""),
        "growth.walford_intercept_mm": (intercept, "mm"),
        "growth.walford_slope": (slope, ""),
        "growth.t0_from_first_mode": (modal_growth(run).t0, "year"),
        "growth.length_mm": (pd.Series(curve.length_at(ages), index=ages), "mm"),
    }


def in_grams(table: pd.DataFrame, a: pd.Series) -> pd.DataFrame:
    """Length-weight curves with ``a`` for grams from millimetres, whatever units each was fitted in."""
    return table.assign(a=a * table["weight_unit_g"] / table["length_unit_mm"] ** table["b"])


@step
def annual_weights(run: Run, sex: str = "both") -> pd.DataFrame:
    table = inputs.rows_of(run.table(inputs.ANNUAL_WEIGHTS).dropna(subset="a"), inputs.ANNUAL_WEIGHTS, sex=sex)
    return in_grams(table, table["a"]).set_index("year")


@step
def pooled_weights(run: Run) -> pd.DataFrame:
    table = run.table(inputs.POOLED_WEIGHTS)
    return in_grams(table, np.exp(table["ln_a"])).set_index("sex")


def weights_at(curves: pd.DataFrame, lengths: ArrayLike) -> np.ndarray:
    """Grams by curve and length."""
    return weight_at_length(lengths, curves[["a"]], curves[["b"]])


@step
def l50(run: Run) -> pd.Series:
    ogives = run.table(inputs.OGIVES).set_index("year")
    return ogives.apply(lambda row: length_at_maturity(row["b0"], row["b1_per_mm"]), axis=1)


def maturity(run: Run, lengths: ArrayLike) -> np.ndarray:
    """The last year's ogive."""
    last = run.table(inputs.OGIVES).iloc[-1]
    return maturity_ogive(lengths, last["b0"], last["b1_per_mm"])


@step
def female_length(run: Run) -> pd.Series:
    return run.table(inputs.FEMALE_LENGTHS).set_index("year")["mean_length_mm"]


@chain.results("size")
def mean_lengths(run: Run) -> Results:
    return {
        f"size.{name}_mean_mm": (run.table(schema).set_index(list(schema.key))["mean_length_mm"], "mm")
        for name, schema in {"zone": inputs.ZONE_LENGTHS, "focus": inputs.FOCUS_LENGTHS}.items()
    }


@step
def female_excess(run: Run) -> pd.Series:
    """Mean length of females less that of males, in each year and zone that sampled both."""
    means = run.table(inputs.ZONE_LENGTHS).pivot(index=["year", "zone"], columns="sex", values="mean_length_mm")
    means = means.reindex(columns=["female", "male"])
    return (means["female"] - means["male"]).dropna()


@chain.results("maturity")
def maturity_summary(run: Run) -> Results:
    return {
        "maturity.l50_mm": (l50(run), "mm"),
        "maturity.l50_mean_mm": (l50(run).mean(), "mm"),
        "maturity.last_l50_mm": (l50(run).iloc[-1], "mm"),
        "maturity.last_mean_length_mm": (female_length(run).iloc[-1], "mm"),
        "maturity.mean_length_excess_pct": (100 * (female_length(run) / l50(run) - 1), "%"),
    }


@step
def mortality_estimates(run: Run, sex: str = "both") -> dict[str, float | None]:
    """The ogives are of females, so males have no estimator that needs an age at maturity."""
    curve, length = growth(run, sex), l50(run).iloc[-1]
    if not curve.length_at(0) < length < curve.linf:
        raise InputError(
            f"{inputs.GROWTH.file}: the curve of sex {sex} does not reach the last L50 of {inputs.OGIVES.file} "
            f"({length:.4g} mm) at any positive age."
        )
    matures = sex != "male"
    full_maturity = run.parameter("full_maturity_age", above=0) if run.has("full_maturity_age") else None
    return {
        "rikhter_efanov": estimators.rikhter_efanov(float(curve.age_at(length))) if matures else None,
        "alagaraja": estimators.alagaraja(max_age(curve)),
        "alverson_carney": estimators.alverson_carney(curve.k, max_age(curve), critical_fraction=0.25),
        "roff": estimators.roff(curve.k, full_maturity) if full_maturity and sex == "both" else None,
        "taylor": estimators.taylor(curve.k, curve.t0),
    }


@step
def averaged_estimates(run: Run) -> pd.DataFrame:
    table = inputs.rows_of(run.table(inputs.MORTALITY_WEIGHTS), inputs.MORTALITY_WEIGHTS, used_in_mean=1)
    table = table.assign(m=table["method"].map(mortality_estimates(run)))
    if table["m"].isna().any():
        raise InputError(f"{inputs.MORTALITY_WEIGHTS.file}: roff enters the mean only with a full_maturity_age.")
    return table


@chain.results("mortality")
def mortality(run: Run) -> Results:
    curve, used = growth(run), averaged_estimates(run)
    mean, error = estimators.inverse_variance_mean(list(used["m"]), list(used["std_error_per_year"]))
    estimates = {
        (method, sex): value
        for sex in ("male", "female", "both")
        for method, value in mortality_estimates(run, sex).items()
    }
    return {
        "mortality.maturity_age": (curve.age_at(l50(run).iloc[-1]), "year"),
        "mortality.longevity": (curve.longevity(), "year"),
        "mortality.m": (estimates, "1/year"),
        "mortality.m_weighted": (mean, "1/year"),
        "mortality.m_weighted_se": (error, "1/year"),
        "mortality.m_lowest": (used["m"].min(), "1/year"),
        "mortality.m_highest": (used["m"].max(), "1/year"),
    }


def survival(run: Run, lengths: ArrayLike) -> np.ndarray:
    """Per cent of the smallest animals that reaches each length, with no fishing."""
    smallest = run.parameter("length_min", at_least=0, below=growth(run).linf, because="it must lie below L∞")
    return 100 * growth(run).survival_between(smallest, lengths, natural_mortality(run))


@chain.results("mortality.survival_to_max_length_pct")
def survival_to_largest(run: Run) -> Results:
    largest = run.parameter("length_max_observed", above=run.parameter("length_min"))
    return {"mortality.survival_to_max_length_pct": (survival(run, largest), "%")}


@step
def fecundity(run: Run) -> PowerFit:
    """A stand-in for the report's curve, which was in a lost figure: a fit to the class means."""
    table = run.table(inputs.FECUNDITY)
    # Printed classes stop a tenth of a millimetre short of the next.
    midpoint = (table["length_min_mm"] + table["length_max_mm"] + 0.1) / 2
    return fit_fecundity(midpoint, table["eggs_mean"], table["n_females"])


@chain.results("fecundity")
def fecundity_summary(run: Run) -> Results:
    return {
        "fecundity.alpha": (fecundity(run).a.value, ""),
        "fecundity.beta": (fecundity(run).b.value, ""),
        "fecundity.n_females": (round(run.table(inputs.FECUNDITY)["n_females"].sum()), ""),
    }


@step
def egg_stages(run: Run) -> pd.Series:
    """Per cent of the berried females."""
    females = run.table(inputs.EGG_STAGES).set_index("stage")["n_females"]
    return 100 * females / females.sum()


@chain.results("eggs")
def egg_summary(run: Run) -> Results:
    females = round(run.table(inputs.EGG_STAGES)["n_females"].sum())
    return {"eggs.n_females": (females, ""), "eggs.stage_pct": (egg_stages(run), "%")}


@chain.results("critical")
def critical_size(run: Run) -> Results:
    curve, b = growth(run), annual_weights(run)["b"].mean()
    length = critical_length(curve.linf, curve.k, natural_mortality(run), b)
    return {"critical.b": (b, ""), "critical.length_mm": (length, "mm"), "critical.age": (curve.age_at(length), "year")}

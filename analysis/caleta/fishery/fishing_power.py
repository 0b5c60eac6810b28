"""Fishing power from the size of vessels, by principal components and stepwise regression."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise

import numpy as np
import pandas as pd

from caleta._arrays import Array, ArrayLike, floats
from caleta.errors import MethodError
from caleta.fishery.effort import nominal_cpue
from caleta.fitting._records import amounts, column, require
from caleta.fitting.health import Health
from caleta.fitting.regression import Regression, regress, stepwise

__all__ = [
    "FishingPower",
    "SizeComponent",
    "fishing_power",
    "fleet_activity",
    "size_classes",
    "size_component",
    "size_regressions",
    "standard_vessel",
]

_SIZE, _EFFORT = "ln_pc1", "ln_effort"


@dataclass(frozen=True)
class SizeComponent:
    """The first principal component of the correlations among measures of size, which grows with size.

    ``loadings`` are the measures' correlations with it. Adding ``shift`` makes the smallest vessel's score 1.
    """

    loadings: pd.Series
    variance_pct: float
    shift: float
    means: pd.Series
    deviations: pd.Series

    def scores(self, vessels: pd.DataFrame) -> Array:
        require(vessels, self.means.index)
        scaled = (vessels[self.means.index] - self.means) / self.deviations
        return floats(scaled @ self.loadings / np.linalg.norm(self.loadings))


@dataclass(frozen=True)
class FishingPower:
    """The models of ln catch and of ln catch rate, and the effort that the second gives.

    ``records`` has each record's ``size`` (shifted score), ``power``, ``standard_effort`` and ``outlier`` flag.
    ``years`` has ``catch``, ``effort``, ``standard_effort``, ``nominal_cpue`` and ``cpue``, outliers included.
    """

    component: SizeComponent
    standard_size: float
    catch_model: Regression
    rate_model: Regression
    records: pd.DataFrame
    years: pd.DataFrame
    health: Health


def size_regressions(vessels: pd.DataFrame, measures: Sequence[str]) -> pd.DataFrame:
    """For each pair of measures, the better by r² of ``linear`` y = a + b x and ``power`` y = a x^b.

    Rows are by ``x`` and ``y``, with ``form``, ``a``, ``b`` and ``r_squared``, always on the natural scale of y.
    """
    sizes = _sizes(vessels, measures)
    rows = {(x, y): _best_curve(sizes[x], sizes[y]) for x in measures for y in measures if x != y}
    table = pd.DataFrame.from_dict(rows, orient="index", columns=["form", "a", "b", "r_squared"])
    return table.set_axis(pd.MultiIndex.from_tuples(rows, names=["x", "y"]))


def standard_vessel(vessels: pd.DataFrame, measures: Sequence[str], measure: str, value: float) -> dict[str, float]:
    """A virtual vessel with the ``value`` of one measure, and the others that ``size_regressions`` predicts."""
    amounts(value, measure, positive=True)
    curves = size_regressions(vessels, list(dict.fromkeys([measure, *measures]))).loc[measure]
    return {measure: value} | {
        name: float(a + b * value if form == "linear" else a * value**b) for name, form, a, b, _ in curves.itertuples()
    }


def size_classes(size: pd.Series, breaks: Sequence[float], *, upper_inclusive: bool = False) -> pd.Series:
    """Ordered classes, open at both ends, to use as a factor. By default a break starts its class."""
    if not len(breaks) or (np.diff(breaks) <= 0).any():
        raise MethodError("The breaks between size classes must rise.")
    below, above = ("≤", ">") if upper_inclusive else ("<", "≥")
    inner = [f"{lower:g}–{upper:g}" for lower, upper in pairwise(breaks)]
    labels = [f"{below}{breaks[0]:g}", *inner, f"{above}{breaks[-1]:g}"]
    return pd.cut(size, [-np.inf, *breaks, np.inf], right=upper_inclusive, labels=labels)


def fleet_activity(
    records: pd.DataFrame, by: Sequence[str], *, vessel: str = "vessel", catch: str = "catch", effort: str | None = None
) -> pd.DataFrame:
    """``nominal_cpue`` with the count of ``vessels``: by year and size class, it shows which class to make standard."""
    require(records, [vessel])
    table = nominal_cpue(records, by, catch=catch, effort=effort)
    return table.assign(vessels=records.groupby(by if isinstance(by, str) else list(by))[vessel].nunique())


def size_component(vessels: pd.DataFrame, measures: Sequence[str]) -> SizeComponent:
    """Vessels with the same measures count once, so that records can stand for a list of vessels."""
    sizes = _sizes(vessels, measures)
    variances, directions = np.linalg.eigh(sizes.corr())
    direction = directions[:, -1] * np.copysign(1, directions[:, -1].sum())
    means, deviations = sizes.mean(), sizes.std()
    shift = 1 - ((sizes - means) / deviations @ direction).min()
    loadings = pd.Series(direction * np.sqrt(variances[-1]), sizes.columns)
    return SizeComponent(loadings, float(100 * variances[-1] / len(variances)), float(shift), means, deviations)


def fishing_power(
    records: pd.DataFrame,
    standard: Mapping[str, float],
    periods: Sequence[str],
    *,
    catch: str = "catch",
    effort: str = "trips",
    year: str = "year",
    outlier_share: float = 0.02,
    significance: float = 0.05,
) -> FishingPower:
    """Power as a vessel's predicted catch rate over that of the standard vessel in the same period.

    The candidate terms are ``ln_pc1``, the logarithm of the shifted size score; that of each period code; the products
    of ``ln_pc1`` with every set of those; and, in the model of catch, ``ln_effort``.

    Parameters
    ----------
    records : pandas.DataFrame
        One row a vessel and month, with its measures. Rows without catch count as effort but are not fitted.
    standard
        The standard vessel's value of each measure of size.
    periods
        Columns of positive codes, such as the year counted from 1, the season and the phase of the fishery.
    outlier_share
        The share of rows, those with the largest residuals in a first fit of the rate, left out of both models.
    """
    if not 0 <= outlier_share < 0.5:
        raise MethodError(f"The share of outliers must be from 0 to under 0.5, not {outlier_share:g}.")
    require(records, [year])
    caught, spent = column(records, catch), column(records, effort, positive=True)
    component = size_component(records, list(standard))
    size = component.scores(records) + component.shift
    standard_size = float(component.scores(pd.DataFrame([standard]))[0] + component.shift)
    if standard_size <= 0:
        raise MethodError("The standard vessel is far smaller than any in the records.")
    terms, used = _terms(size, records, periods), caught > 0
    if not used.any():
        raise MethodError(f"'{catch}' is zero in every record.")
    misses = np.abs(stepwise(np.log(caught[used] / spent[used]), terms[used], significance).residuals)
    used[np.flatnonzero(used)[np.argsort(-misses)[: int(outlier_share * len(misses))]]] = False
    rate_model = stepwise(np.log(caught[used] / spent[used]), terms[used], significance)
    catch_model = stepwise(np.log(caught[used]), terms.assign(**{_EFFORT: np.log(spent)})[used], significance)
    power = np.exp(rate_model.predict(terms) - rate_model.predict(_terms(standard_size, records, periods)))
    rows = pd.DataFrame({"size": size, "power": power, "standard_effort": power * spent}, records.index)
    years = rows.assign(catch=caught, effort=spent).groupby(records[year])[["catch", "effort", "standard_effort"]].sum()
    years = years.assign(nominal_cpue=years["catch"] / years["effort"], cpue=years["catch"] / years["standard_effort"])
    rows["outlier"] = (caught > 0) & ~used
    return FishingPower(component, standard_size, catch_model, rate_model, rows, years, rate_model.health)


def _sizes(vessels: pd.DataFrame, measures: Sequence[str]) -> pd.DataFrame:
    sizes = pd.DataFrame({name: column(vessels, name, positive=True) for name in measures}).drop_duplicates()
    if len(measures) < 2 or len(sizes) < 3 or (sizes.nunique() < 2).any():
        raise MethodError("Comparing vessels needs at least 3 of them, and 2 measures that all differ among them.")
    return sizes


def _best_curve(x: pd.Series, y: pd.Series) -> tuple[str, float, float, float]:
    line, curve = regress(y, x.to_frame()), regress(np.log(y), np.log(x).to_frame())
    explained = float(1 - ((y - np.exp(curve.fitted)) ** 2).sum() / ((y - y.mean()) ** 2).sum())
    if line.anova.r_squared >= explained:
        intercept, slope = line.coefficients["estimate"]
        return "linear", intercept, slope, line.anova.r_squared
    intercept, slope = curve.coefficients["estimate"]
    return "power", float(np.exp(intercept)), slope, explained


def _terms(size: ArrayLike, records: pd.DataFrame, periods: Sequence[str]) -> pd.DataFrame:
    logs = {f"ln_{name}": np.log(column(records, name, positive=True)) for name in periods}
    terms = {_SIZE: np.log(np.broadcast_to(size, len(records))), **logs}
    for count in range(1, len(logs) + 1):
        for names in combinations(logs, count):
            terms[":".join([_SIZE, *names])] = terms[_SIZE] * np.prod([logs[name] for name in names], axis=0)
    return pd.DataFrame(terms)

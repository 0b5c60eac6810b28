"""Standardised catch rates: the effect of the year once those of season, area and vessel are taken out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias, get_args

import numpy as np
import pandas as pd

from caleta._arrays import Array
from caleta.errors import MethodError, suggest
from caleta.fishery import _cpue_model, _glm
from caleta.fishery._cpue_model import Model
from caleta.fishery._factors import Codes, Design, Term, gather
from caleta.fitting._checks import bounds_hit
from caleta.fitting._records import column, require
from caleta.fitting.health import Health, Problem

__all__ = ["Family", "Standardisation", "standardise"]

Family: TypeAlias = Literal["lognormal", "gamma", "delta_lognormal", "delta_gamma", "tweedie"]


@dataclass(frozen=True)
class Standardisation:
    """A fitted model of catch rates. Its parts are ``rate`` and, in a delta model, ``presence``.

    Attributes
    ----------
    index : pandas.DataFrame
        By year: ``records``; ``nominal``, the mean rate of all records; ``index``, the expected rate at the standard
        levels, with ``lower``, ``upper`` and ``log_se``; and ``relative``, the index over its geometric mean (Francis
        1999), with ``relative_lower``, ``relative_upper`` and ``relative_log_se``. A delta model adds ``presence``,
        the chance of a catch. A year that the data do not determine is NaN; one with no catch is zero, without limits.
    summary : pandas.DataFrame
        By part: ``records``, ``parameters``, ``deviance``, ``null_deviance``, ``explained_pct``, Pearson's
        ``dispersion``.
    coefficients : pandas.DataFrame
        ``part``, ``term``, ``level``, ``estimate`` and ``standard_error``, on the link scale, against first levels.
        An aliased coefficient is NaN, and so is the error of one that separation sends to infinity.
    power, power_profile
        The Tweedie power and, if it was estimated, the log likelihood at each power tried.
    empty_cells : tuple of str
        Levels, or pairs of levels of an interaction, with no record in the ``rate`` part.
    separated : tuple of str
        Levels in which no trip caught anything or, in a delta model, every trip did.
    """

    family: Family
    year: str
    factors: tuple[str, ...]
    level: float
    index: pd.DataFrame
    summary: pd.DataFrame
    coefficients: pd.DataFrame
    power: float | None
    power_profile: pd.Series | None
    empty_cells: tuple[str, ...]
    separated: tuple[str, ...]
    health: Health
    _model: Model = field(repr=False)

    def deviance_table(self) -> pd.DataFrame:
        """Terms added in order, by part and term.

        Columns: ``df``, ``deviance`` (the drop), ``residual_df``, ``residual_deviance``, ``explained_pct`` (of the
        null deviance), ``share_pct`` (of the deviance explained) and ``p_value`` (F test; chi-square for presence).
        """
        tables = {name: _cpue_model.deviance_table(part) for name, part in self._model.parts.items()}
        return pd.concat(tables, names=["part", "term"])

    def effects(self, factor: str) -> pd.DataFrame:
        """By level, the expected rate over that at the standard: ``effect``, ``lower``, ``upper``, ``log_se``."""
        if factor not in (known := (self.year, *self.factors)):
            raise MethodError(f"The model has no factor '{factor}'.{suggest(factor, known)}")
        return self._model.effects(factor, self.level)

    def influence(self) -> pd.DataFrame:
        """By year and factor, how far the levels fished raise the nominal rate; 1 is not at all (Bentley et al. 2012).

        With interactions, or in a delta model, each factor's effects are taken at the standard levels of the others.
        """
        records, columns = self._model.records(), {}
        for factor in self.factors:
            effect = self.effects(factor)["effect"]
            logs = records[factor].map(np.log(effect.where(effect > 0)))
            columns[factor] = np.exp(logs.groupby(records[self.year]).mean() - logs.mean())
        return pd.DataFrame(columns, index=self.index.index)

    def residuals(self, limit: int | None = None, seed: int = 0) -> pd.DataFrame:
        """Randomised quantile residuals (Dunn and Smyth 1996), which are standard normal where the model is right.

        One row for each record fitted, or for a random ``limit`` of them, under its position among the records: its
        factors, and the ``observed`` rate, ``fitted`` mean and ``residual``.
        """
        return self._model.residuals(limit, np.random.default_rng(seed))


def standardise(
    records: pd.DataFrame,
    family: Family,
    factors: Sequence[str] = (),
    *,
    catch: str = "catch",
    effort: str | None = None,
    year: str = "year",
    interactions: Sequence[tuple[str, str]] = (),
    at: Mapping[str, Any] | None = None,
    power: float | None = None,
    bias_correction: bool = True,
    level: float = 0.95,
) -> Standardisation:
    """Fit catch rate = year × factors, with a log link, and a logit for presence (Maunder and Punt 2004).

    Parameters
    ----------
    records : pandas.DataFrame
        One row a trip or haul, empty ones included.
    family
        ``lognormal`` and ``gamma`` use the positive records alone. A delta model multiplies one of those by the chance
        of a catch. ``tweedie`` fits all records at once.
    factors
        Columns besides the year, in the order of the deviance table. Each distinct value is a level.
    catch, effort, year
        Column names. The rate is catch over effort, or the catch of a record where there is no ``effort``.
    interactions
        Pairs of those factors, the year included.
    at
        The standard of each factor: a level, or weights by level (the areas of zones, say) over which expected rates
        are averaged. By default it is the level with most positive records, or equal weights for a factor that
        interacts with the year.
    power
        The Tweedie power, between 1 and 2. By default, that of highest likelihood; limits take it as known.
    bias_correction
        Whether a lognormal index is the mean, exp(σ²/2) times the median.
    level
        The confidence level of all limits.
    """
    factors = (factors,) if isinstance(factors, str) else tuple(factors)
    _check_options(family, power)
    terms = _terms((year, *factors), interactions)
    require(records, [year, *factors])
    rate = column(records, catch) / (column(records, effort, positive=True) if effort else 1)
    if not rate.any():
        raise MethodError(f"'{catch}' is zero in every record.")
    levels, codes, cell = gather(records, [year, *factors])
    design, profile = Design(levels, terms), None
    if family == "tweedie" and power is None:
        power, profile = _glm.profile_power(design, codes, cell, rate)
    parts = _fit_parts(design, codes, cell, rate, family, power)
    standard = _standard(design, codes, np.bincount(cell, rate > 0), at or {})
    model = Model(design, codes, cell, rate, parts, standard, bias_correction)
    index, empty = model.index(level), model.empty_cells()
    separated = tuple(label for part in parts.values() for label in part.separated())
    undetermined = [f"{year} {name}" for name in index.index[index["log_se"].isna()]]
    health = _health(model, [*empty, *separated, *undetermined])
    if profile is not None and power is not None:
        health = health.adding(bounds_hit({"power": power}, {"power": _glm.POWER_BOUNDS}, tolerance=1e-3))
    tables = index, model.summary(), model.coefficients()
    return Standardisation(family, year, factors, level, *tables, power, profile, empty, separated, health, model)


def _check_options(family: str, power: float | None) -> None:
    if family not in get_args(Family):
        raise MethodError(f"There is no family '{family}'.{suggest(family, get_args(Family))}")
    if power is not None and family != "tweedie":
        raise MethodError(f"Only the Tweedie family takes a power; {family} does not.")
    if power is not None and not 1 < power < 2:
        raise MethodError(f"The Tweedie power must lie between 1 and 2, not {power:g}.")


def _terms(factors: tuple[str, ...], interactions: Sequence[tuple[str, str]]) -> tuple[Term, ...]:
    for pair in interactions:
        if len(pair) != 2 or len(set(pair) & set(factors)) != 2:
            raise MethodError(f"An interaction is a pair of the factors {', '.join(factors)}; {pair!r} is not.")
    terms = (*((factor,) for factor in factors), *map(tuple, interactions))
    if len(set(map(frozenset, terms))) < len(terms):
        raise MethodError("A factor or interaction is named twice. The year is always in the model.")
    return terms


def _fit_parts(
    design: Design, codes: Codes, cell: Codes, rate: Array, family: str, power: float | None
) -> dict[str, _glm.Part]:
    def fit(name: str, members: Codes, response: Array) -> _glm.Part:
        return _glm.fit(design, _glm.summarise(codes, members, response, name, power), name, power)

    if family == "tweedie":
        return {"rate": fit(family, cell, rate)}
    caught, name = rate > 0, family.removeprefix("delta_")
    if name != family and caught.all():
        raise MethodError(f"A delta model needs records without catch, and there are none. Use the {name} family.")
    parts = {"rate": fit(name, cell[caught], np.log(rate[caught]) if name == "lognormal" else rate[caught])}
    return parts if name == family else parts | {"presence": fit("binomial", cell, caught.astype(float))}


def _standard(design: Design, codes: Codes, positives: Any, at: Mapping[str, Any]) -> dict[str, Array]:
    year, *factors = design.levels
    if unknown := [name for name in at if name not in factors]:
        raise MethodError(f"'{unknown[0]}' takes no standard level.{suggest(unknown[0], factors)}")
    choices = {}
    for place, (factor, levels) in enumerate(design.levels.items()):
        averaged = factor != year and any({factor, year} == set(term) for term in design.terms)
        commonest = levels[np.bincount(codes[:, place], positives).argmax()]
        choices[factor] = dict.fromkeys(levels, 1) if averaged else commonest
    return {factor: design.weights(factor, choice) for factor, choice in {**choices, **at}.items()}


def _health(model: Model, weak: list[str]) -> Health:
    parts = model.parts.values()
    problems = [] if all(part.converged for part in parts) else [Problem("not_converged")]
    rate = model.parts["rate"]
    # Columns lost beyond those that empty cells explain mean that some factors are confounded.
    if len(model.design.columns()) - len(rate.kept) > len(model.empty_cells()):
        problems.append(Problem("singular"))
    if weak:
        problems.append(Problem("poorly_determined", tuple(dict.fromkeys(weak))))
    return Health(tuple(problems))

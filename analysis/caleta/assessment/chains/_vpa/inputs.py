"""The chain's standard files and settings, and the stock and tuning that they describe."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import get_args

import pandas as pd

from caleta.assessment import Run, step
from caleta.biology.survival import CohortStep
from caleta.errors import InputError, suggest
from caleta.inputs import Column, Rule, Schema
from caleta.models.vpa.adapt import Adapt
from caleta.models.vpa.core import VpaModel, recent_pattern
from caleta.models.vpa.indices import AgeIndex, BiomassIndex
from caleta.models.vpa.oldest_age import MeanF, OldestAge, PlusGroup

GRAMS_PER_KG = 1000
YEAR, AGE = Column("year", "integer"), Column("age", "integer", at_least=0)
SETTINGS: dict[str, float | str] = {
    "plus_group": "yes",
    "oldest_age_window": 3,
    "cohort_step": "exact",
    "terminal_step": "exact",
    "residuals": "log",
    "catch_floor": 0,
    "biology_years": 3,
    "estimated_min_age": "",
    "estimated_max_age": "",
}


def _by_age(file: str, value: Column) -> Schema:
    """A table by age that may also vary by year."""
    once = Rule("age", "each age only once a year", lambda table: ~table.drop(columns=value.name).duplicated())
    return Schema(file, [Column("year", "integer", optional=True), AGE, value], rules=[once])


CATCH = Schema("catch_at_age.csv", [YEAR, AGE, Column("catch_thousands", at_least=0)], key=["year", "age"])
WEIGHT = _by_age("weight_at_age.csv", Column("weight_g", at_least=0))
CATCH_WEIGHT = _by_age("catch_weight_at_age.csv", Column("weight_g", at_least=0))
MATURITY = _by_age("maturity_at_age.csv", Column("maturity", at_least=0, at_most=1))
NATURAL_MORTALITY = _by_age("natural_mortality_at_age.csv", Column("m_per_year", above=0))
PATTERN = Schema("terminal_selectivity.csv", [AGE, Column("selectivity", above=0)], key=["age"])
_INDEX, _VALUE = Column("index", "text"), Column("value", at_least=0, blank=True)
AGE_INDICES = Schema("indices_at_age.csv", [_INDEX, YEAR, AGE, _VALUE], key=["index", "year", "age"])
BIOMASS_INDICES = Schema("abundance_indices.csv", [_INDEX, YEAR, _VALUE], key=["index", "year"])
INDEX_SETTINGS = Schema(
    "index_settings.csv",
    [
        _INDEX,
        *(Column(name, "integer", at_least=0, blank=True, optional=True) for name in ("min_age", "max_age")),
        Column("weight", at_least=0, blank=True, optional=True),
        Column("timing", at_least=0, at_most=1, blank=True, optional=True),
    ],
    key=["index"],
)


@dataclass(frozen=True)
class AgeStock:
    """Tables of years by ages, all with the same labels. Catch is in thousands and weights in kg, which makes tonnes.

    ``future`` holds by age the weight, catch_weight, maturity and natural_mortality to project with.
    """

    catch: pd.DataFrame
    weight: pd.DataFrame
    catch_weight: pd.DataFrame
    maturity: pd.DataFrame
    natural_mortality: pd.DataFrame
    future: pd.DataFrame

    @property
    def landings(self) -> pd.Series:
        """Catch times weight in each year. [t]"""
        return (self.catch * self.catch_weight).sum(axis=1)


def complete(table: pd.DataFrame, schema: Schema, years: Sequence[int], ages: Sequence[int]) -> pd.DataFrame:
    """A table with exactly these years and ages, or a message that names the first cell that its file lacks."""
    table = table.reindex(index=pd.Index(years, name="year"), columns=pd.Index(ages, name="age"))
    if table.isna().any(axis=None):
        year, age = table.isna().stack().idxmax()
        raise InputError(f"{schema.file}: expected a row for age {age} in {year}, found none.")
    return table


def _matrix(run: Run, schema: Schema, like: pd.DataFrame | None = None) -> pd.DataFrame:
    rows = run.table(schema)
    if like is not None and "year" not in rows:
        rows = rows.merge(like.index.to_frame(index=False), how="cross")
    table = rows.pivot(index="year", columns="age", values=schema.columns[-1].name)
    years, ages = (range(axis.min(), axis.max() + 1) for axis in (table if like is None else like).axes)
    return complete(table, schema, years, ages)


@step
def read_stock(run: Run) -> AgeStock:
    catch = _matrix(run, CATCH).clip(lower=run.parameter("catch_floor", at_least=0))
    weight = _matrix(run, WEIGHT, catch) / GRAMS_PER_KG
    biology = {
        "weight": weight,
        "catch_weight": _matrix(run, CATCH_WEIGHT, catch) / GRAMS_PER_KG if run.has(CATCH_WEIGHT) else weight,
        "maturity": _matrix(run, MATURITY, catch),
        "natural_mortality": _matrix(run, NATURAL_MORTALITY, catch)
        if run.has(NATURAL_MORTALITY)
        else 0 * catch + run.parameter("natural_mortality", above=0),
    }
    recent = run.integer("biology_years", at_least=1)
    future = pd.DataFrame({name: table.tail(recent).mean() for name, table in biology.items()})
    return AgeStock(catch, future=future, **biology)


def age_range(run: Run, prefix: str, ages: pd.Index, default: Sequence[int]) -> range:
    """The ages from the parameter ``<prefix>_min_age`` to ``<prefix>_max_age``, where those are given."""
    first, last = default[0], default[-1]
    if run.has(f"{prefix}_min_age"):
        first = run.integer(f"{prefix}_min_age", at_least=ages[0], at_most=ages[-1])
    if run.has(f"{prefix}_max_age"):
        last = run.integer(
            f"{prefix}_max_age", at_least=first if run.has(f"{prefix}_min_age") else ages[0], at_most=ages[-1]
        )
        first = min(first, last)
    return range(first, max(first, last) + 1)


def read_tuning(run: Run, last_year: int) -> Adapt:
    """ADAPT on the standard files up to a year.

    By default it estimates each age that an index at age covers, short of the oldest and of cohorts that none has seen;
    with biomass indices alone, the most selected age.
    The others follow ``terminal_selectivity.csv`` or else the pattern of the years before.
    """
    stock = read_stock(run)
    ages, steps = stock.catch.columns, get_args(CohortStep)
    model = VpaModel(
        stock.catch.loc[:last_year],
        stock.natural_mortality,
        _oldest_age(run, ages),
        step=run.choice("cohort_step", steps),
        terminal_step=run.choice("terminal_step", steps),
    )
    indices, pattern = _indices(run, stock), _pattern(run, model)
    covered = _covered_ages(indices.values(), ages[:-1], last_year)
    estimated = age_range(run, "estimated", ages, covered or [pattern.iloc[:-1].idxmax()])
    logarithms = run.choice("residuals", ("log", "natural")) == "log"
    return Adapt(model, indices, estimated, pattern=pattern, log_residuals=logarithms)


def _covered_ages(indices: Iterable[AgeIndex | BiomassIndex], ages: pd.Index, last_year: int) -> list[int]:
    """Those of an index at age, from the youngest whose cohort was ever seen: a survey may lag behind the catch."""
    tables = [index.values for index in indices if isinstance(index, AgeIndex) and index.weight > 0]
    covered = [age for age in ages if any(age in table for table in tables)]
    cells = [cell for table in tables for cell, value in table.loc[:last_year].stack().items() if value > 0]
    youngest = min((age + last_year - year for year, age in cells), default=ages[0])
    return [age for age in covered if age >= youngest] or [age for age in ages if age == youngest] or covered


def _oldest_age(run: Run, ages: pd.Index) -> OldestAge:
    if run.choice("plus_group", ("yes", "no")) == "yes":
        return PlusGroup()
    return MeanF(ages[-1 - run.integer("oldest_age_window", at_least=1) : -1].tolist())


def _pattern(run: Run, model: VpaModel) -> pd.Series:
    if not run.has(PATTERN):
        return recent_pattern(model)
    given = run.table(PATTERN).set_index("age")["selectivity"]
    return complete(given.to_frame(model.years[-1]).T, PATTERN, model.years[-1:], model.ages).iloc[0]


def _indices(run: Run, stock: AgeStock) -> dict[str, AgeIndex | BiomassIndex]:
    series = {}
    for schema in filter(run.has, (AGE_INDICES, BIOMASS_INDICES)):
        for name, rows in run.table(schema).groupby("index"):
            if name in series:
                raise InputError(f"{schema.file}, column index: {name} is also an index of {AGE_INDICES.file}.")
            series[name] = rows
    if not series:
        raise InputError(f"A VPA needs indices to tune it: expected {AGE_INDICES.file} or {BIOMASS_INDICES.file}.")
    settings = run.table(INDEX_SETTINGS).set_index("index") if run.has(INDEX_SETTINGS) else pd.DataFrame()
    for name in settings.index.difference(list(series)):
        raise InputError(f"{INDEX_SETTINGS.file}, column index: no index is called {name}.{suggest(name, series)}")
    return {
        name: _index(run, stock, rows, settings.loc[name].dropna() if name in settings.index else pd.Series())
        for name, rows in series.items()
    }


def _index(run: Run, stock: AgeStock, rows: pd.DataFrame, setting: pd.Series) -> AgeIndex | BiomassIndex:
    name, (years, ages) = rows["index"].iloc[0], stock.catch.axes
    ages = ages[(ages >= setting.get("min_age", ages[0])) & (ages <= setting.get("max_age", ages[-1]))]
    rows = rows.dropna()
    usable = rows["year"].isin(years) & (rows["age"].isin(stock.catch.columns) if "age" in rows else True)
    if not usable.all():
        run.warn(f"{(~usable).sum()} values of the index {name} lie outside the years or ages of the catch: not used.")
    if zeros := (rows["value"] == 0).sum() * (run.choice("residuals", ("log", "natural")) == "log"):
        run.warn(f"{zeros} values of the index {name} are zero, which has no logarithm: not used.")
    if ages.empty or ("age" in rows and not rows["age"].isin(ages).any()):
        raise InputError(f"{INDEX_SETTINGS.file}: the index {name} is left with none of the ages of the catch.")
    weight, timing = setting.get("weight", 1.0), setting.get("timing")
    if "age" not in rows:
        return BiomassIndex(rows.set_index("year")["value"], ages.tolist(), stock.weight, timing=timing, weight=weight)
    values = rows[rows["age"].isin(ages)].pivot(index="year", columns="age", values="value")
    return AgeIndex(values, timing=timing or 0.0, weight=weight)

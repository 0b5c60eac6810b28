"""The chain's data files, and the one step through which every other gets its data."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from caleta.assessment import Run, step
from caleta.errors import InputError
from caleta.inputs import Column, Rule, Schema
from caleta.inputs.columns import one_of
from caleta.models.length_model import FLEET, Composition, Index, LengthData

SURVEY = "survey"
_YEAR, _CV = Column("year", "integer"), Column("cv", above=0, blank=True)
_TIME = Column("time", at_least=0, at_most=1, blank=True, optional=True)


def _needs_cv(value: str) -> Rule:
    return Rule("cv", f"a number above 0 beside each {value}", lambda table: ~(table[value] > 0) | (table["cv"] > 0))


def _index(file: str, value: str) -> Schema:
    columns = [_YEAR, Column(value, above=0, blank=True), _CV, _TIME]
    return Schema(file, columns, key=["year"], rules=[_needs_cv(value)])


def _composition(file: str) -> Schema:
    columns = [_YEAR, Column("length_cm", above=0), Column("proportion", at_least=0)]
    return Schema(file, columns, key=["year", "length_cm"])


BIOLOGY = Schema(
    "biology_at_length.csv",
    [Column("length_cm", above=0), Column("weight_g", above=0), Column("proportion_mature", at_least=0, at_most=1)],
    key=["length_cm"],
)
CATCH = Schema(
    "model_catch.csv",
    [_YEAR, Column("catch_t", at_least=0, blank=True), _CV],
    key=["year"],
    rules=[
        Rule(
            "year",
            "the year after the one before (leave catch_t empty where it is unknown)",
            lambda table: ~(table["year"].diff() > 1),
        ),
        _needs_cv("catch_t"),
    ],
)
ACOUSTIC_BIOMASS = _index("acoustic_biomass.csv", "biomass_t")
CPUE = _index("cpue_index.csv", "cpue_t_per_trip")
OTHER_INDICES = Schema(
    "other_indices.csv",
    [Column("index", "text"), _YEAR, Column("value", above=0, blank=True), _CV, _TIME, Column("selectivity", "text")],
    key=["index", "year"],
    rules=[
        _needs_cv("value"),
        one_of("selectivity", (FLEET, SURVEY, "mature", "all")),
        Rule(
            "index",
            "a name of letters, digits and _, other than catch, cpue or survey",
            lambda table: table["index"].str.fullmatch(r"\w+") & ~table["index"].isin(["catch", "cpue", SURVEY]),
        ),
        Rule(
            "selectivity",
            "the same in every row of an index",
            lambda table: table["selectivity"] == table.groupby("index")["selectivity"].transform("first"),
        ),
    ],
)
COMPOSITIONS = {
    FLEET: _composition("catch_length_composition.csv"),
    SURVEY: _composition("survey_length_composition.csv"),
}
SAMPLE_SIZES = Schema(
    "sample_sizes.csv",
    [_YEAR, *(Column(gear, above=0, blank=True, optional=True) for gear in COMPOSITIONS)],
    key=["year"],
)


@step
def model_data(run: Run) -> LengthData:
    """From the files, or from the ``data`` of a ``LengthModelAssessment``; the survey is times ``survey_scale``."""
    source: Callable[[Run], LengthData] = getattr(run.assessment, "length_data", read_data)
    data = source(run)
    if SURVEY not in data.indices:
        return data
    survey, scale = data.indices[SURVEY], run.parameter("survey_scale", above=0)
    scaled = replace(survey, table=survey.table.assign(value=scale * survey.table["value"]))
    return replace(data, indices={**data.indices, SURVEY: scaled})


def read_data(run: Run) -> LengthData:
    """The model's data, from the files of the data folder."""
    sampled = {gear: sample for gear in COMPOSITIONS if (sample := read_composition(run, gear))}
    indices = read_indices(run)
    for name, index in indices.items():
        if index.gear == SURVEY and SURVEY not in sampled:
            run.warn(f"There are no survey lengths, so the index '{name}' is taken to measure fish of every length.")
            indices[name] = replace(index, gear="all")
    return LengthData(read_biology(run), read_catch(run), indices, sampled)


@step
def read_biology(run: Run) -> pd.DataFrame:
    return run.table(BIOLOGY).set_index("length_cm").set_axis(["weight", "maturity"], axis=1)


@step
def read_catch(run: Run) -> pd.DataFrame:
    table = run.table(CATCH).set_index("year").rename(columns={"catch_t": "value"})
    _doubt_percentages(run, table, CATCH)
    return table


def _doubt_percentages(run: Run, table: pd.DataFrame, schema: Schema) -> None:
    """One huge CV is a way to set a year aside, but a whole column of them takes the series out of the fit."""
    if table["cv"].min() > 2:
        run.warn(f"{schema.file}: every cv is above 2, or 200%. If they are percentages, head the column 'cv (%)'.")


@step
def read_indices(run: Run) -> dict[str, Index]:
    found = []
    for name, gear, schema in ((SURVEY, SURVEY, ACOUSTIC_BIOMASS), ("cpue", FLEET, CPUE)):
        if run.has(schema):
            found.append((name, gear, schema, run.table(schema).rename(columns={schema.columns[1].name: "value"})))
    if run.has(OTHER_INDICES):
        for name, rows in run.table(OTHER_INDICES).groupby("index"):
            found.append((name, rows["selectivity"].iloc[0], OTHER_INDICES, rows))
    indices = {}
    for name, gear, schema, rows in found:
        table = rows.set_index("year").reindex(columns=["value", "cv", "time"]).dropna(subset="value")
        _doubt_percentages(run, table, schema)
        if len(table := _within_model_years(run, table, schema)):
            indices[name] = Index(table.fillna({"time": _usual_time(run, gear)}), gear)
    return indices


@step
def read_composition(run: Run, gear: str) -> Composition | None:
    """None where a survey has no lengths. A year whose classes are all 0 is a gap."""
    if gear != FLEET and not run.has(COMPOSITIONS[gear]):
        return None
    schema, lengths = COMPOSITIONS[gear], read_biology(run).index
    known = Rule("length_cm", f"a class of {BIOLOGY.file}", lambda table: table["length_cm"].isin(lengths))
    rows = run.table(replace(schema, rules=[known]))
    table = rows.pivot(index="year", columns="length_cm", values="proportion").reindex(columns=lengths)
    if (missing := np.argwhere(table.isna())).size:
        year, length = table.index[missing[0, 0]], lengths[missing[0, 1]]
        raise InputError(
            f"{schema.file}, column length_cm: expected a row for each class of {BIOLOGY.file} (with 0 where no fish "
            f"was seen), found none for {length:g} in {year}."
        )
    table = _within_model_years(run, table[table.sum(axis=1) > 0], schema)
    if table.empty:
        return None
    sizes = _yearly(run, SAMPLE_SIZES, gear, table.index).fillna(run.parameter(f"sample_size_{gear}", above=0))
    if gear == FLEET:
        return Composition(table, sizes)
    return Composition(table, sizes, _yearly(run, ACOUSTIC_BIOMASS, "time", table.index).fillna(_usual_time(run, gear)))


def _usual_time(run: Run, gear: str) -> float:
    name = {FLEET: "cpue_time", "mature": "spawning_time"}.get(gear, "survey_time")
    return run.parameter(name, at_least=0, at_most=1)


def _yearly(run: Run, schema: Schema, column: str, years: pd.Index) -> pd.Series:
    """An optional column of an optional table, NaN where it says nothing."""
    table = run.table(schema).set_index("year") if run.has(schema) else pd.DataFrame()
    return table.reindex(index=years, columns=[column])[column].astype(float)


def _within_model_years(run: Run, table: pd.DataFrame, schema: Schema) -> pd.DataFrame:
    inside = table.index.isin(read_catch(run).index)
    if not inside.all():
        years = ", ".join(map(str, table.index[~inside]))
        run.warn(f"{schema.file}: {years} left out of the model, whose years are those of {CATCH.file}.")
    return table[inside]

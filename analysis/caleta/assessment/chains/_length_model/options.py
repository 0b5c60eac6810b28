"""The model's options, from parameters.csv and two optional tables."""

import math
from dataclasses import replace
from typing import Any, get_args

import pandas as pd

from caleta.assessment import Run, step
from caleta.assessment.chains._length_model.inputs import COMPOSITIONS, SURVEY, model_data
from caleta.inputs import Column, Rule, Schema
from caleta.inputs.columns import one_of
from caleta.models.length_model import Control, Options, Prior, Selectivity
from caleta.models.length_model import _options as words
from caleta.models.length_model._parameters import DEVIATIONS, parameter_names

SELECTIVITY_BLOCKS = Schema(
    "selectivity_blocks.csv",
    [Column("gear", "text"), Column("first_year", "integer")],
    key=["gear", "first_year"],
    rules=[one_of("gear", tuple(COMPOSITIONS))],
)
_NUMBERS = ("value", "lower", "upper", "prior_mean")


def _cells(table: pd.DataFrame, column: str) -> pd.Series:
    return table.reindex(columns=[column])[column]


def _positive(column: str) -> Rule:
    def holds(table: pd.DataFrame) -> Any:
        return table["parameter"].str.startswith(DEVIATIONS) | ~(_cells(table, column) <= 0)

    return Rule(column, "a number above 0", holds)


def _beside(column: str, other: str) -> Rule:
    def holds(table: pd.DataFrame) -> Any:
        return _cells(table, column).isna() | _cells(table, other).notna()

    return Rule(column, f"an empty cell, unless {other} is given too", holds)


MODEL_PARAMETERS = Schema(
    "model_parameters.csv",
    [
        Column("parameter", "text"),
        *(Column(name, blank=True, optional=True) for name in _NUMBERS),
        Column("prior_sd", above=0, blank=True, optional=True),
        *(Column(name, "text", blank=True, optional=True) for name in ("estimated", "prior_scale")),
    ],
    key=["parameter"],
    rules=[
        one_of("estimated", ("yes", "no")),
        one_of("prior_scale", get_args(words.PriorScale)),
        *map(_positive, _NUMBERS),
        _beside("prior_mean", "prior_sd"),
        _beside("prior_sd", "prior_mean"),
        Rule("upper", "a number above lower", lambda table: ~(_cells(table, "upper") <= _cells(table, "lower"))),
    ],
)


def years_of_life(run: Run, setting: str, total_mortality: float) -> int:
    """A setting or, where it is empty, the years over which natural mortality adds up to this much."""
    if run.has(setting):
        return run.integer(setting, at_least=1, at_most=500)
    return min(500, math.ceil(total_mortality / run.parameter("natural_mortality", above=0)))


@step
def model_options(run: Run) -> Options:
    data = model_data(run)
    options = Options(
        _growth(run, "linf", data.lengths[1], "fish must be able to grow through the length classes"),
        _growth(run, "k", 0),
        run.parameter("natural_mortality", above=0),
        spawning_time=run.parameter("spawning_time", at_least=0, at_most=1),
        sigma_r=run.parameter("sigma_r", above=0),
        growth_matrix=run.choice("growth_matrix", get_args(words.GrowthMatrix)),
        recruitment=run.choice("recruitment", get_args(words.Recruitment)),
        steepness=run.parameter("steepness", above=0.2, at_most=1),
        raise_curve=run.choice("raise_recruitment_curve", ("yes", "no")) == "yes",
        initial_cohorts=years_of_life(run, "initial_cohorts", 3),
        initial_deviations=run.choice("initial_deviations", get_args(words.InitialDeviations)),
        proportion_offset=run.parameter("proportion_offset", at_least=0, below=0.1),
        selectivity={gear: _selectivity(run, gear) for gear in data.gears if gear in COMPOSITIONS},
        controls=getattr(run.assessment, "length_controls", {}),
    )
    if options.linf > 4 * data.lengths[-1]:
        run.warn(f"linf is {options.linf:g}, but the largest class is {data.lengths[-1]:g} cm. Give linf in cm.")
    options = options.controlling(_tabled_controls(run, parameter_names(data, options)))
    if SURVEY in data.indices and run.has("q_prior_sd"):
        mean, sd = run.parameter("q_prior_mean", above=0), run.parameter("q_prior_sd", above=0)
        prior = Prior(mean, sd, run.choice("q_prior_scale", get_args(words.PriorScale)))
        options = options.controlling({f"q_{SURVEY}": Control(prior=prior)})
    return options


def _growth(run: Run, name: str, above: float, because: str = "") -> float:
    """A parameter or, where it has no value, that of the curve which a ``LengthModelAssessment`` supplies."""
    curve = getattr(run.assessment, "length_growth", None)
    if curve and not run.has(name):
        run = run.vary(**{name: getattr(curve(run), name)})
    return run.parameter(name, above=above, because=because)


def _selectivity(run: Run, gear: str) -> Selectivity:
    form = run.choice(f"selectivity_{gear}", get_args(words.SelectivityForm))
    if not run.has(SELECTIVITY_BLOCKS):
        return Selectivity(form)
    last = model_data(run).years[-1]
    in_time = Rule("first_year", f"a year up to {last}, the model's last", lambda table: table["first_year"] <= last)
    blocks = run.table(replace(SELECTIVITY_BLOCKS, rules=[*SELECTIVITY_BLOCKS.rules, in_time]))
    return Selectivity(form, tuple(blocks.loc[blocks["gear"] == gear, "first_year"].tolist()))


def _tabled_controls(run: Run, names: list[str]) -> dict[str, Control]:
    if not run.has(MODEL_PARAMETERS):
        return {}
    listed = ", ".join(name for name in names if "[" not in name)
    expected = f"one of {listed}, alone or with a year as in f[{model_data(run).years[0]}]"
    known = Rule("parameter", expected, lambda table: table["parameter"].isin(names))
    table = run.table(replace(MODEL_PARAMETERS, rules=[known, *MODEL_PARAMETERS.rules]))
    return {row["parameter"]: _control(row.dropna()) for _, row in table.iterrows()}


def _control(row: pd.Series) -> Control:
    scale = row.get("prior_scale", "natural" if row["parameter"].startswith(DEVIATIONS) else "log")
    return Control(
        start=row.get("value"),
        lower=row.get("lower"),
        upper=row.get("upper"),
        fixed=row["estimated"] == "no" if "estimated" in row else None,
        prior=Prior(row["prior_mean"], row["prior_sd"], scale) if "prior_sd" in row else None,
    )

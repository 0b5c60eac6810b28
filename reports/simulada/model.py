"""The assessment: the standard length model, fed by the steps that start from raw records."""

import functools
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from caleta import Run, step
from caleta.assessment.chains.length_model import LengthModelAssessment, chain
from caleta.models.length_model import Composition, Control, Index, LengthData, Prior

from . import biology, catch_rates, compositions, inputs, survey

_Value = TypeVar("_Value")
_OF_THE_MODEL_ALONE = ("linf", "k", "natural_mortality")


def length_data(run: Run) -> LengthData:
    # No step on the records reads these, so runs that vary them can share its value.
    run = replace(run, _varied={name: value for name, value in run._varied.items() if name not in _OF_THE_MODEL_ALONE})
    catch = pd.DataFrame({"value": inputs.landings(run).groupby("year").sum()})
    rates = catch_rates.index(run)
    cpue = pd.DataFrame({"value": rates["relative"], "time": run.parameter("cpue_time", at_least=0, at_most=1)})
    cpue["cv"] = np.hypot(rates["relative_log_se"], run.parameter("cpue_process_cv", at_least=0))
    time, surveys = run.parameter("survey_time", at_least=0, at_most=1), survey.series(run)
    swept = pd.DataFrame({"value": surveys["biomass"], "cv": np.sqrt(np.log1p(surveys["cv"] ** 2)), "time": time})
    lengths = {
        gear: Composition(compositions.numbers(run, gear), compositions.summary(run, gear)["sample_size"], when)
        for gear, when in (("fleet", 0.0), ("survey", time))
    }
    return LengthData(
        biology.at_length(run, compositions.edges(run)),
        catch.assign(cv=run.parameter("landings_cv", above=0)),
        # The chain takes an index named "cpue" to be in tonnes a trip, and this one is relative.
        {"survey": Index(swept, "survey"), "CPUE": Index(cpue, "fleet")},
        lengths,
    )


def with_growth(run: Run) -> Run:
    """The run with the growth of the aged fish as its ``linf`` and ``k``, unless the user gives them."""
    missing = [name for name in ("linf", "k") if not run.has(name)]
    return run.vary(**{name: getattr(biology.growth(run), name).value for name in missing}) if missing else run


def on_model(function: Callable[..., _Value]) -> Callable[..., _Value]:
    """A step, table or figure of the chain, which reads growth as parameters, under ``with_growth``."""

    @functools.wraps(function)
    def grown(run: Run, *arguments: Any, **keywords: Any) -> _Value:
        return function(with_growth(run), *arguments, **keywords)

    return grown


assessment = LengthModelAssessment(
    data=length_data,
    # The net keeps nearly every fish, so its curve may come out flat. Vague priors then still give it standard errors.
    controls={"l50_survey": Control(prior=Prior(10, 1)), "d_survey": Control(prior=Prior(10, 1))},
    settings={
        "linf": "",
        "k": "",
        "growth_youngest_age": 2,
        "cpue_family": "delta_gamma",
        "cpue_process_cv": 0.1,
        "landings_cv": 0.05,
        "survey_estimator": "mean",
        "bootstrap_replicates": 300,
        "bootstrap_seed": 1,
        "mixture_groups": 4,
        "map_cell_nmi": 6,
        "retrospective_peels": 3,
        "hindcast_years": 3,
        "jitter_starts": 5,
        "truth_false_alarm": 0.01,
    },
)
# The chain reads growth from the parameters, so each of its results is asked of the run that has the fitted growth.
_grown = {own: step(on_model(own.__wrapped__)) for own in chain._providers.values()}
assessment._providers |= {prefix: _grown[own] for prefix, own in chain._providers.items()}
# The report shows no likelihood profile, which would take thirteen more fits.
del assessment._providers["profile"]

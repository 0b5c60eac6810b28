"""The assessment: the standard length model, fed by the steps that start from raw records."""

import numpy as np
import pandas as pd

from caleta import Run
from caleta.assessment.chains.length_model import LengthModelAssessment
from caleta.models.length_model import Composition, Control, Index, LengthData, Prior

from . import biology, catch_rates, compositions, inputs, survey


def length_data(run: Run) -> LengthData:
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


assessment = LengthModelAssessment(
    data=length_data,
    growth=lambda run: biology.growth(run).curve,
    unread=("linf", "k", "natural_mortality"),
    # The report shows no likelihood profile, which would take thirteen more fits.
    omit=["profile"],
    # The net keeps nearly every fish, so its curve may come out flat. Vague priors then still give it standard errors.
    controls={"l50_survey": Control(prior=Prior(10, 1)), "d_survey": Control(prior=Prior(10, 1))},
    settings={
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

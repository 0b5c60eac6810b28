"""From hauls to biomass, by swept area."""

from typing import get_args

import pandas as pd

from caleta import Run, step
from caleta.errors import InputError
from caleta.fishery.trawl_survey import Estimator, SurveyBiomass, stratified_biomass

from .inputs import HAULS, hauls, zones

ESTIMATORS: tuple[Estimator, ...] = get_args(Estimator)


@step
def biomass(run: Run, estimator: Estimator) -> dict[int, SurveyBiomass]:
    """By year. It is the biomass that the net would take: the model estimates the catchability."""
    found = {}
    for year, own in hauls(run).groupby("year"):
        counts = own["zone"].value_counts().reindex(zones(run).index, fill_value=0)
        if counts.min() < 2:
            raise InputError(
                f"{HAULS.file}, column zone: expected 2 hauls or more in each zone, found {counts.min()} for "
                f"{counts.idxmin()} in {year}."
            )
        found[year] = stratified_biomass(own, zones(run), estimator, stratum="zone")
    return found


def adopted(run: Run) -> dict[int, SurveyBiomass]:
    return biomass(run, run.choice("survey_estimator", ESTIMATORS))


def series(run: Run) -> pd.DataFrame:
    rows = {year: (survey.biomass, survey.cv) for year, survey in adopted(run).items()}
    return pd.DataFrame.from_dict(rows, orient="index", columns=["biomass", "cv"])

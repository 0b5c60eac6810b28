"""The conventions, bounds and data of the published model."""

from dataclasses import replace
from math import exp

from caleta import Run
from caleta.assessment.chains.length_model import SURVEY, LengthModelAssessment, read_data
from caleta.models.length_model import Control, LengthData

# The published program adds this to each survey's total before it takes proportions.
SURVEY_TOTAL_OFFSET = 1e-5


def _searched(start: float | None, log_lower: float, log_upper: float) -> Control:
    return Control(start=start, lower=exp(log_lower), upper=exp(log_upper))


def published_data(run: Run) -> LengthData:
    """The files as the published program used them. ``lengths_emptied_from`` serves one sensitivity run."""
    data = read_data(run)
    samples = dict(data.compositions)
    if run.has("lengths_emptied_from"):
        kept = data.lengths < run.parameter("lengths_emptied_from", above=0)
        samples = {gear: replace(sample, frequencies=sample.frequencies * kept) for gear, sample in samples.items()}
    if survey := samples.get(SURVEY):
        total = survey.frequencies.sum(axis=1)
        samples[SURVEY] = replace(survey, sample_size=survey.sample_sizes * total / (total + SURVEY_TOTAL_OFFSET))
    return replace(data, compositions=samples)


assessment = LengthModelAssessment(
    data=published_data,
    controls={
        "beta": _searched(None, -2.3, -0.69),
        "l50_fleet": _searched(12, 1.6, 2.7),
        "l50_survey": _searched(10, 1.6, 2.7),
        "d_fleet": _searched(3, 0, 1.6),
        "d_survey": _searched(2, 0, 1.6),
        "recruit_length": _searched(9.5, 1.6, 3),
        "recruit_sd": _searched(1.5, -2.3, 1),
        "f": _searched(0.4, -6, 1.39),
    },
    settings={
        "growth_matrix": "upward",
        "initial_deviations": "zero_sum",
        "q_prior_scale": "natural",
        "cpue_time": 0.0,
        "framework_stock": "Sardina austral",
        "retrospective_peels": 3,
        "hindcast_years": 4,
        "second_beta_start": 0.15,
        "second_beta_cap": 0.18,
        "q_prior_widening": 2,
        "lengths_emptied_from": "",
        "largest_fish_cm": 18.5,
        "recruit_limit_cm": 12,
    },
)

"""Figures of the length-model chain."""

from caleta.display.exhibits._length_model.advice_figures import (
    catch_risk,
    depletion,
    phase_diagram,
    population,
    projections,
    spawning_per_recruit_curve,
    status_risks,
)
from caleta.display.exhibits._length_model.fit_figures import (
    hindcast,
    index_fit,
    index_residuals,
    jitter,
    length_fit,
    length_residuals,
    mean_length,
    profile,
    retrospective,
    selectivity,
)

__all__ = [
    "catch_risk",
    "depletion",
    "hindcast",
    "index_fit",
    "index_residuals",
    "jitter",
    "length_fit",
    "length_residuals",
    "mean_length",
    "phase_diagram",
    "population",
    "profile",
    "projections",
    "retrospective",
    "selectivity",
    "spawning_per_recruit_curve",
    "status_risks",
]

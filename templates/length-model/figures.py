"""The report's figures. A cell finds each by its name here, so add your own as functions of the run."""

from caleta.display.exhibits.length_model_figures import (
    depletion,
    index_fit,
    length_fit,
    length_residuals,
    phase_diagram,
    population,
    profile,
    projections,
    retrospective,
    selectivity,
)

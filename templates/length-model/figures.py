"""The report's figures. A cell finds each by its name here, so add your own as functions of the run."""

from caleta.display.exhibits.length_model_advice_figures import depletion, phase_diagram, population, projections
from caleta.display.exhibits.length_model_fit_figures import (
    index_fit,
    length_fit,
    length_residuals,
    profile,
    retrospective,
    selectivity,
)

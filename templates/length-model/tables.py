"""The report's tables. A cell finds each by its name here, so add your own as functions of the run."""

from caleta.display.exhibits.annexes import input_files, settings, software
from caleta.display.exhibits.length_model_tables import (
    biology,
    catch_at_risk,
    fitted_parameters,
    index_diagnostics,
    key_figures,
    model_series,
    population,
    projections,
    reference_points,
    retrospective,
    sample_sizes,
    sensitivity,
    status_zones,
)

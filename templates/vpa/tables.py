"""The report's tables. A cell finds each by its name here, so add your own as functions of the run."""

from caleta.display.exhibits.annexes import input_files, settings, software
from caleta.display.exhibits.vpa_tables import (
    abundance,
    catch_at_age,
    catch_options,
    catchability,
    fishing_mortality,
    key_figures,
    projection_inputs,
    reference_points,
    retrospective_errors,
    risk,
    stock_summary,
    survivors,
    uncertainty,
    weight_at_age,
)

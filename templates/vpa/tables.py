"""The report's tables. A cell finds each by its name here, so add your own as functions of the run."""

from caleta.display.exhibits.annexes import input_files, software
from caleta.display.exhibits.settings import settings
from caleta.display.exhibits.vpa_advice_tables import (
    catch_options,
    key_figures,
    projection_inputs,
    reference_points,
    risk,
)
from caleta.display.exhibits.vpa_tables import (
    abundance,
    catch_at_age,
    catchability,
    fishing_mortality,
    retrospective_errors,
    stock_summary,
    survivors,
    uncertainty,
    weight_at_age,
)

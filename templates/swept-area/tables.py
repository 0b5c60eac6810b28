"""The report's tables. A cell finds each by its name here, so add your own as functions of the run."""

from caleta.display.exhibits.annexes import input_files, settings, software
from caleta.display.exhibits.swept_area_tables import (
    biomass,
    catch_at_risk,
    key_figures,
    sensitivity,
    strata,
    strata_by_year,
)

"""The report's figures. A cell finds each by its name here, so add your own as functions of the run."""

from caleta.display.exhibits.length_cohort_figures import (
    catch_fit,
    critical_length,
    growth_profile,
    length_composition,
    selectivity,
    stock_at_length,
    yield_curve,
)

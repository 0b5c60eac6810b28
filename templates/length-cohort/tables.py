"""The report's tables. A cell finds each by its name here, so add your own as functions of the run."""

from caleta import Run
from caleta.display import Table
from caleta.display.exhibits.annexes import input_files, settings, software
from caleta.display.exhibits.length_cohort_tables import (
    catch_at_length,
    cohort,
    fishing_pressure,
    fitted_parameters,
    key_figures,
    reference_points,
    sensitivity_table,
    stock_size,
)


def sensitivity(run: Run) -> Table:
    cases = {
        "k_low": "<<$K$ menor||Lower $K$>>",
        "k_high": "<<$K$ mayor||Higher $K$>>",
        "m_low": "<<$M$ menor||Lower $M$>>",
        "m_high": "<<$M$ mayor||Higher $M$>>",
    }
    return sensitivity_table(run, cases)

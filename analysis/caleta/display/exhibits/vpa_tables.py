"""Tables of the VPA chain."""

from caleta.display.exhibits._vpa.advice_tables import (
    catch_options,
    key_figures,
    projection_at_age,
    projection_inputs,
    reference_points,
    risk,
)
from caleta.display.exhibits._vpa.fit_tables import (
    abundance,
    amount,
    catch_at_age,
    catchability,
    fishing_mortality,
    numbers_by_age,
    retrospective_errors,
    stock_summary,
    survivors,
    uncertainty,
    weight_at_age,
    year_by_age,
)

__all__ = [
    "abundance",
    "amount",
    "catch_at_age",
    "catch_options",
    "catchability",
    "fishing_mortality",
    "key_figures",
    "numbers_by_age",
    "projection_at_age",
    "projection_inputs",
    "reference_points",
    "retrospective_errors",
    "risk",
    "stock_summary",
    "survivors",
    "uncertainty",
    "weight_at_age",
    "year_by_age",
]

"""Figures of the VPA chain."""

from caleta.display.exhibits._vpa.advice_figures import (
    equilibrium,
    per_recruit,
    risk_curves,
    short_term,
    status_history,
    stock_recruit,
)
from caleta.display.exhibits._vpa.fit_figures import (
    catch_bubbles,
    exploitation,
    index_fits,
    index_residuals,
    profile,
    retrospective,
    stock_history,
    title_quantity,
)

__all__ = [
    "catch_bubbles",
    "equilibrium",
    "exploitation",
    "index_fits",
    "index_residuals",
    "per_recruit",
    "profile",
    "retrospective",
    "risk_curves",
    "short_term",
    "status_history",
    "stock_history",
    "stock_recruit",
    "title_quantity",
]

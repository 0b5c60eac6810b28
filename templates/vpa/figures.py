"""The report's figures. A cell finds each by its name here, so add your own as functions of the run."""

from caleta.display.exhibits.vpa_figures import (
    catch_bubbles,
    index_fits,
    index_residuals,
    per_recruit,
    retrospective,
    short_term,
    status_history,
    stock_history,
    stock_recruit,
)

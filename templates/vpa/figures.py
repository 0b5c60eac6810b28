"""The report's figures. A cell finds each by its name here, so add your own as functions of the run."""

from caleta.display.exhibits.vpa_advice_figures import per_recruit, short_term, status_history, stock_recruit
from caleta.display.exhibits.vpa_figures import catch_bubbles, index_fits, index_residuals, retrospective, stock_history

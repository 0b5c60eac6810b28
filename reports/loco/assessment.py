"""Loco, winter 1993: the monitoring of one season, and one assessment for each region in the data."""

from caleta import Assessment

from .inputs import left_out, listed_in, published_parameters, regions
from .monitoring import daily_landings, monitoring
from .seasons import example, seasons
from .sensitivity import sensitivity
from .status import status, summer_stock
from .stock import f_on_a_bound, given_parameters, stock
from .words import wording

# The chapters reach these through report.step.
__all__ = [
    "assessment",
    "daily_landings",
    "example",
    "f_on_a_bound",
    "given_parameters",
    "left_out",
    "listed_in",
    "published_parameters",
    "regions",
    "summer_stock",
    "wording",
]

assessment = Assessment(
    monitoring,
    stock,
    sensitivity,
    status,
    seasons,
    headline=[
        "act.abundance_n",
        "act.legal_abundance_n",
        "act.biomass_t",
        "act.biomass_at_length_t",
        "refit.abundance_n",
        "status.abundance_change_pct",
        "status.regions_f_above_m",
        "quota.allocated_n",
        "tac.target_n",
    ],
)

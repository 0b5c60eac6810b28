"""Camarón nailon, Regions II to VIII. Each subject has its module; here are the sums that the original text quotes."""

from caleta import Assessment, Results, Run

from . import advice, biology, cohort, fishery, inputs, survey
from .biology import egg_stages, female_excess, female_length, growth, l50
from .cohort import ages, poorly_determined, production, series
from .fishery import bycatch, cpue, factors, logbook, occurrence
from .survey import north_ratios, raised, structure
from .words import estimator_name, parameter_names, year_spans

# The chapters reach these through report.step.
__all__ = [
    "ages", "assessment", "bycatch", "cpue", "egg_stages", "estimator_name", "factors", "female_excess",
    "female_length", "growth", "l50", "logbook", "north_ratios", "occurrence", "parameter_names", "poorly_determined",
    "production", "raised", "series", "structure", "year_spans",
]  # fmt: skip

assessment = Assessment(
    fishery.chain,
    biology.chain,
    survey.chain,
    cohort.chain,
    advice.chain,
    headline=[
        "status.code",
        "status.f_over_f01",
        "ypr_short.status_code",
        "status.decline_expected",
        "projection.long_term_catch_t[f01]",
        "asct.fitted",
    ],
)


@assessment.results("glm.mean_cpue_1982_1993_t_h")
def quoted_cpue(run: Run) -> Results:
    return {"glm.mean_cpue_1982_1993_t_h": (cpue(run).loc[1982:1993].mean(), "t/h")}


@assessment.results("logbook.zones_2_3_pct", "logbook.depth_251_450_pct")
def quoted_catch_shares(run: Run) -> Results:
    zones, depths = (logbook(run, by)["share_pct"].unstack() for by in ("zone", "depth_m"))
    return {
        "logbook.zones_2_3_pct": (zones.reindex(columns=[2, 3]).sum(axis=1), "%"),
        "logbook.depth_251_450_pct": (depths.reindex(columns=["251-350", "351-450"]).sum(axis=1), "%"),
    }


@assessment.results("fecundity.share_22_32_pct")
def quoted_female_share(run: Run) -> Results:
    table = run.table(inputs.FECUNDITY)
    within = table["length_min_mm"].between(22, 32, inclusive="left")
    return {"fecundity.share_22_32_pct": (100 * table["n_females"][within].sum() / table["n_females"].sum(), "%")}


@assessment.results("structure.foci_2_4_biomass_pct")
def quoted_ground_share(run: Run) -> Results:
    return {"structure.foci_2_4_biomass_pct": (structure(run, "focus")["biomass_pct"].loc[2:4].sum(), "%")}


@assessment.results("production.max_net_1979_1986_t")
def quoted_production(run: Run) -> Results:
    return {"production.max_net_1979_1986_t": (production(run)["net"].loc[1979:1986].max(), "t")}

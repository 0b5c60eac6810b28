"""The reference biomass, the status against it, and next year's catch."""

import math

from caleta.advice.acceptable_catch import CatchDistribution, ramp
from caleta.advice.status import Framework, probability_below
from caleta.assessment import Results, Run
from caleta.assessment.chains._swept_area.survey import (
    ESTIMATORS,
    UNDETERMINED,
    chain,
    series,
)
from caleta.assessment.chains._zones import RISKS_PCT
from caleta.fitting._uncertainty import log_sd


def limits(run: Run) -> tuple[float, float, float]:
    """Of collapse, over-exploitation and under-exploitation, as multiples of the reference biomass."""
    over = run.parameter("ratio_over_exploited", above=0, at_most=1)
    return (
        run.parameter("ratio_collapse", above=0, below=over),
        over,
        run.parameter("ratio_under_exploited", at_least=1),
    )


def _last_cv(run: Run) -> float:
    """0 where the last survey caught nothing."""
    return run["stock.cv"] or 0.0


@chain.results("reference")
def reference_biomass(run: Run) -> Results:
    """``reference_biomass_t``, or else the mean of a period's surveys. Too few of them give no reference."""
    biomass = series(run)["biomass"]
    first, last = biomass.index[[0, -1]]
    if run.has("reference_first_year"):
        first = run.integer("reference_first_year", at_most=last)
    if run.has("reference_last_year"):
        last = run.integer("reference_last_year", at_least=first)
    period, given = biomass.loc[first:last], run.has("reference_biomass_t")
    averaged = not given and len(period) >= run.integer("reference_fewest_surveys", at_least=1) and period.any()
    value = run.parameter("reference_biomass_t", above=0) if given else period.mean() if averaged else None
    if value is None:
        lack = "too few surveys" if period.any() or period.empty else "no catch"
        run.warn(f"The reference period holds {lack}, so there is no status. Set reference_biomass_t.")
    return {
        "reference.biomass_t": (value, "t"),
        "reference.first_year": (period.index[0] if averaged else None, "calendar year"),
        "reference.last_year": (period.index[-1] if averaged else None, "calendar year"),
    }


@chain.results("advice")
def status(run: Run) -> Results:
    reference, rate = run["reference.biomass_t"], run.parameter("harvest_rate", above=0, below=1)
    ratio, code, chance = None, UNDETERMINED, None
    if reference is not None:
        ratio, spread = run["stock.biomass_t"] / reference, log_sd(_last_cv(run))
        collapse, over, under = limits(run)
        code, rate = Framework(collapse, over, 1, under).status(ratio), ramp(rate, ratio, 1)
        chance = probability_below(math.log(over), math.log(ratio), spread) if ratio else 1.0
    return {
        "advice.year": (run["survey.last_year"] + 1, "calendar year"),
        "advice.biomass_ratio": (ratio, "ratio"),
        "advice.status_code": (code, "code"),
        "advice.p_over_exploited": (chance, "probability"),
        "advice.harvest_rate": (rate, ""),
    }


@chain.results("cba")
def acceptable_catch(run: Run) -> Results:
    estimate = run["advice.harvest_rate"] * run["stock.biomass_t"]
    catch = CatchDistribution(estimate, estimate * _last_cv(run))
    adopted = run.parameter("risk_adopted", above=0, below=1, because="a probability, such as 0.3")
    return {
        "cba.catch_t": ({risk: catch.lognormal_at_risk(risk / 100) for risk in RISKS_PCT}, "t"),
        "cba.recommended_t": (catch.lognormal_at_risk(adopted), "t"),
    }


@chain.results("sens")
def by_estimator(run: Run) -> Results:
    keys = {"stock.biomass_t": "t", "stock.cv": "", "advice.status_code": "code", "cba.recommended_t": "t"}
    return {
        f"sens.{name}.{key.partition('.')[2]}": (run.vary(estimator=name)[key], unit)
        for name in ESTIMATORS
        for key, unit in keys.items()
    }

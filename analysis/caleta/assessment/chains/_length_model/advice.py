"""Reference points, status, catch at risk and projections."""

from collections.abc import Mapping
from dataclasses import replace
from typing import get_args

import numpy as np
import pandas as pd

from caleta._arrays import Array
from caleta.advice.acceptable_catch import CatchDistribution, less_discards, quota_range, ramp
from caleta.advice.length_projection import HarvestRule, Unfished, depletion, f_at_spr, project
from caleta.advice.status import Framework, StockStatus, probability_below
from caleta.assessment import Results, Run, step
from caleta.assessment.chains._length_model._chain import chain
from caleta.assessment.chains._length_model.fit import base_fit, by_year, health
from caleta.assessment.chains._length_model.options import years_of_life
from caleta.assessment.chains._zones import RISKS_PCT
from caleta.errors import MethodError
from caleta.inputs import Column, Rule, Schema
from caleta.inputs.columns import one_of
from caleta.models.length_model import LengthFit, Population

RULES = ("zero", "target", "status_quo", "ramp")
PROJECTED = {"f": "1/year", "catch_t": "t", "ssb_t": "t", "rpr_over_target": "ratio"}
_LIMITS = ["collapse_limit", "over_exploited_limit", "target", "under_exploited_limit"]
REFERENCE_FRAMEWORK = Schema(
    "reference_framework.csv",
    [Column("stock", "text"), Column("b0_type", "text"), *(Column(name, above=0, below=1) for name in _LIMITS)],
    key=["stock"],
    rules=[
        one_of("b0_type", get_args(Unfished)),
        Rule(
            "target",
            f"limits that rise in the order {', '.join(_LIMITS)}",
            lambda table: (np.diff(table[_LIMITS]) >= 0).all(axis=1) & (table[_LIMITS[0]] < table[_LIMITS[1]]),
        ),
    ],
)


def _framework_row(run: Run) -> pd.Series:
    table = run.table(REFERENCE_FRAMEWORK).set_index("stock")
    return table.loc[run.choice("framework_stock", list(table.index))]


@step
def framework(run: Run) -> Framework:
    """The row ``framework_stock`` of reference_framework.csv or, without that setting, the ``rpr_*`` parameters."""
    if run.has("framework_stock"):
        return Framework(*map(float, _framework_row(run)[_LIMITS]))
    target, because = run.parameter("rpr_target", above=0, below=1), "rpr_target must lie between its limits"
    over = run.parameter("rpr_over_exploited", above=0, at_most=target, because=because)
    under = run.parameter("rpr_under_exploited", at_least=target, below=1, because=because)
    return Framework(run.parameter("rpr_collapse", above=0, below=over), over, target, under)


@step
def unfished(run: Run) -> Unfished:
    """The kind of unfished biomass that the status is measured against."""
    if run.has("framework_stock"):
        return _framework_row(run)["b0_type"]
    return run.choice("unfished_biomass", get_args(Unfished))


def per_recruit_years(run: Run) -> int:
    return years_of_life(run, "per_recruit_years", 8)


def spr_results(run: Run, prefix: str, fit: LengthFit, spawning_time: float | None = None) -> Results:
    """The F at the target and at both limits of full exploitation."""
    limits = framework(run)
    fractions = {"f_under": limits.under_exploited, "f_target": limits.target, "f_over": limits.over_exploited}
    return {
        f"{prefix}.{name}": (f_at_spr(fit.population, fraction, per_recruit_years(run), spawning_time), "1/year")
        for name, fraction in fractions.items()
    }


def target_f(run: Run, fit: LengthFit, *, adopted: bool = True) -> float:
    """``f_target_adopted`` where there is one and ``adopted`` is set, and otherwise the fit's own."""
    if adopted and run.has("f_target_adopted"):
        return run.parameter("f_target_adopted", above=0)
    target = framework(run).target
    found = f_at_spr(fit.population, target, per_recruit_years(run))
    if found is None:
        raise MethodError(
            f"No fishing mortality brings spawning biomass per recruit down to {target:.0%}: the fleet takes too few "
            "fish before they spawn. Check the maturity and the lengths of the catch."
        )
    return found


def status_results(run: Run, prefix: str, fit: LengthFit) -> Results:
    ratio, limits = by_year(fit, depletion(fit.population, unfished(run))), framework(run)
    overfishing = by_year(fit, fit.population.f > target_f(run, fit))
    return {
        f"{prefix}.rpr": (ratio, ""),
        f"{prefix}.rpr_equilibrium": (by_year(fit, depletion(fit.population, "equilibrium")), ""),
        f"{prefix}.status": (ratio.map(limits.status), "code"),
        f"{prefix}.overfishing": (overfishing, "flag"),
        f"{prefix}.years_over_exploited": ((ratio < limits.over_exploited).sum(), "years"),
        f"{prefix}.years_overfishing": (overfishing.sum(), "years"),
    }


def next_catch(fit: LengthFit, f: float, like: np.ndarray | None = None) -> CatchDistribution:
    """Next year's catch at an exact F. Recruitment is the expected one, or deviates as in the years ``like``."""

    def catch(population: Population) -> float:
        deviation = 0.0 if like is None else population.recruit_deviations[like].mean()
        return project(population, lambda _: f, 1, deviation=deviation).catch[0]

    return CatchDistribution(*map(float, fit.delta(catch)))


def adopted_risk(run: Run) -> float:
    return run.parameter("risk_adopted", above=0, below=1, because="a probability, such as 0.1")


def _landed(run: Run, catch: float) -> float:
    return less_discards(catch, run.parameter("discard_fraction", at_least=0, below=1))


def recommended(run: Run, catch: CatchDistribution) -> float:
    """The catch at the adopted risk, less discards."""
    return _landed(run, catch.at_risk(adopted_risk(run)))


def cba_results(run: Run, prefix: str, catch: CatchDistribution) -> Results:
    return {
        f"{prefix}.catch_t": ({risk: catch.at_risk(risk / 100) for risk in RISKS_PCT}, "t"),
        f"{prefix}.buffer": ({risk: catch.buffer(risk / 100) for risk in RISKS_PCT}, "fraction"),
        f"{prefix}.sd_t": (catch.error, "t"),
        f"{prefix}.recommended_t": (recommended(run, catch), "t"),
    }


def _probability_of_overfishing(run: Run, f_target: float) -> float:
    year = run["model.last_year"]
    return 1 - probability_below(f_target, run[f"fit.f[{year}]"], run[f"fit.sd.f[{year}]"])


@chain.results("framework")
def framework_limits(run: Run) -> Results:
    return {f"framework.{name}": (value, "fraction") for name, value in vars(framework(run)).items()}


@chain.results("spr")
def reference_points(run: Run) -> Results:
    return spr_results(run, "spr", base_fit(run))


@chain.results(
    *(f"fit.{name}" for name in ("rpr", "rpr_equilibrium", "status", "overfishing")),
    *("fit.years_over_exploited", "fit.years_overfishing"),
)
def status_history(run: Run) -> Results:
    return status_results(run, "fit", base_fit(run))


@chain.results("fit.sd.rpr", "fit.sd.rpr_equilibrium")
def depletion_errors(run: Run) -> Results:
    fit, kind = base_fit(run), unfished(run)
    errors = fit.delta(lambda population: [depletion(population, kind), depletion(population, "equilibrium")])[1]
    return {"fit.sd.rpr": (by_year(fit, errors[0]), ""), "fit.sd.rpr_equilibrium": (by_year(fit, errors[1]), "")}


@chain.results("advice")
def present_status(run: Run) -> Results:
    """The last year, under keys that stay the same from one assessment to the next."""
    year, f_target = run["model.last_year"], target_f(run, base_fit(run))
    ratio, f = run[f"fit.rpr[{year}]"], run[f"fit.f[{year}]"]
    return {
        "advice.status_code": (run[f"fit.status[{year}]"], "code"),
        "advice.overfishing": (run[f"fit.overfishing[{year}]"], "flag"),
        "advice.rpr": (ratio, ""),
        "advice.rpr_over_target": (ratio / framework(run).target, "ratio"),
        "advice.f": (f, "1/year"),
        "advice.f_target": (f_target, "1/year"),
        "advice.f_over_target": (f / f_target, "ratio"),
        "advice.total_biomass_t": (run[f"fit.total_biomass_t[{year}]"], "t"),
        "advice.ssb_t": (run[f"fit.ssb_t[{year}]"], "t"),
    }


@chain.results("risk")
def risks(run: Run) -> Results:
    limits, estimate = framework(run), (run["advice.rpr"], run[f"fit.sd.rpr[{run['model.last_year']}]"])
    return {
        "risk.p_below_target": (probability_below(limits.target, *estimate), "probability"),
        "risk.p_over_exploited": (probability_below(limits.over_exploited, *estimate), "probability"),
        "risk.p_status": ({int(zone): p for zone, p in limits.probabilities(*estimate).items()}, "probability"),
        "risk.p_overfishing": (_probability_of_overfishing(run, run["advice.f_target"]), "probability"),
    }


@chain.results("cba")
def acceptable_catch(run: Run) -> Results:
    # Whoever asks for a quota also gets the fit's warnings.
    health(run)
    results = cba_results(run, "cba", next_catch(base_fit(run), run["advice.f_target"]))
    lower, upper = quota_range(
        results["cba.recommended_t"][0], run.parameter("quota_range_fraction", above=0, at_most=1)
    )
    return results | {"cba.range_lower_t": (lower, "t"), "cba.range_upper_t": (upper, "t")}


@chain.results("cba.low", "cba.high")
def recruitment_scenarios(run: Run) -> Results:
    """Next year's recruitment deviates as in the weakest, or the strongest, share of years."""
    fit = base_fit(run)
    population, order = fit.population, np.argsort(fit.population.recruit_deviations)
    count = max(1, round(order.size * run.parameter("recruitment_scenario_share", above=0, at_most=0.5)))
    results: Results = {}
    for name, years in {"low": order[:count], "high": order[-count:]}.items():
        recruits = run["cba.recruits_millions"] * np.exp(population.recruit_deviations[years].mean())
        results |= cba_results(run, f"cba.{name}", next_catch(fit, run["advice.f_target"], years))
        results |= {f"cba.{name}.recruits_millions": (recruits, "millions"), f"cba.{name}.n_years": (count, "count")}
    return results


@chain.results("cba.recruits_millions")
def expected_recruitment(run: Run) -> Results:
    population = base_fit(run).population
    return {"cba.recruits_millions": (population.expected_recruits(population.spawning_biomass[-1]), "millions")}


@chain.results("cba.ramp")
def catch_under_the_ramp(run: Run) -> Results:
    f = ramp(run["advice.f_target"], run["advice.rpr"], framework(run).target)
    return cba_results(run, "cba.ramp", next_catch(base_fit(run), f)) | {
        "cba.ramp.f": (f, "1/year"),
        "cba.ramp.applies": (run["advice.status_code"] <= StockStatus.OVER_EXPLOITED, "flag"),
    }


@chain.results("cba.lognormal")
def catch_with_random_recruitment(run: Run) -> Results:
    """Adds the variance of next year's recruitment to that of the estimate, and takes lognormal quantiles."""
    fit, f = base_fit(run), run["advice.f_target"]
    catch = next_catch(fit, f)
    from_recruits = project(fit.population, lambda _: f, 1, deviation=np.log(2)).catch[0] - catch.estimate
    catch = replace(catch, error=float(np.hypot(catch.error, from_recruits * fit.options.sigma_r)))
    return {
        "cba.lognormal.catch_t": ({risk: catch.lognormal_at_risk(risk / 100) for risk in RISKS_PCT}, "t"),
        "cba.lognormal.sd_t": (catch.error, "t"),
        "cba.lognormal.recruit_share": (from_recruits / catch.estimate, "fraction"),
        "cba.lognormal.recommended_t": (_landed(run, catch.lognormal_at_risk(adopted_risk(run))), "t"),
    }


@chain.results("consistent")
def advice_at_own_target(run: Run) -> Results:
    """The advice with the fit's own target F in place of an adopted one."""
    fit = base_fit(run)
    f = target_f(run, fit, adopted=False)
    return cba_results(run, "consistent.cba", next_catch(fit, f)) | {
        "consistent.risk.p_overfishing": (_probability_of_overfishing(run, f), "probability")
    }


@step
def projection(run: Run, rule: str) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Estimates and standard errors under one of ``RULES``, by year (rows) and by the quantities of ``PROJECTED``."""
    fit, kind, target, f_target = base_fit(run), unfished(run), framework(run).target, run["advice.f_target"]
    horizon = run.integer("projection_years", at_least=1, at_most=100)

    def quantities(population: Population) -> Array:
        rules: Mapping[str, HarvestRule] = {
            "zero": lambda _: 0.0,
            "target": lambda _: f_target,
            "status_quo": lambda _: population.f[-1],
            "ramp": lambda ratio: ramp(f_target, ratio, target),
        }
        ahead = project(population, rules[rule], horizon, unfished=kind)
        return np.column_stack([ahead.f, ahead.catch, ahead.spawning_biomass, ahead.depletion / target])

    years = fit.data.years[-1] + 1 + np.arange(horizon)
    estimates, errors = (pd.DataFrame(values, years, list(PROJECTED)) for values in fit.delta(quantities))
    return estimates, errors


@chain.results("projection")
def projections(run: Run) -> Results:
    results: Results = {}
    for rule in RULES:
        estimates, errors = projection(run, rule)
        for name, unit in PROJECTED.items():
            results[f"projection.{rule}.{name}"] = (estimates[name], unit)
            results[f"projection.{rule}.sd.{name}"] = (errors[name], unit)
    return results | {"projection.last_year": (estimates.index[-1], "calendar year")}

"""Reference points on the scale of the mean F, the status that follows, and the long-term yield."""

from functools import partial
from itertools import zip_longest
from math import e

import pandas as pd

from caleta._arrays import Array, floats
from caleta.advice import reference_points
from caleta.advice.reference_points import Curve
from caleta.advice.ricker import Ricker
from caleta.advice.status import exploitation_status
from caleta.advice.thompson_bell import ThompsonBell
from caleta.assessment import Assessment, Results, Run, step
from caleta.assessment.chains._vpa.inputs import GRAMS_PER_KG, MATURITY
from caleta.assessment.chains._vpa.population import fbar_ages, stock, trajectory, tuned
from caleta.errors import InputError

REPLACEMENT = {"f_low": 10, "f_med": 50, "f_high": 90}
TARGETS, LIMITS = ("f01", "f40"), ("f20", "f_high", "f_max")

_STATES = {0: "under-exploited", 1: "fully exploited", 2: "over-exploited"}
chain = Assessment(
    settings={"status_quo_years": 3, "full_exploitation_fraction": 0.8, "virgin_ssb": "", "ricker_spr_fraction": 0.4},
    headline=["status.code"],
    codes=dict.fromkeys(("status.code", "sens.*.code"), _STATES),
)


@step
def status_quo(run: Run) -> tuple[float, pd.Series]:
    """The mean F of recent years, and the F at age as a multiple of it."""
    vpa = tuned(run).vpa
    recent = vpa.labelled(vpa.fishing_mortality).tail(run.integer("status_quo_years", at_least=1)).mean()
    mean = recent[list(fbar_ages(run))].mean()
    return mean, recent / mean


def per_recruit(run: Run) -> tuple[Curve, Curve]:
    """Yield and spawning biomass per recruit, as functions of the mean F. [kg]"""
    future, plus_group = stock(run).future, tuned(run).problem.model.plus_group
    caught, alive = (
        ThompsonBell(
            status_quo(run)[1].to_numpy(),
            future[weight].to_numpy(),
            future["natural_mortality"].to_numpy(),
            plus_group=plus_group,
        )
        for weight in ("catch_weight", "weight")
    )
    return caught.total_yield, partial(alive.spawning_biomass, maturity=future["maturity"].to_numpy())


@step
def stock_and_recruits(run: Run) -> pd.DataFrame:
    """By year of spawning. The last year's recruits, seen only once, are left out."""
    series = trajectory(run, tuned(run).vpa)
    recruits = series["recruits_thousands"].iloc[:-1].shift(-run["stock.recruit_age"])
    return pd.DataFrame({"ssb_t": series["ssb_t"], "recruits_thousands": recruits}).dropna()


def excess_pct(run: Run, f: float | None) -> tuple[float | None, str]:
    """How far a reference point lies above the status quo F."""
    return None if f is None else 100 * (f / status_quo(run)[0] - 1), "%"


@chain.results("ref")
def reference_results(run: Run) -> Results:
    (yields, spawners), pairs, (f, selectivity) = per_recruit(run), stock_and_recruits(run), status_quo(run)
    survival = (pairs["recruits_thousands"] / pairs["ssb_t"])[pairs["ssb_t"] > 0]
    if not spawners(floats(0)) > 0:
        raise InputError(f"{MATURITY.file}: expected some age to be mature and to have a weight, found none.")
    if survival.empty:
        run.warn("The series is too short to pair spawners with their recruits, so there is no Flow, Fmed or Fhigh.")
    points = {
        "f01": reference_points.f_01(yields),
        "f_max": reference_points.f_max(yields),
        "f40": reference_points.f_at_fraction(spawners, 0.4),
        "f20": reference_points.f_at_fraction(spawners, 0.2),
    } | {
        name: None if survival.empty else reference_points.f_replacement(spawners, survival, rank)
        for name, rank in REPLACEMENT.items()
    }
    return (
        {f"ref.{name}": (point, "1/year") for name, point in (points | {"f_status_quo": f}).items()}
        | {f"ref.{name}_excess_pct": excess_pct(run, point) for name, point in points.items()}
        | {
            "ref.selectivity": (selectivity, ""),
            "ref.f_over_f01": (points["f01"] and f / points["f01"], ""),
            "ref.spr_status_quo_pct": (100 * spawners(floats(f)) / spawners(floats(0)), "%"),
        }
    )


@chain.results("status")
def status(run: Run) -> Results:
    targets, limits = ([run[f"ref.{name}"] for name in names] for names in (TARGETS, LIMITS))
    near = run.parameter("full_exploitation_fraction", above=0, at_most=1)
    return {"status.code": (exploitation_status(run["ref.f_status_quo"], targets, limits, near), "code")}


def ricker(run: Run) -> Ricker:
    """The assumed curve, in thousands of recruits and tonnes. It needs the parameter ``virgin_ssb``."""
    unfished = float(per_recruit(run)[1](floats(0)))
    fraction = run.parameter("ricker_spr_fraction", above=0, at_most=1)
    return Ricker.assumed(unfished, fraction, run.parameter("virgin_ssb", above=0))


def equilibrium(run: Run) -> tuple[Curve, Curve]:
    """Long-term yield and spawning biomass, as functions of the mean F. [t]"""
    curve, (yields, spawners) = ricker(run), per_recruit(run)

    def catch(f: Array) -> Array:
        return curve.equilibrium_yield(spawners(f), yields(f))

    return catch, lambda f: curve.equilibrium_biomass(spawners(f))


@chain.results("ricker", "msy")
def long_term(run: Run) -> Results:
    units = {"ricker.spr_m_g": "g/recruit", "ricker.alpha_recruits_per_t": "recruits/t", "ricker.beta_per_t": "1/t"}
    units |= {"msy.f": "1/year", "msy.yield_t": "t", "msy.ssb_t": "t"}
    values: list[object] = []
    if run.has("virgin_ssb"):
        curve, (catch, biomass) = ricker(run), equilibrium(run)
        values = [GRAMS_PER_KG * e / curve.alpha, 1000 * curve.alpha, curve.beta]
        if (f := reference_points.f_max(catch)) is not None:
            values += [f, catch(floats(f)), biomass(floats(f))]
    return {key: (value, unit) for (key, unit), value in zip_longest(units.items(), values)}

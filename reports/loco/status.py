"""Status against the summer season, and the TAC that this reanalysis adds."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from caleta import Assessment, Results, Run, step
from caleta.advice.acceptable_catch import catch_at_target
from caleta.fishery.monitoring import largest_share
from caleta.models.equilibrium_catch import equilibrium_stock

from . import inputs
from .inputs import comparable, keyed, published_parameters, regions
from .monitoring import allocated_quota, change, summed
from .stock import RegionRun, class_weights, is_legal, region_data, run_a, run_b, totals_a

# An empty target_f_per_yr leaves each region's target at target_f_over_m times its own M.
status = Assessment(settings={"target_f_per_yr": "", "target_f_over_m": 1})


@step
def summer_stock(run: Run) -> pd.DataFrame:
    table = comparable(run, inputs.SUMMER)
    return table.assign(biomass_t=table["abundance_n"] * table["mean_weight_g"] / 1e6)


@status.results("status")
def against_summer(run: Run) -> Results:
    winter, summer = totals_a(run), summer_stock(run)
    abundance, common = winter["abundance_n"], winter.index.intersection(summer.index)
    return {
        **change("status.abundance_change_pct", abundance, summer["abundance_n"]),
        **change("status.legal_change_pct", winter["legal_abundance_n"], summer["legal_abundance_n"]),
        **change("status.biomass_change_pct", winter["biomass_t"], summer["biomass_t"]),
        **change("status.common_change_pct", abundance[common], summer["abundance_n"][common]),
        "status.summer_abundance_n": (summer["abundance_n"].sum(), "individuals"),
        "status.abundance_share_pct": (keyed(100 * abundance / abundance.sum()), "%"),
        "status.top4_share_pct": (100 * largest_share(abundance, 4), "%"),
    }


@step
def season_parameters(run: Run) -> tuple[pd.DataFrame, ...]:
    return tuple(comparable(run, inputs.SEASON_PARAMETERS, season=season) for season in inputs.SEASONS)


@status.results(
    "status.regions_compared",
    "status.regions_f_up",
    "status.regions_recruits_up",
    "status.mean_f",
    "status.mean_f_change_pct",
    "status.recruits_change_pct",
)
def parameter_changes(run: Run) -> Results:
    summer, winter = season_parameters(run)
    rose = (winter.select_dtypes("number") - summer.select_dtypes("number")).dropna() > 0
    mean_f = winter["f_full_per_yr"].mean()
    return {
        "status.regions_compared": (len(rose), "count"),
        "status.regions_f_up": (rose["f_full_per_yr"].sum(), "count"),
        "status.regions_recruits_up": (rose["recruits_thousands"].sum(), "count"),
        "status.mean_f": (mean_f, "1/year"),
        "status.mean_f_change_pct": (100 * (mean_f / summer["f_full_per_yr"].mean() - 1), "%"),
        **change("status.recruits_change_pct", winter["recruits_thousands"], summer["recruits_thousands"]),
    }


def _natural_mortality(run: Run) -> pd.Series:
    return published_parameters(run).loc[regions(run), "m_per_yr"]


@status.results("status.f_over_m", "status.regions_f_above_m")
def fishing_pressure(run: Run) -> Results:
    ratio = totals_a(run)["f_full"] / _natural_mortality(run)
    return {"status.f_over_m": (keyed(ratio), "ratio"), "status.regions_f_above_m": ((ratio > 1).sum(), "count")}


def _legal_biomass_ratio(run: Run, region: str) -> float:
    """Fished over unfished legal biomass. Classes go on to L∞, since an unfished stock outgrows those observed."""
    data, fished = region_data(run, region), run_a(run, region).exploitation
    limit = data.growth.linf * (1 - 1e-9)
    edges = np.concatenate([data.edges[:-1], np.arange(data.edges[-1], limit, np.diff(data.edges)[-1]), [limit]])
    weights = class_weights(run, region, edges) * is_legal(run, edges[:-1])
    with_fishing, without = (
        equilibrium_stock(edges, data.growth, data.natural_mortality, exploitation).mean_abundance @ weights
        for exploitation in (fished, replace(fished, full_f=0))
    )
    return with_fishing / without if without > 0 else np.nan


@status.results("status.unfished_pct")
def depletion(run: Run) -> Results:
    return {"status.unfished_pct": (keyed({name: 100 * _legal_biomass_ratio(run, name) for name in regions(run)}), "%")}


@step
def target_f(run: Run) -> pd.Series:
    if run.has("target_f_per_yr"):
        return pd.Series(run.parameter("target_f_per_yr", at_least=0), regions(run))
    return run.parameter("target_f_over_m", at_least=0) * _natural_mortality(run)


def total_allowable_catch(run: Run, targets: pd.Series, model: Callable[[Run, str], RegionRun] = run_a) -> pd.Series:
    legal = {name: model(run, name).classes.query("legal") for name in targets.index}
    return pd.Series(
        {name: catch_at_target(one["mean_n"], one["selectivity"], targets[name]) for name, one in legal.items()}
    )


@status.results("tac.at_f_equal_m_n")
def tac_at_natural_mortality(run: Run) -> Results:
    return summed("tac.at_f_equal_m_n", total_allowable_catch(run, _natural_mortality(run)), "individuals")


@status.results("tac")
def tac(run: Run) -> Results:
    return {
        "tac.target_f": (keyed(target_f(run)), "1/year"),
        **summed("tac.target_n", total_allowable_catch(run, target_f(run)), "individuals"),
        "tac.quota_n": (allocated_quota(comparable(run, inputs.QUOTA, season="winter")).sum(), "individuals"),
    }


@status.results("tac.refit_n")
def refitted_tac(run: Run) -> Results:
    return summed("tac.refit_n", total_allowable_catch(run, target_f(run), run_b), "individuals")

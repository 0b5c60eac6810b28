"""The season as it was monitored: landings, prices, effort, samples, grounds and the quota."""

import numpy as np
import pandas as pd

from caleta import Assessment, Results, Run, Schema, step
from caleta.biology.length_weight import fit_log_length_weight
from caleta.errors import MethodError
from caleta.fishery.monitoring import largest_share, ratio_of_sums, weighted_mean
from caleta.fishery.sample_design import pool_samples, proportion_cv, required_sample_size

from . import inputs
from .inputs import by_region, compositions, keyed, official_catch, regional_sums

monitoring = Assessment()

DESIGN_CVS = (0.01, 0.02, 0.03, 0.04, 0.05)
DESIGN_PROPORTIONS = (0.05, 0.07, 0.09, 0.11, 0.13, 0.15, 0.17, 0.19, 0.21)


def with_regions(key: str, national: object, regional: pd.Series | dict[str, object], unit: str) -> Results:
    """A national result, and the same for each region."""
    return {key: (national, unit)} | {f"{key}[{name}]": (value, unit) for name, value in keyed(regional).items()}


def summed(key: str, regional: pd.Series, unit: str) -> Results:
    return with_regions(key, regional.sum(skipna=False), regional, unit)


def percentage(key: str, part: pd.Series, whole: pd.Series) -> Results:
    """Each region's percentage, and the national one as a ratio of sums."""
    return with_regions(key, 100 * ratio_of_sums(part, whole), 100 * part / whole, "%")


def change(key: str, after: pd.Series, before: pd.Series) -> Results:
    """Each region's change, and that of the totals over each season's own regions."""
    national = 100 * (after.sum() / before.sum() - 1) if before.sum() > 0 else None
    return with_regions(key, national, 100 * (after / before.reindex(after.index) - 1), "%")


def by_class(values: dict[str, pd.Series]) -> pd.Series:
    """Values by region and length class, labelled as in the keys of results."""
    return pd.concat({name.lower(): series for name, series in values.items()})


@step
def daily_landings(run: Run) -> pd.DataFrame:
    """Days by regions."""
    table = run.table(inputs.DAILY).pivot(index="date", columns="region", values="landings_n").fillna(0)
    return table[inputs.in_order(table.columns)]


@monitoring.results("landings")
def landings(run: Run) -> Results:
    daily = daily_landings(run)
    regional, days = daily.sum(), daily.sum(axis="columns")
    return summed("landings.total_n", regional, "individuals") | {
        "landings.day_n": (days, "individuals"),
        "landings.days": (int((days > 0).sum()), "count"),
        "landings.peak_day_n": (days.max(), "individuals"),
        "landings.share_pct": (keyed(100 * regional / regional.sum()), "%"),
        "landings.top4_share_pct": (100 * largest_share(regional, 4), "%"),
    }


@monitoring.results("landings.monitored_pct")
def monitored(run: Run) -> Results:
    landed, official = daily_landings(run).sum(), official_catch(run)
    return percentage("landings.monitored_pct", landed.reindex(official.index, fill_value=0), official)


@monitoring.results("landings.top_port_share_pct", "ports")
def ports(run: Run) -> Results:
    table, sums = by_region(run, inputs.PORTS), regional_sums(run, inputs.PORTS)
    groups = table.sort_values("landings_n", ascending=False, kind="stable").groupby("region")
    return {
        "landings.top_port_share_pct": (keyed(100 * groups["landings_n"].agg(largest_share)), "%"),
        "ports.top": (keyed(groups["port"].first()), ""),
        **summed("ports.count", groups.size(), "count"),
        **summed("ports.trips", sums["trips"], "count"),
        **summed("ports.landings_n", sums["landings_n"], "individuals"),
    }


@monitoring.results("price")
def prices(run: Run) -> Results:
    groups, unit = by_region(run, inputs.PORTS).reset_index().groupby("region"), "CLP/individual"
    means = pd.Series({name: weighted_mean(ports["price_mean_clp"], ports["trips"]) for name, ports in groups})
    lowest, highest = groups["price_min_clp"].min(), groups["price_max_clp"].max()
    return {
        **with_regions("price.mean_clp", weighted_mean(means, groups["landings_n"].sum()), means, unit),
        **with_regions("price.min_clp", lowest.min(), lowest, unit),
        **with_regions("price.max_clp", highest.max(), highest, unit),
    }


@step
def port_effort(run: Run) -> pd.DataFrame:
    table = by_region(run, inputs.EFFORT)
    return table.assign(cpue=table["landings_with_effort_n"] / table["effort_diving_h"])


@monitoring.results("cpue", "effort")
def catch_rates(run: Run) -> Results:
    sums = regional_sums(run, inputs.EFFORT)
    landed, hours = sums["landings_with_effort_n"], sums["effort_diving_h"]
    return {
        **with_regions("cpue.n_per_h", ratio_of_sums(landed, hours), landed / hours, "individuals/h"),
        **summed("effort.diving_h", hours, "h"),
        **summed("effort.landings_n", landed, "individuals"),
    }


@monitoring.results("sampling.required_n", "sampling.design_n")
def sample_design(run: Run) -> Results:
    proportion, cv = run.parameter("design_min_proportion", above=0, below=1), run.parameter("design_cv", above=0)
    grid = {(cv, p): float(required_sample_size(p, cv)) for cv in DESIGN_CVS for p in DESIGN_PROPORTIONS}
    return {
        "sampling.required_n": (grid, "individuals"),
        "sampling.design_n": (required_sample_size(proportion, cv), "individuals"),
    }


@monitoring.results("sampling")
def sampling(run: Run) -> Results:
    samples, trips = regional_sums(run, inputs.SAMPLES), by_region(run, inputs.TRIPS)
    sites = by_region(run, inputs.COVERAGE)
    return {
        **summed("sampling.length_n", samples["length_sample_n"], "individuals"),
        **summed("sampling.weighed_n", samples["length_weight_sample_n"], "individuals"),
        **summed("sampling.measured_n", samples.sum(axis="columns"), "individuals"),
        **percentage("sampling.trips_sampled_pct", trips["trips_sampled"], trips["trips_surveyed"]),
        **percentage("sampling.sites_pct", sites["sampled_sites"], sites["official_sites"]),
        "sampling.sites": (sites["sampled_sites"].sum(), "count"),
        "sampling.official_sites": (sites["official_sites"].sum(), "count"),
    }


def _pooled(table: pd.DataFrame, name: str, unit: str) -> Results:
    means, deviations = table[f"mean_{unit}"], table[f"sd_{unit}"]
    pooled = pool_samples(table["sample_n"], means, deviations)
    return {
        **with_regions(f"{name}.mean_{unit}", pooled.mean, means, unit),
        **with_regions(f"{name}.sd_{unit}", pooled.standard_deviation, deviations, unit),
    }


@monitoring.results("length")
def lengths(run: Run) -> Results:
    return _pooled(by_region(run, inputs.LENGTHS), "length", "mm")


@monitoring.results("weight")
def weights(run: Run) -> Results:
    return _pooled(by_region(run, inputs.WEIGHTS), "weight", "g")


@monitoring.results("comp")
def composition(run: Run) -> Results:
    sums = regional_sums(run, inputs.CATCH)
    return summed("comp.catch_n", sums["catch_n"], "individuals") | summed("comp.catch_t", sums["catch_kg"] / 1e3, "t")


@step
def class_cvs(run: Run) -> dict[str, pd.Series]:
    measured = regional_sums(run, inputs.SAMPLES)["length_sample_n"]
    return {
        name: pd.Series(proportion_cv(table["catch_n"] / table["catch_n"].sum(), measured.get(name, 0)), table.index)
        for name, table in compositions(run).items()
    }


@monitoring.results("comp.cv")
def composition_precision(run: Run) -> Results:
    return {"comp.cv": (by_class(class_cvs(run)), "ratio")}


@step
def length_weight(run: Run) -> pd.DataFrame:
    """a and b by region, for grams from millimetres; NaN where too few classes were weighed."""
    curves = {}
    for name, table in compositions(run).items():
        weighed = table[(table["catch_n"] > 0) & (table["catch_kg"] > 0)]
        midpoints, grams = (weighed.index + weighed["length_upper_mm"]) / 2, 1e3 * weighed["catch_kg"]
        try:
            fit = fit_log_length_weight(midpoints, grams / weighed["catch_n"], weighed["catch_n"])
            curves[name] = fit.a.value, fit.b.value
        except MethodError as error:
            run.warn(f"{inputs.CATCH.file}, region {name}: no length-weight curve, so no biomass by length. {error}")
            curves[name] = np.nan, np.nan
    return pd.DataFrame.from_dict(curves, orient="index", columns=["a", "b"])


@monitoring.results("lw")
def length_weight_results(run: Run) -> Results:
    curves = length_weight(run)
    return {"lw.a": (keyed(curves["a"]), "g/mm^b"), "lw.b": (keyed(curves["b"]), "")}


@monitoring.results("grounds")
def grounds(run: Run) -> Results:
    every = regional_sums(run, inputs.GROUNDS)
    repeated = regional_sums(run, inputs.GROUNDS, ground_status="repeated").reindex(every.index, fill_value=0)
    return {
        **summed("grounds.total", every["grounds"], "count"),
        **percentage("grounds.repeated_pct", repeated["grounds"], every["grounds"]),
        **percentage("grounds.repeated_catch_pct", repeated["catch_n"], every["catch_n"]),
        **percentage("grounds.new_catch_pct", every["catch_n"] - repeated["catch_n"], every["catch_n"]),
    }


def _season_totals(run: Run, schema: Schema, column: str) -> pd.Series:
    return run.table(schema).groupby("season")[column].sum()


@monitoring.results("grounds.by_season", "grounds.by_latitude")
def ground_counts(run: Run) -> Results:
    return {
        "grounds.by_season": (_season_totals(run, inputs.SEASON_GROUNDS, "grounds"), "count"),
        "grounds.by_latitude": (run.table(inputs.DEGREES).groupby("lat_south_lo_deg")["grounds"].sum(), "count"),
    }


@monitoring.results("sampling.season_length_n")
def season_samples(run: Run) -> Results:
    return {"sampling.season_length_n": (_season_totals(run, inputs.SEASON_SAMPLES, "length_sample_n"), "individuals")}


def allocated_quota(winter: pd.DataFrame) -> pd.Series:
    return winter["registered_divers"] * winter["quota_per_diver_n"].fillna(0)


@monitoring.results("quota")
def quota(run: Run) -> Results:
    summer, winter = (by_region(run, inputs.QUOTA, season=season) for season in inputs.SEASONS)
    return {
        **summed("quota.allocated_n", allocated_quota(winter), "individuals"),
        **summed("quota.authorised_n", winter["authorised_catch_n"], "individuals"),
        **summed("quota.official_catch_n", winter["official_catch_n"], "individuals"),
        **percentage("quota.used_pct", winter["official_catch_n"], winter["authorised_catch_n"]),
        **change("quota.catch_change_pct", winter["official_catch_n"], summer["official_catch_n"]),
        **change("quota.certificates_change_pct", winter["certificates_collected"], summer["certificates_collected"]),
    }

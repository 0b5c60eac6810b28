"""From the logbook to an index of abundance, and where the fleet fished."""

from typing import get_args

import pandas as pd

from caleta import Run, step
from caleta.errors import InputError
from caleta.fishery import effort, spatial
from caleta.fishery.cpue import Family, Standardisation, standardise

from .inputs import LOGBOOK, landings, logbook, years

FAMILIES: tuple[Family, ...] = get_args(Family)
FACTORS = ("vessel_class", "zone", "month")


@step
def nominal(run: Run) -> pd.DataFrame:
    return effort.nominal_cpue(logbook(run), catch="catch_t", effort="hours")


@step
def fit(run: Run, family: Family) -> Standardisation:
    return standardise(logbook(run), family, FACTORS, catch="catch_t", effort="hours")


def families(run: Run) -> list[Family]:
    """Those that the logbook admits: a delta model needs empty trips."""
    some_empty = (logbook(run)["catch_t"] == 0).any()
    return [family for family in FAMILIES if some_empty or not family.startswith("delta")]


def adopted(run: Run) -> Standardisation:
    family = run.choice("cpue_family", FAMILIES)
    if family not in families(run):
        raise InputError(
            f"{LOGBOOK.file}, column catch_t: expected some trips with no catch, which the {family} model needs, found "
            f"none. Restore them, or set cpue_family={family.removeprefix('delta_')}."
        )
    return fit(run, family)


@step
def index(run: Run) -> pd.DataFrame:
    """The years whose index the logbook determines. The model takes the others as gaps."""
    table = adopted(run).index.query("relative > 0 and relative_log_se > 0")
    if len(table) < 2:
        raise InputError(f"{LOGBOOK.file}, column year: expected trips with catch in 2 years or more, found fewer.")
    if len(gaps := years(run).difference(table.index)):
        run.warn(f"{LOGBOOK.file} gives no catch rate for {', '.join(map(str, gaps))}; the model is fitted without.")
    return table


def standard_effort(run: Run) -> pd.Series:
    """The hours that the standard trip would need for each year's landings."""
    return effort.standard_effort(landings(run).groupby("year").sum(), index(run)["index"])["effort"]


@step
def centres(run: Run) -> pd.DataFrame:
    return spatial.centres_of_gravity(logbook(run), "hours", "year")

"""The raw records, checked one file at a time and then against each other."""

from dataclasses import replace

import pandas as pd

from caleta import Column, Rule, Run, Schema, step
from caleta.fishery.gear import swept_area, tow_distance

_YEAR, _ZONE = Column("year", "integer"), Column("zone", "text")
_POSITION = Column("latitude", at_least=-90, at_most=90), Column("longitude", at_least=-180, at_most=360)
_COUNTS = Column("length_cm", "integer", above=0), Column("count", "integer", at_least=0)

ZONES = Schema("zones.csv", [_ZONE, Column("area_km2", above=0)], key=["zone"])
LANDINGS = Schema("landings.csv", [_YEAR, _ZONE, Column("landings_t", at_least=0)], key=["year", "zone"])
LOGBOOK = Schema(
    "logbook.csv",
    [
        Column("trip", "text"),
        _YEAR,
        Column("month", "integer", at_least=1, at_most=12),
        Column("vessel_class", "text"),
        _ZONE,
        *_POSITION,
        Column("hours", above=0),
        Column("catch_t", at_least=0),
    ],
    key=["trip"],
)
SAMPLED_TRIPS = Schema(
    "sampled_trips.csv", [Column("trip", "text"), _YEAR, _ZONE, Column("catch_t", above=0)], key=["trip"]
)
TRIP_LENGTHS = Schema("trip_lengths.csv", [Column("trip", "text"), *_COUNTS], key=["trip", "length_cm"])
HAULS = Schema(
    "survey_hauls.csv",
    [
        Column("haul", "text"),
        _YEAR,
        _ZONE,
        *_POSITION,
        *(Column(name, above=0) for name in ("speed_kn", "duration_min", "wing_spread_m")),
        Column("catch_kg", at_least=0),
    ],
    key=["haul"],
)
HAUL_LENGTHS = Schema("haul_lengths.csv", [Column("haul", "text"), *_COUNTS], key=["haul", "length_cm"])
SPECIMENS = Schema(
    "specimens.csv",
    [
        _YEAR,
        Column("length_cm", above=0),
        Column("weight_g", above=0, blank=True),
        Column("sex", "text", blank=True),
        Column("mature", "integer", at_least=0, at_most=1, blank=True),
        Column("age", at_least=0, blank=True),
    ],
    rules=[Rule("sex", "female or male", lambda table: table["sex"].isna() | table["sex"].isin(["female", "male"]))],
)


def _among(column: str, known: pd.Series | pd.Index, expected: str) -> Rule:
    return Rule(column, expected, lambda table: table[column].isin(known))


@step
def zones(run: Run) -> pd.Series:
    """The area of each zone. [km²]"""
    return run.table(ZONES).set_index("zone")["area_km2"]


@step
def landings(run: Run) -> pd.Series:
    """By year and zone. [t]"""
    rules = [
        _among("zone", zones(run).index, f"a zone of {ZONES.file}"),
        Rule("year", "the year after the one before", lambda table: ~(table["year"].diff() > 1)),
    ]
    return run.table(replace(LANDINGS, rules=rules)).set_index(["year", "zone"])["landings_t"]


def years(run: Run) -> pd.Index:
    return landings(run).index.unique("year")


def _dated(run: Run, schema: Schema) -> pd.DataFrame:
    rules = [
        _among("year", years(run), f"a year of {LANDINGS.file}"),
        _among("zone", zones(run).index, f"a zone of {ZONES.file}"),
    ]
    return run.table(replace(schema, rules=rules))


@step
def logbook(run: Run) -> pd.DataFrame:
    return _dated(run, LOGBOOK)


@step
def hauls(run: Run) -> pd.DataFrame:
    """With ``catch`` [t], ``swept_area`` [km²] and ``density`` [t/km²]."""
    table = _dated(run, HAULS)
    swept = swept_area(tow_distance(table["speed_kn"], table["duration_min"] / 60), table["wing_spread_m"])
    catch = table["catch_kg"] / 1000
    return table.assign(catch=catch, swept_area=swept, density=catch / swept)


@step
def specimens(run: Run) -> pd.DataFrame:
    return run.table(SPECIMENS)


@step
def measured(run: Run, gear: str) -> pd.DataFrame:
    """The fish of the ``fleet`` or the ``survey``, by ``year``, in the columns that ``LengthSampling`` takes.

    Port samples carry their own trip's catch, so they stand whether or not that trip is in the logbook.
    """
    if gear == "fleet":
        schema, unit, expected = TRIP_LENGTHS, "trip", f"a trip of {SAMPLED_TRIPS.file}"
        units = _dated(run, SAMPLED_TRIPS).rename(columns={"catch_t": "trip_catch"})
    else:
        schema, unit, expected = HAUL_LENGTHS, "haul", f"a haul of {HAULS.file} that caught fish"
        units = hauls(run).rename(columns={"density": "trip_catch"}).query("trip_catch > 0")
    limit = 2 * specimens(run)["length_cm"].max()
    plausible = Rule(
        "length_cm",
        f"at most {limit:g}, twice the longest of {SPECIMENS.file}",
        lambda table: table["length_cm"] <= limit,
    )
    rows = run.table(replace(schema, rules=[_among(unit, units[unit], expected), plausible]))
    rows = rows[rows["count"] > 0].merge(units[[unit, "year", "zone", "trip_catch"]], on=unit)
    return rows.rename(columns={unit: "trip", "zone": "stratum"}).assign(length=rows["length_cm"] + 0.5)

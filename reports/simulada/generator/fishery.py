"""What the fleet leaves in a year: logbooks, landings and port samples.

The fleet moves south and to larger vessels, both of which raise its catch rate, so the nominal rate hides the decline.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from .ground import ZONES, positions
from .population import Array, Stock, Year

VESSEL_POWER = pd.Series({"Menor": 0.6, "Mediana": 1.0, "Mayor": 1.7})
ZONE_EFFECT = (ZONES["stock_share"] / ZONES["area_km2"]).pipe(lambda density: density / density.mean())
MONTH_EFFECT = pd.Series(np.exp(0.25 * np.cos(2 * np.pi * (np.arange(1, 13) - 8) / 12)), range(1, 13))
LANDINGS_CV = 0.03
CATCHABILITY_CV = 0.08
_CATCHABILITY = 1.2e-5  # of the selected biomass, each hour
_LOGBOOK_COVERAGE = 0.25
_MEAN_HOURS = 10.0
_TRIP_CV = 0.7
_SAMPLED_TRIPS = 6  # in each zone
_FISH_A_TRIP = 80
_SCHOOLING = 0.035  # SD of the slope with which a trip or haul favours larger or smaller fish [1/cm]


@dataclass(frozen=True)
class Season:
    """The tables of one year, and ``catch_rate``, the true one of the standard trip. [t/h]"""

    tables: dict[str, pd.DataFrame]
    catch_rate: float


def fish(stock: Stock, state: Year, random: np.random.Generator) -> Season:
    caught = stock.caught(state.numbers, state.f).sum(axis=0)
    selected = stock.tonnes(stock.alive(state.numbers, state.f, 0.5) * stock.fleet)
    rate = _CATCHABILITY * selected * random.lognormal(0, CATCHABILITY_CV)
    progress = (state.year - stock.first_year) / (len(stock.f) - 1)
    trips = _trips(state.year, progress, rate, stock.tonnes(caught), random)
    landed = stock.tonnes(caught) * random.lognormal(0, LANDINGS_CV)
    by_zone = trips.groupby("zone")["catch_t"].sum()
    landings = pd.DataFrame({"year": state.year, "landings_t": (landed * by_zone / by_zone.sum()).round(1)})
    sampled = trips[trips["catch_t"] > 0].groupby("zone").sample(_SAMPLED_TRIPS, random_state=random).sort_index()
    return Season(
        {
            "logbook": trips,
            "landings": landings.reset_index()[["year", "zone", "landings_t"]],
            "sampled_trips": sampled[["trip", "year", "zone", "catch_t"]],
            "trip_lengths": measure(stock, caught, sampled["trip"], _FISH_A_TRIP, random),
        },
        rate,
    )


def _trips(year: int, progress: float, rate: float, catch: float, random: np.random.Generator) -> pd.DataFrame:
    """As many trips as are expected to take the logbooks' share of the catch."""
    vessels = (1 - progress) * np.array([0.6, 0.3, 0.1]) + progress * np.array([0.15, 0.35, 0.5])
    zones = (1 - progress) * np.array([0.5, 0.3, 0.2]) + progress * np.array([0.17, 0.3, 0.53])
    a_trip = rate * _MEAN_HOURS * (vessels @ VESSEL_POWER) * (zones @ ZONE_EFFECT) * MONTH_EFFECT.mean()
    count = max(round(_LOGBOOK_COVERAGE * catch / a_trip), 40 * _SAMPLED_TRIPS)
    vessel, zone = random.choice(VESSEL_POWER.index, count, p=vessels), random.choice(ZONES.index, count, p=zones)
    month, hours = np.sort(random.integers(1, 13, count)), random.gamma(12, _MEAN_HOURS / 12, count).round(1)
    effect = VESSEL_POWER[vessel].to_numpy() * ZONE_EFFECT[zone].to_numpy() * MONTH_EFFECT[month].to_numpy()
    # Empty trips grow commoner as fish grow scarce, while the mean rate stays proportional to the biomass.
    success = rate / (rate + 0.05)
    luck = (random.random(count) < success) / success * random.gamma(_TRIP_CV**-2, _TRIP_CV**2, count)
    return pd.DataFrame(
        {
            "trip": year * 10_000 + np.arange(1, count + 1),
            "year": year,
            "month": month,
            "vessel_class": vessel,
            "zone": zone,
            **positions(zone, random.beta(2, 2, count), random.beta(2, 3.5, count)),
            "hours": hours,
            "catch_t": (rate * effect * hours * luck).round(3),
        }
    )


def measure(stock: Stock, numbers: Array, units: pd.Series, size: int, random: np.random.Generator) -> pd.DataFrame:
    """Fish of each trip or haul, counted by the centimetre below their length."""
    centimetre = np.floor(stock.lengths).astype(int)
    offset = stock.lengths - np.average(stock.lengths, weights=numbers)
    rows = []
    for unit in units:
        chances = numbers * np.exp(random.normal(0, _SCHOOLING) * offset)
        counts = np.bincount(centimetre, random.multinomial(size, chances / chances.sum())).astype(int)
        rows += [(unit, length, counts[length]) for length in np.flatnonzero(counts)]
    return pd.DataFrame(rows, columns=[units.name, "length_cm", "count"])

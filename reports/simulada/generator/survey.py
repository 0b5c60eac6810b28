"""What a stratified random trawl survey brings back: hauls, their lengths, and fish examined one by one."""

import numpy as np
import pandas as pd

from .fishery import measure
from .ground import ZONES, positions
from .population import Array, Stock, Year

CATCHABILITY = 0.7
_HAULS_A_ZONE = 20
_EMPTY_SHARE = 0.1
_PATCHINESS = 0.7  # SD of the logarithm of density
_FISH_A_HAUL = 40
_SPECIMENS = 250
_CONDITION_SD = 0.08


def available(stock: Stock, state: Year) -> Array:
    """The fish that the net would take if it swept the whole ground, by age and length. [millions]"""
    return CATCHABILITY * stock.survey * stock.alive(state.numbers, state.f, stock.survey_time)


def cruise(stock: Stock, state: Year, random: np.random.Generator) -> dict[str, pd.DataFrame]:
    numbers = available(stock, state)
    hauls = _hauls(state.year, stock.tonnes(numbers), random)
    return {
        "survey_hauls": hauls,
        "haul_lengths": measure(stock, numbers.sum(axis=0), hauls["haul"][hauls["catch_kg"] > 0], _FISH_A_HAUL, random),
        "specimens": _specimens(stock, state.year, numbers, random),
    }


def _hauls(year: int, biomass: float, random: np.random.Generator) -> pd.DataFrame:
    zone = ZONES.index.repeat(_HAULS_A_ZONE).to_numpy()
    count = zone.size
    speed, minutes = random.normal(3, 0.15, count).round(1), random.integers(24, 33, count)
    wings = random.normal(13, 0.7, count).round(1)
    swept_km2 = speed * 1.852 * minutes / 60 * wings / 1000
    density = biomass * (ZONES["stock_share"] / ZONES["area_km2"])[zone].to_numpy()
    patch = random.lognormal(-(_PATCHINESS**2) / 2, _PATCHINESS, count)
    patch *= (random.random(count) > _EMPTY_SHARE) / (1 - _EMPTY_SHARE)
    return pd.DataFrame(
        {
            "haul": year * 1000 + np.arange(1, count + 1),
            "year": year,
            "zone": zone,
            **positions(zone, random.random(count), random.random(count)),
            "speed_kn": speed,
            "duration_min": minutes,
            "wing_spread_m": wings,
            "catch_kg": (1000 * density * patch * swept_km2).round(1),
        }
    )


def _specimens(stock: Stock, year: int, numbers: Array, random: np.random.Generator) -> pd.DataFrame:
    drawn = random.choice(numbers.size, _SPECIMENS, p=numbers.ravel() / numbers.sum())
    age, place = np.unravel_index(drawn, numbers.shape)
    condition = random.lognormal(-(_CONDITION_SD**2) / 2, _CONDITION_SD, _SPECIMENS)
    return pd.DataFrame(
        {
            "year": year,
            "length_cm": stock.lengths[place].round(2),
            "weight_g": (stock.weight[place] * condition).round(1),
            "sex": random.choice(["female", "male"], _SPECIMENS),
            "mature": (random.random(_SPECIMENS) < stock.mature[place]).astype(int),
            "age": age + 1,
        }
    )

"""The data folder: the records, what the assessment takes as known, and the truth."""

from pathlib import Path

import numpy as np
import pandas as pd

from . import fishery, survey
from .ground import ZONES
from .population import Stock, Year, live

SEED = 1
_WITHOUT_SURVEY = (1, 3, 6, 8)  # counted from the first year
_DESCRIPTIONS = {
    "logbook": "Trips with a logbook, empty ones included",
    "landings": "Landings of the whole fleet, by year and zone",
    "sampled_trips": "Trips sampled in port",
    "trip_lengths": "Fish of each sampled trip, by the centimetre below their length",
    "zones": "Area of each zone, which is also a stratum of the survey",
    "survey_hauls": "Hauls of the stratified random survey",
    "haul_lengths": "Fish of each haul, by the centimetre below their length",
    "specimens": "Survey fish measured, weighed, sexed, staged and aged",
    "parameters": "What the assessment takes as known",
    "truth": "True values, for comparison only: no estimate depends on this file",
}
_NOTICE = """# Simulated data / Datos simulados

Every record in this folder is **simulated**. The stock, the fleet and the surveys do not exist, and nothing here may be
used to manage a fishery. `SOURCES.csv` describes each file.

Todos los registros de esta carpeta son **simulados**. El stock, la flota y los cruceros no existen.

From the project's root, this command writes the folder again:

    .venv/bin/python -m reports.simulada.generator --seed {seed}
"""


def simulate(seed: int = SEED, stock: Stock | None = None) -> dict[str, pd.DataFrame]:
    """Every table of the data folder, by name."""
    stock = stock or Stock()
    nature, fleet, vessel = np.random.default_rng(seed).spawn(3)
    history = live(stock, nature)
    seasons = [fishery.fish(stock, state, fleet) for state in history]
    surveyed = [state for number, state in enumerate(history) if number not in _WITHOUT_SURVEY]
    tables: dict[str, pd.DataFrame] = {}
    for years in ([season.tables for season in seasons], [survey.cruise(stock, state, vessel) for state in surveyed]):
        tables |= {name: pd.concat([year[name] for year in years], ignore_index=True) for name in years[0]}
    truth = _true_parameters(stock, history[-1]) | _true_series(stock, history)
    rates = np.array([season.catch_rate for season in seasons])
    truth |= _yearly("cpue.index", dict(zip(stock.years, rates / np.exp(np.log(rates).mean()), strict=True)))
    truth |= _yearly("survey.biomass_t", {one.year: stock.tonnes(survey.available(stock, one)) for one in surveyed})
    return tables | {
        "zones": ZONES[["area_km2"]].reset_index(),
        "parameters": _known(stock),
        "truth": pd.DataFrame({"key": truth.keys(), "value": [float(f"{value:.6g}") for value in truth.values()]}),
    }


def write(folder: Path, seed: int = SEED, stock: Stock | None = None) -> None:
    tables = simulate(seed, stock)
    sources = [(f"{name}.csv", f"SIMULATED with seed {seed}", text) for name, text in _DESCRIPTIONS.items()]
    tables["SOURCES"] = pd.DataFrame(sources, columns=["file", "origin", "description"])
    folder.mkdir(parents=True, exist_ok=True)
    for name, table in tables.items():
        table.to_csv(folder / f"{name}.csv", index=False, lineterminator="\n")
    (folder / "README.md").write_text(_NOTICE.format(seed=seed), encoding="utf-8", newline="\n")


def _known(stock: Stock) -> pd.DataFrame:
    given = [
        ("natural_mortality", stock.natural_mortality, "1/year"),
        ("sigma_r", stock.sigma_r, ""),
        ("spawning_time", stock.spawning_time, "year"),
        ("survey_time", stock.survey_time, "year"),
        ("landings_cv", fishery.LANDINGS_CV, ""),
        ("cpue_process_cv", fishery.CATCHABILITY_CV, ""),
    ]
    return pd.DataFrame(given, columns=["name", "value", "unit"]).assign(origin="SIMULATED; taken as known")


def _yearly(key: str, values: dict[int, float]) -> dict[str, float]:
    return {f"{key}[{year}]": value for year, value in values.items()}


def _true_parameters(stock: Stock, last: Year) -> dict[str, float]:
    ahead = stock.advance(last.numbers, last.f, stock.median_recruits)
    return {
        "weight.b": stock.weight_b,
        "growth.linf_cm": stock.linf,
        "growth.k": stock.k,
        "maturity.l50_cm": stock.maturity_l50,
        "fit.l50_fleet": stock.fleet_l50,
        "fit.l50_survey": stock.survey_l50,
        "fit.q_survey": survey.CATCHABILITY,
        "spr.f_target": stock.f_target,
        "cba.catch_t[50]": stock.tonnes(stock.caught(ahead, stock.f_target)),
    }


def _true_series(stock: Stock, history: list[Year]) -> dict[str, float]:
    def mean_length(state: Year) -> float:
        return float(np.average(stock.lengths, weights=stock.caught(state.numbers, state.f).sum(axis=0)))

    spawners = {state.year: stock.spawners(state.numbers, state.f) for state in history}
    return (
        _yearly("fit.ssb_t", spawners)
        | _yearly("fit.f", {state.year: state.f for state in history})
        # The assessment's first recruitment stands for its oldest cohort, and has no counterpart here.
        | _yearly("fit.recruits_millions", {state.year: state.numbers[0].sum() for state in history[1:]})
        | _yearly("fit.rpr", {one.year: spawners[one.year] / stock.spawners(one.unfished, 0) for one in history})
        | _yearly("lengths.fleet.mean_cm", {state.year: mean_length(state) for state in history})
    )

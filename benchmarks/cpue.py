"""Standardise a million simulated trips, with Caleta and with a plain statsmodels fit of the same rows.

    python -m benchmarks.cpue [--trips N]

Each fit runs in a process of its own. Times cover the fit, from the data frame on; memory is the peak of the whole
process. Exits with 1 if a target is missed or the indices differ. The plain fits need about 6 GB. Not for Windows.
"""

import argparse
import os
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import NamedTuple

import numpy as np
import pandas as pd
import statsmodels.formula.api as formulas
from statsmodels.genmod import families

from caleta.fishery.cpue import Family, standardise

LEVELS = {"year": 20, "month": 12, "size": 6, "zone": 8}
POWER = 1.5
MOST_GIGABYTES, LEAST_GAIN = 1.5, 5


class Measure(NamedTuple):
    cpu: float
    wall: float
    gigabytes: float
    year_index: np.ndarray


def simulate(count: int, family: Family) -> pd.DataFrame:
    random = np.random.default_rng(0)
    trips = pd.DataFrame({factor: random.integers(size, size=count) for factor, size in LEVELS.items()})
    mean = np.exp(2 + sum(random.normal(0, 0.3, size)[trips[factor]] for factor, size in LEVELS.items()))
    if family == "gamma":
        return trips.assign(catch=random.gamma(2, mean / 2))
    # Power 1.5 and dispersion 3.
    return trips.assign(catch=random.gamma(random.poisson(np.sqrt(mean) / 1.5), 1.5 * np.sqrt(mean)))


def with_caleta(trips: pd.DataFrame, family: Family, power: float | None) -> np.ndarray:
    factors = list(LEVELS)[1:]
    return standardise(trips, family, factors, at=dict.fromkeys(factors, 0), power=power).index["index"].to_numpy()


def with_statsmodels(trips: pd.DataFrame, family: Family, power: float | None) -> np.ndarray:
    link = families.links.Log()
    errors = families.Gamma(link) if family == "gamma" else families.Tweedie(link, var_power=power)
    fit = formulas.glm("catch ~ " + " + ".join(f"C({factor})" for factor in LEVELS), trips, family=errors).fit()
    return np.exp(fit.params["Intercept"] + np.r_[0, fit.params.filter(like="C(year)")])


def measure(plain: bool, count: int, family: Family, power: float | None) -> Measure:
    trips = simulate(count, family)
    cpu, wall = time.process_time(), time.perf_counter()
    index = (with_statsmodels if plain else with_caleta)(trips, family, power)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Measure(time.process_time() - cpu, time.perf_counter() - wall, peak / 1e9, index)


def main() -> int:
    parser = argparse.ArgumentParser(description="Time CPUE standardisation against plain statsmodels.")
    parser.add_argument("--trips", type=int, default=1_000_000)
    count, met = parser.parse_args().trips, True
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    print(f"{count:,} simulated trips\n")
    print("| Fit | CPU (s) | Wall (s) | Peak (GB) | Gain in CPU time | Largest difference in the index |")
    print("|---|---|---|---|---|---|")
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        for family, powers in (("gamma", [None]), ("tweedie", [POWER, None])):
            plain = pool.submit(measure, True, count, family, powers[0]).result()
            print(f"| {family}, statsmodels | {plain.cpu:.2f} | {plain.wall:.2f} | {plain.gigabytes:.2f} | | |")
            for power in powers:
                ours = pool.submit(measure, False, count, family, power).result()
                gain, difference = plain.cpu / ours.cpu, np.abs(ours.year_index / plain.year_index - 1).max()
                # Profiling fits the model at several powers, which the plain fit does not: its gain is no target.
                profiled = power != powers[0]
                met &= ours.gigabytes < MOST_GIGABYTES and (profiled or (gain >= LEAST_GAIN and difference < 1e-5))
                name = f"{family}, Caleta{', power profiled' if profiled else ''}"
                figures = f"{ours.cpu:.2f} | {ours.wall:.2f} | {ours.gigabytes:.2f} | {gain:.1f} | {difference:.0e}"
                print(f"| {name} | {figures} |", flush=True)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())

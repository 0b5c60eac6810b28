"""A simulated age-structured stock whose numbers and F are known."""

from dataclasses import dataclass

import numpy as np
import pandas as pd


@dataclass(frozen=True)
class Truth:
    abundance: pd.DataFrame
    fishing: pd.DataFrame
    natural: pd.Series
    catch: pd.DataFrame
    effort: pd.Series


def simulate(seed=0, years=15, ages=6, plus_group=False):
    """F is catchability times effort, and catchability is the same in every age from the third."""
    generator = np.random.default_rng(seed)
    effort = generator.uniform(600, 1400, years)
    fishing = np.outer(effort, 5e-4 * np.minimum(np.arange(1, ages + 1) / 3, 1))
    natural = np.linspace(0.5, 0.2, ages)
    total = fishing + natural
    numbers = np.empty((years, ages))
    numbers[0] = 1e4 * np.exp(-0.6 * np.arange(ages))
    numbers[:, 0] = 1e4 * generator.lognormal(0, 0.5, years)
    for year in range(1, years):
        left = numbers[year - 1] * np.exp(-total[year - 1])
        numbers[year, 1:] = left[:-1]
        numbers[year, -1] += left[-1] * plus_group
    catch = numbers * fishing / total * (1 - np.exp(-total))
    labels = {
        "index": pd.Index(range(2001, 2001 + years), name="year"),
        "columns": pd.Index(range(1, ages + 1), name="age"),
    }
    numbers, fishing, catch = (pd.DataFrame(values, **labels) for values in (numbers, fishing, catch))
    return Truth(numbers, fishing, pd.Series(natural, catch.columns), catch, pd.Series(effort, catch.index))

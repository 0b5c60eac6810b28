"""Replicates (bootstraps, jitters, profiles), spread over the workers that ``joblib.parallel_config`` provides."""

from collections.abc import Callable, Iterable
from typing import TypeVar

import numpy as np

Case = TypeVar("Case")
Outcome = TypeVar("Outcome")


def replicate(function: Callable[[Case], Outcome], cases: Iterable[Case]) -> list[Outcome]:
    """The outcome of each case, in order. Cases must not depend on one another."""
    from joblib import Parallel, delayed

    return Parallel()(delayed(function)(case) for case in cases)


def generators(seed: int, count: int) -> list[np.random.Generator]:
    """One random stream for each replicate, so that results do not depend on the number of workers."""
    return np.random.default_rng(seed).spawn(count)

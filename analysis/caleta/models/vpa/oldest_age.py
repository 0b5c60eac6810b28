"""Rules for the F of the oldest ages, whose survivors no later catch shows."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

import pandas as pd

__all__ = ["FixedF", "MeanF", "OldestAge", "PlusGroup", "PooledF"]


@dataclass(frozen=True)
class FixedF:
    """The oldest age has the same given F in every year. [1/year]"""

    f: float


@dataclass(frozen=True)
class MeanF:
    """The oldest age has the mean F of some younger ``ages`` in the same year.

    A ``geometric`` mean skips ages with no catch. With ``share``, a fleet's part of the catch by year and age, the rule
    applies to that fleet's partial F.
    """

    ages: Sequence[int]
    geometric: bool = False
    share: pd.DataFrame | None = None


@dataclass(frozen=True)
class PooledF:
    """The ``oldest`` ages have the F that the pooled survival of some younger ``ages`` implies (Gavaris 1988)."""

    ages: Sequence[int]
    oldest: int = 1


@dataclass(frozen=True)
class PlusGroup:
    """The last age gathers all older fish, and has the F of the age below it."""


OldestAge: TypeAlias = FixedF | MeanF | PooledF | PlusGroup

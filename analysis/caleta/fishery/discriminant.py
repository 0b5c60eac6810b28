"""Whether the animals landed at each port tell its region: canonical linear discriminant analysis."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from caleta._arrays import Array, floats
from caleta.errors import MethodError
from caleta.fitting._records import columns, require

__all__ = ["Classification", "Discriminant", "canonical_discriminant", "describe_samples"]

# A variable adds nothing once those before it explain all but this share of its variance within groups.
_TOLERANCE = 1e-8


@dataclass(frozen=True)
class Classification:
    """The group given to each row, and the rows of each true group (rows of ``confusion``) given to each (columns)."""

    assigned: tuple[Hashable, ...]
    confusion: Array

    @property
    def correct_share(self) -> float:
        return float(np.trace(self.confusion) / self.confusion.sum())


@dataclass(frozen=True)
class Discriminant:
    """Canonical axes (columns of the arrays), scaled to unit pooled variance within groups.

    ``coefficients`` has a row for each kept variable and applies to deviations from the overall mean. ``p_value`` is
    Bartlett's test of Wilks' lambda, too small after selection. ``fitted`` classifies the rows that built the rule,
    and flatters it; ``cross_validated`` leaves each row out of both the selection and the fit. ``chance_share`` is
    the rate of always naming the largest group.
    """

    groups: tuple[Hashable, ...]
    membership: tuple[Hashable, ...]
    variables: tuple[str, ...]
    coefficients: Array
    scores: Array
    centroids: Array
    variance_share: Array
    canonical_correlation: Array
    wilks_lambda: float
    p_value: float
    fitted: Classification
    cross_validated: Classification
    chance_share: float


def describe_samples(animals: pd.DataFrame, by: str, measures: Sequence[str] = ("length", "weight")) -> pd.DataFrame:
    """Minimum, maximum, mean and SD of each measure (``length_min`` and so on), a row for each value of ``by``.

    Each record is one animal. Blanks are skipped, and a row left without some statistic is dropped.
    """
    require(animals, [by])
    require(animals, measures, complete=False)
    table = animals.groupby(by, observed=True)[list(measures)].agg(["min", "max", "mean", "std"])
    table.columns = [f"{measure}_{statistic.replace('std', 'sd')}" for measure, statistic in table.columns]
    return table.dropna()


def canonical_discriminant(
    table: pd.DataFrame,
    group: str,
    variables: Sequence[str],
    *,
    selection_level: float | None = 0.15,
    priors: Literal["equal", "proportional"] = "equal",
) -> Discriminant:
    """Find the axes that best part the groups, and classify each row by its nearest centroid.

    Parameters
    ----------
    table : pandas.DataFrame
        One row a port, with its ``group`` and the candidate ``variables``.
    selection_level : float or None
        Stepwise selection on Wilks' lambda: a variable enters while its partial F has a smaller p-value, and leaves
        when it no longer does. The best one is always kept. None keeps them all.
    priors : {"equal", "proportional"}
        The chance of each group before a row is seen.
    """
    from scipy.special import chdtrc

    require(table, [group, *variables])
    member, names = pd.factorize(table[group], sort=True)
    groups = tuple(names.tolist())
    if not variables or len(groups) < 2 or len(table) < len(groups) + 2:
        raise MethodError("A discriminant analysis needs a variable, 2 or more groups, and 2 more rows than groups.")
    if priors not in ("equal", "proportional") or not (selection_level is None or 0 < selection_level < 1):
        raise MethodError("The priors must be equal or proportional, and the selection level between 0 and 1.")
    values = np.column_stack(columns(**{name: table[name] for name in variables}))

    def classification(assigned: Sequence[int]) -> Classification:
        confusion = np.zeros((len(groups), len(groups)))
        np.add.at(confusion, (member, assigned), 1)
        return Classification(tuple(groups[code] for code in assigned), confusion)

    rule, proportional = _fit(values, member, selection_level), priors == "proportional"
    left_out = [
        _fit(np.delete(values, row, 0), np.delete(member, row), selection_level).assign(values[[row]], proportional)[0]
        for row in range(len(table))
    ]
    wilks, kept = float(np.prod(1 / (1 + rule.eigenvalues))), len(rule.kept)
    bartlett = -(len(table) - 1 - (kept + len(groups)) / 2) * np.log(wilks)
    return Discriminant(
        groups,
        tuple(groups[code] for code in member),
        tuple(variables[position] for position in rule.kept),
        rule.coefficients,
        rule.scores(values),
        rule.centroids,
        rule.eigenvalues / rule.eigenvalues.sum(),
        np.sqrt(rule.eigenvalues / (1 + rule.eigenvalues)),
        wilks,
        float(chdtrc(kept * (len(groups) - 1), bartlett)),
        classification(rule.assign(values, proportional)),
        classification(left_out),
        float(rule.sizes.max() / len(table)),
    )


@dataclass(frozen=True)
class _Rule:
    codes: NDArray[np.intp]
    sizes: NDArray[np.intp]
    kept: list[int]
    centre: Array
    coefficients: Array
    eigenvalues: Array
    centroids: Array

    def scores(self, values: Array) -> Array:
        return (values - self.centre)[:, self.kept] @ self.coefficients

    def assign(self, values: Array, proportional: bool) -> list[int]:
        distance = np.sum((self.scores(values)[:, None] - self.centroids) ** 2, axis=-1)
        return self.codes[np.argmin(distance - 2 * proportional * np.log(self.sizes), axis=1)].tolist()


def _fit(values: Array, member: NDArray[np.intp], level: float | None) -> _Rule:
    from scipy.linalg import eigh

    codes, member, sizes = np.unique(member, return_inverse=True, return_counts=True)
    centre = values.mean(axis=0)
    deviations = values - centre
    means = floats([deviations[member == code].mean(axis=0) for code in range(codes.size)])
    residuals, freedom = deviations - means[member], len(values) - codes.size
    within, total = residuals.T @ residuals, deviations.T @ deviations
    kept = _select(within, total, codes.size, freedom, level)
    block, axes = np.ix_(kept, kept), min(len(kept), codes.size - 1)
    eigenvalues, vectors = eigh((total - within)[block], within[block])
    coefficients = vectors[:, ::-1][:, :axes] * np.sqrt(freedom)
    # An axis has no direction of its own; this one is the same on every machine.
    coefficients *= np.where(coefficients[0] < 0, -1, 1)
    return _Rule(
        codes, sizes, kept, centre, coefficients, eigenvalues[::-1][:axes].clip(0), means[:, kept] @ coefficients
    )


def _select(within: Array, total: Array, groups: int, freedom: int, level: float | None) -> list[int]:
    from scipy.special import betainc

    def partial_lambda(variable: int, given: list[int]) -> float:
        """NaN for a variable that repeats those given."""
        left, whole = (_unexplained(matrix, variable, given) for matrix in (within, total))
        return left / whole if left > _TOLERANCE * total[variable, variable] and len(given) < freedom else np.nan

    def significant(variable: int, given: list[int]) -> bool:
        return betainc((freedom - len(given)) / 2, (groups - 1) / 2, min(partial_lambda(variable, given), 1)) < level

    candidates = list(range(len(within)))
    if level is None:
        if any(np.isnan(partial_lambda(variable, candidates[:variable])) for variable in candidates):
            raise MethodError("Some variables are constant within groups or repeat the others. Drop them, or select.")
        return candidates
    kept: list[int] = []
    for _ in range(2 * len(candidates)):
        lambdas = [np.nan if variable in kept else partial_lambda(variable, kept) for variable in candidates]
        if np.isnan(lambdas).all() or (kept and not significant(int(np.nanargmin(lambdas)), kept)):
            break
        kept.append(int(np.nanargmin(lambdas)))
        while len(kept) > 1:
            others = {variable: [other for other in kept if other != variable] for variable in kept}
            weakest = max(kept, key=lambda variable: partial_lambda(variable, others[variable]))
            if significant(weakest, others[weakest]):
                break
            kept.remove(weakest)
    if not kept:
        raise MethodError("No variable varies within the groups, once any one row is left out.")
    return kept


def _unexplained(squares: Array, variable: int, given: list[int]) -> float:
    """The sum of squares of a variable that its regression on the given ones leaves."""
    cross = squares[given, variable]
    return float(squares[variable, variable] - cross @ np.linalg.solve(squares[np.ix_(given, given)], cross))

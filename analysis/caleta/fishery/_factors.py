"""Records gathered into cells, one for each combination of factor levels, and the design matrix of cells."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from caleta._arrays import Array
from caleta.errors import MethodError

Codes: TypeAlias = NDArray[np.intp]
Term: TypeAlias = tuple[str, ...]
_LARGEST_DESIGN = 2e8  # entries; a fit holds several copies of eight bytes each


@dataclass(frozen=True)
class Design:
    """Treatment contrasts against each factor's first level. A cell is a row of level codes, one for each factor."""

    levels: dict[str, pd.Index]
    terms: tuple[Term, ...]

    def shape(self, term: Term) -> tuple[int, ...]:
        return tuple(len(self.levels[factor]) for factor in term)

    def codes(self, cells: Codes, term: Term) -> Codes:
        return cells[:, [list(self.levels).index(factor) for factor in term]]

    def combination(self, cells: Codes, term: Term) -> Codes:
        """One number for each cell's levels of the term."""
        return np.asarray(np.ravel_multi_index(tuple(self.codes(cells, term).T), self.shape(term)))

    def label(self, term: Term, codes: Any) -> str:
        return " × ".join(f"{factor} {self.levels[factor][code]}" for factor, code in zip(term, codes, strict=True))

    def labels(self, term: Term, chosen: NDArray[np.bool_]) -> list[str]:
        """The names of the chosen combinations of a term's levels."""
        return [self.label(term, codes) for codes in np.argwhere(chosen.reshape(self.shape(term)))]

    def columns(self) -> list[tuple[str, str]]:
        """The term and the levels that each column stands for."""
        return [("intercept", "")] + [
            (":".join(term), ":".join(map(str, levels)))
            for term in self.terms
            for levels in product(*(self.levels[factor][1:] for factor in term))
        ]

    def matrix(self, cells: Codes) -> Array:
        shapes = [tuple(size - 1 for size in self.shape(term)) for term in self.terms]
        starts = np.cumsum([1, *(np.prod(shape) for shape in shapes)])
        if len(cells) * starts[-1] > _LARGEST_DESIGN:
            raise MethodError(
                f"{starts[-1]} coefficients over {len(cells)} cells is too large a model. "
                "Every term is a factor: group continuous measures, such as depth, into classes."
            )
        matrix = np.zeros((len(cells), starts[-1]))
        matrix[:, 0] = 1
        for term, shape, start in zip(self.terms, shapes, starts, strict=False):
            codes = self.codes(cells, term) - 1
            rows = np.flatnonzero((codes >= 0).all(axis=1))
            if rows.size:
                matrix[rows, start + np.ravel_multi_index(tuple(codes[rows].T), shape)] = 1
        return matrix

    def weights(self, factor: str, choice: Any) -> Array:
        """The share of each level, from one level or from a mapping of levels to weights."""
        levels = self.levels[factor]
        weights = np.zeros(len(levels))
        for level, weight in (choice if isinstance(choice, Mapping | pd.Series) else {choice: 1}).items():
            if level not in levels:
                raise MethodError(f"'{factor}' has no level {level!r}; it has {', '.join(map(str, levels))}.")
            weights[levels.get_loc(level)] = weight
        if not (np.isfinite(weights).all() and weights.min() >= 0 and weights.sum() > 0):
            raise MethodError(f"The weights of '{factor}' must be zero or more, and not all zero.")
        return weights / weights.sum()

    def grid(self, weights: Mapping[str, Array]) -> tuple[Codes, Array]:
        """Every cell that the factors' weights reach, and its share."""
        cells = np.array(list(product(*(np.flatnonzero(weights[factor]) for factor in self.levels))))
        return cells, np.prod([weights[factor][cells[:, place]] for place, factor in enumerate(self.levels)], axis=0)


def gather(records: pd.DataFrame, factors: Sequence[str]) -> tuple[dict[str, pd.Index], Codes, Codes]:
    """Each factor's levels in order, the occupied cells, and each record's cell."""
    levels, codes = {}, []
    cell = np.zeros(len(records), dtype=np.intp)
    for factor in factors:
        code, found = pd.factorize(records[factor], sort=True)
        levels[factor] = pd.Index(list(found), name=factor)
        codes.append(code)
        # Numbering again after each factor keeps the key small however many factors there are.
        cell = pd.factorize(cell * len(found) + code, sort=True)[0]
    member = np.empty(cell.max() + 1, dtype=np.intp)
    member[cell] = np.arange(len(cell))
    return levels, np.column_stack([code[member] for code in codes]), cell


def independent_columns(matrix: Array) -> tuple[Codes, Array]:
    """The columns that earlier ones do not span, and every column as a combination of those."""
    gram = matrix.T @ matrix
    left, kept = gram.copy(), []
    for place in range(len(gram)):
        if left[place, place] > 1e-9 * gram[place, place]:
            kept.append(place)
            rest = slice(place, None)
            left[rest, rest] -= np.outer(left[rest, place], left[place, rest] / left[place, place])
    return np.array(kept), np.linalg.solve(gram[np.ix_(kept, kept)], gram[kept]).astype(float)

"""Catch at length from measured animals, raised to the landings of each stratum."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
import pandas as pd

from caleta._arrays import Array, ArrayLike, floats
from caleta._replicates import generators
from caleta.errors import MethodError, suggest
from caleta.fishery._strata import Stratum, tally
from caleta.fitting._uncertainty import percentile_limits
from caleta.fitting.estimate import critical_value

__all__ = ["ByLength", "CatchAtLength", "CatchBootstrap", "LengthSampling"]


@dataclass(frozen=True)
class ByLength:
    """An estimate for each length class, with its variance and confidence limits."""

    value: Array
    variance: Array
    lower: Array
    upper: Array

    @property
    def cv(self) -> Array:
        """NaN in an empty class."""
        return np.sqrt(self.variance) / np.where(self.value > 0, self.value, np.nan)

    def scaled(self, factor: float) -> "ByLength":
        return ByLength(self.value * factor, self.variance * factor**2, self.lower * factor, self.upper * factor)


@dataclass(frozen=True)
class CatchAtLength:
    """The catch in ``number`` and in ``weight``, which is NaN in a class whose weight is not known.

    ``number_by_stratum`` has a row for each of ``strata``. ``unsampled_share`` is the part of the landings that lay
    in strata with no sample.
    """

    edges: Array
    number: ByLength
    weight: ByLength
    strata: tuple[Hashable, ...]
    number_by_stratum: Array
    measured: float
    unsampled_share: float

    @property
    def proportions(self) -> Array:
        return self.number.value / self.number.value.sum()

    def scaled(self, factor: float) -> "CatchAtLength":
        """Raised in proportion, as from the monitored to the official landings."""
        number, weight = self.number.scaled(factor), self.weight.scaled(factor)
        return replace(self, number=number, weight=weight, number_by_stratum=self.number_by_stratum * factor)


@dataclass(frozen=True)
class CatchBootstrap:
    """The catch with bootstrap variances and percentile limits, and the numbers of each replicate (rows)."""

    catch: CatchAtLength
    draws: Array

    @property
    def effective_sample_size(self) -> float:
        """Independent animals that would give proportions as precise: Σ p (1 - p) / Σ var(p)."""
        totals, share = self.draws.sum(axis=1), self.catch.proportions
        spread = np.var(self.draws[totals > 0] / totals[totals > 0, None], axis=0, ddof=1).sum()
        return float(share @ (1 - share) / spread) if spread > 0 else np.inf


class LengthSampling:
    """Samples of the landings, checked and summed once, from which the catch at length is estimated.

    Parameters
    ----------
    samples : pandas.DataFrame
        A ``stratum`` and a ``length`` for each record. These columns are used where present: ``count``, the animals
        that a record stands for; ``weight`` of one animal, blank if not weighed; ``sex``; ``trip``; and
        ``trip_catch``, by which each trip's sample is first raised (otherwise a stratum's animals are pooled).
    landings : mapping
        The landings of each stratum, as ``trip_catch`` is given: in animals, or in the unit of ``weight``.
    edges : array_like
        Edges of the length classes.
    landed_in : {"weight", "number"}
        What the landings measure.
    length_weight : (a, b), optional
        Gives the weight of a class in which no animal of the stratum and sex was weighed.
    unsampled : {"refuse", "raise"}
        For landings in a stratum with no sample: stop, or raise the sampled strata in proportion.
    """

    def __init__(
        self,
        samples: pd.DataFrame,
        landings: Mapping[Any, float],
        edges: ArrayLike,
        *,
        landed_in: Literal["weight", "number"] = "weight",
        length_weight: tuple[float, float] | None = None,
        unsampled: Literal["refuse", "raise"] = "refuse",
    ) -> None:
        if landed_in not in ("weight", "number") or unsampled not in ("refuse", "raise"):
            raise MethodError("Landings are in 'weight' or 'number', and unsampled strata are to 'refuse' or 'raise'.")
        self._edges, self._landings, self._by_weight = floats(edges), dict(landings), landed_in == "weight"
        strata, self._sexes = tally(samples, self._edges, length_weight)
        self._sampled_share = _sampled_share(strata, self._landings, unsampled == "refuse")
        self._strata = [stratum for stratum in strata if self._landings[stratum.name] > 0]
        for stratum in self._strata:
            if self._by_weight and np.isnan(stratum.mean_weight).any():
                lower = self._edges[np.isnan(stratum.mean_weight).argmax() % (self._edges.size - 1)]
                raise MethodError(
                    f"No animal of the class from {lower:g} was weighed in stratum '{stratum.name}'. "
                    "Give a length-weight relation."
                )

    def estimate(
        self, *, sex: Hashable = None, unit: Literal["animal", "trip"] = "animal", level: float = 0.95
    ) -> CatchAtLength:
        """The catch of one ``sex``, or of all, with variances by linearisation and symmetric limits cut at zero.

        With ``unit="animal"`` the animals of a stratum are a simple random sample of its catch, as the published
        formulas assume. Animals of one trip are usually alike, and ``unit="trip"`` then gives the honest, larger
        variance between trips (Cochran 1977), with no finite-population term and t limits.
        """
        if unit not in ("animal", "trip"):
            raise MethodError(f"The sampling unit must be animal or trip, not '{unit}'.")
        margin = critical_value(level, self._trips_less_strata() if unit == "trip" else np.inf)
        chosen = self._chosen(sex)
        parts = floats([self._estimate_stratum(stratum, chosen, unit) for stratum in self._strata])
        number, weight = (
            ByLength(value, variance, (value - margin * variance**0.5).clip(0), value + margin * variance**0.5)
            for value, variance in parts.sum(axis=0)
        )
        names = tuple(stratum.name for stratum in self._strata)
        measured = float(sum((stratum.measured @ chosen).sum() for stratum in self._strata))
        catch = CatchAtLength(self._edges, number, weight, names, parts[:, 0, 0], measured, 1 - self._sampled_share)
        return catch.scaled(1 / self._sampled_share)

    def bootstrap(
        self, replicates: int = 1000, *, sex: Hashable = None, seed: int = 0, level: float = 0.95
    ) -> CatchBootstrap:
        """Resample whole trips within each stratum, with their lengths and weights; the landings are held.

        A stratum of n trips draws n - 1, which removes the bootstrap's bias in variance (Rao and Wu 1988).
        """
        self._trips_less_strata()
        if replicates < 2:
            raise MethodError(f"A bootstrap needs 2 or more replicates, not {replicates}.")
        chosen, catch = self._chosen(sex), self.estimate(sex=sex)
        streams = zip(self._strata, generators(seed, len(self._strata)), strict=True)
        draws = floats(sum(self._resample(stratum, rng, replicates) for stratum, rng in streams))
        draws = draws @ chosen / self._sampled_share
        draws[1][:, np.isnan(catch.weight.value)] = np.nan
        number, weight = (
            ByLength(point.value, drawn.var(axis=0, ddof=1), *percentile_limits(drawn, level))
            for point, drawn in zip((catch.number, catch.weight), draws, strict=True)
        )
        return CatchBootstrap(replace(catch, number=number, weight=weight), draws[0])

    def _chosen(self, sex: Hashable) -> Array:
        """The matrix that sums cells (rows) into the length classes of a sex."""
        if sex is not None and sex not in self._sexes:
            known = [str(name) for name in self._sexes if name is not None]
            raise MethodError(f"The samples have no sex '{sex}'.{suggest(str(sex), known)}")
        return np.vstack([np.eye(self._edges.size - 1) * (sex is None or sex == name) for name in self._sexes])

    def _trips_less_strata(self) -> int:
        for stratum in self._strata:
            if len(stratum.measured) < 2:
                raise MethodError(
                    f"Stratum '{stratum.name}' has fewer than 2 sampled trips, so the variance between trips is "
                    "unknown. Name each record's trip, or merge the stratum with another."
                )
        return sum(len(stratum.measured) - 1 for stratum in self._strata)

    def _amount(self, weight: Array) -> Array:
        """What an animal of each cell adds to the landings."""
        return weight if self._by_weight else np.ones_like(weight)

    def _trip_factors(self, stratum: Stratum, weight: Array) -> Array:
        sampled = self._amount(weight) @ stratum.measured.T
        return np.ones_like(sampled) if stratum.trip_catch is None else stratum.trip_catch / sampled

    def _estimate_stratum(self, stratum: Stratum, chosen: Array, unit: str) -> Array:
        """Number and weight (first axis), each as value and variance (second), by class."""
        weight, landed = np.nan_to_num(stratum.mean_weight), self._landings[stratum.name]
        amount, factors = self._amount(weight), self._trip_factors(stratum, weight)
        by_trip = stratum.measured * factors[:, None]
        cells = by_trip.sum(axis=0)
        raising = landed / (cells @ amount)
        # Each row of ``units`` is an independent sampling unit, scaled so that its squared residuals sum to a variance.
        if unit == "trip":
            units = by_trip * np.sqrt(len(by_trip) / (len(by_trip) - 1))
        else:
            unseen = max(1 - stratum.measured.sum() / (raising * cells.sum()), 0)
            units = np.diag(np.sqrt(unseen * factors**2 @ stratum.measured))
        results = []
        for in_weight, counted in enumerate((chosen, chosen * weight[:, None])):
            ratio = cells @ counted / (cells @ amount)
            sampling = np.sum((units @ (counted - np.outer(amount, ratio))) ** 2, axis=0)
            # A class's mean weight enters its catch in weight, and the raising factor of landings in weight.
            weighing = stratum.weight_variance * cells**2 @ (in_weight * chosen - self._by_weight * ratio) ** 2
            results.append(floats([landed * ratio, raising**2 * (sampling + weighing)]))
        results[1][:, np.isnan(stratum.mean_weight) @ chosen > 0] = np.nan
        return floats(results)

    def _resample(self, stratum: Stratum, rng: np.random.Generator, replicates: int) -> Array:
        """Number and weight (first axis) by replicate and cell."""
        trips = len(stratum.measured)
        times = floats(rng.multinomial(trips - 1, np.full(trips, 1 / trips), replicates))
        weighed, weight = times @ stratum.weighed, np.tile(np.nan_to_num(stratum.mean_weight), (replicates, 1))
        np.divide(times @ stratum.weight_sum, weighed, out=weight, where=weighed > 0)
        cells = times * self._trip_factors(stratum, weight) @ stratum.measured
        number = cells * self._landings[stratum.name] / np.sum(cells * self._amount(weight), axis=1, keepdims=True)
        return np.stack([number, number * weight])


def _sampled_share(strata: list[Stratum], landings: dict[Any, float], refuse_unsampled: bool) -> float:
    sampled = {stratum.name for stratum in strata}
    for stratum in strata:
        if stratum.name not in landings:
            raise MethodError(f"Stratum '{stratum.name}' has samples but no landings.")
    for name, landed in landings.items():
        if not 0 <= landed < np.inf:
            raise MethodError(f"The landings of stratum '{name}' must be zero or more, not {landed:g}.")
        if refuse_unsampled and landed > 0 and name not in sampled:
            raise MethodError(f"Stratum '{name}' has landings but no sample. Merge it with another, or raise the rest.")
    covered = sum(landed for name, landed in landings.items() if name in sampled)
    if covered == 0:
        raise MethodError("No sampled stratum has any landings.")
    return covered / sum(landings.values())
